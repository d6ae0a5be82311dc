"""Build the wheel, and use it and the git repository from a clean environment elsewhere.

This installs packages, so it is no part of the test suite.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]
JUPYTER = ("jupyter", "ipy", "nb", "notebook", "sphinx")


def check(folder: Path, wheel: Path, book: bool) -> None:
    venv.create(folder / "env", with_pip=True)
    programs = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def run(program: str, *arguments: str | Path, show: bool = False) -> str:
        print(program, *arguments, flush=True)
        output = None if show else subprocess.PIPE
        command = [programs / program, *arguments]
        return subprocess.run(
            command, cwd=folder, env=environment, stdout=output, check=True, encoding="utf-8"
        ).stdout

    def install(*what: str | Path) -> None:
        run("python", "-m", "pip", "install", "--quiet", "-c", ROOT / "requirements.txt", *what)

    def report() -> None:
        found = json.loads(run("fwlib", "report", "--example", "--json", "-o", "report.html"))
        absent = [part["finding"] for part in found["parts"].values() if not part["available"]]
        assert not absent, absent
        assert "<h2>Place among" in (folder / "report.html").read_text("utf-8")
        (folder / "report.html").unlink()

    install(f"git+{ROOT.as_uri()}")
    report()
    install("--force-reinstall", "--no-deps", wheel)
    report()
    installed = json.loads(run("python", "-m", "pip", "list", "--format=json"))
    assert not [each for each in installed if each["name"].lower().startswith(JUPYTER)], installed
    if book:
        install(f"{wheel}[book]")
        run("fwlib", "book", "book", show=True)
        assert (folder / "book/_build/html/chapters/synthesis/scoreboard.html").exists()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--book", action="store_true", help="also build the book from the wheel")
    options = parser.parse_args()
    # The wheel is made from the source archive, so that a file missing from either is noticed.
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", ROOT], check=True)
    wheel = max((ROOT / "dist").glob("*.whl"), key=os.path.getmtime)
    with tempfile.TemporaryDirectory() as folder:
        check(Path(folder), wheel, options.book)
    print(f"{wheel.name} works.")


if __name__ == "__main__":
    main()
