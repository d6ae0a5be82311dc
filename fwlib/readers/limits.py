"""The largest input that the readers accept. Each limit is checked before the slow work."""

from pathlib import Path

from fwlib.errors import FoodWebError

MAX_GROUPS = 2_000
MAX_BYTES = 200_000_000  # of a file, and of what a workbook unpacks to
MAX_CELLS = 5_000_000  # in a table; a full matrix of MAX_GROUPS has 4 million


def within(source: str, count: int, most: int, what: str) -> None:
    """Refuse a count that is over its limit."""
    if count > most:
        raise FoodWebError(f"{source}: there are {count:,} {what}, and the limit is {most:,}.")


def file_bytes(path: Path) -> bytes:
    """Return the content of a file that exists, is not empty and is not too large."""
    try:
        if path.is_dir():
            raise FoodWebError(f"{path}: this is a folder, not a file.")
        within(path.name, path.stat().st_size, MAX_BYTES, "bytes")
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)  # a pipe has no size to check beforehand
    except OSError as error:
        raise FoodWebError(f"{path}: the file cannot be read ({error.strerror}).") from error
    within(path.name, len(content), MAX_BYTES, "bytes or more")
    if not content or content.isspace():
        raise FoodWebError(f"{path.name}: the file is empty.")
    return content
