"""``python -m fwlib.datasets`` fetches and checks every public data set."""

import sys

from fwlib.datasets import COLLECTIONS, CREDITS, download
from fwlib.errors import DataUnavailableError

if __name__ == "__main__":
    try:
        for collection in COLLECTIONS:
            paths = download(collection)
            print(f"{collection}: {len(paths)} checked in {paths[0].parent}")
            print(f"  {CREDITS[collection]}")
    except DataUnavailableError as error:
        sys.exit(str(error))
