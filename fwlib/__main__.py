"""``python -m fwlib`` is the same as the command ``fwlib``."""

from fwlib.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
