"""CSV text, Excel workbooks and DataFrames as sheets of cells."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import pandas as pd

from fwlib.errors import FoodWebError
from fwlib.readers import limits
from fwlib.readers.cells import Sheet, as_cell, filled, marks
from fwlib.readers.reading import Reading
from fwlib.readers.text import clean
from fwlib.storage import unguard

_MOST_INFLATION = 300  # a sheet of zeros packs about twentyfold
_UNCOMPUTED = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)


def _rows(text: str, delimiter: str) -> Any:
    lines = io.StringIO(text, newline=None)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _delimiter(text: str) -> str:
    """Choose the delimiter that leaves the most numbers, and failing that the most cells."""
    start = text[:100_000]

    def numbers(delimiter: str) -> int:
        rows = itertools.islice(_rows(start, delimiter), 60)
        return sum(bool(marks(cell.strip())) for row in rows if len(row) > 1 for cell in row)

    best = max("\t;|,", key=numbers)
    if not numbers(best):
        best = max(",\t;|", key=start.count)
    return best if start.count(best) >= start.count("\n") / 2 or not numbers(" ") else " "


def csv_sheet(text: str, source: str, reading: Reading) -> Sheet:
    """Split delimited text. The delimiter is a comma, semicolon, tab, bar or space."""
    if stated := re.match(r'"?sep=([,;\t|])"?(?=\r|\n)', text):  # Excel's hint
        text = text[stated.end() :]
    delimiter = stated[1] if stated else _delimiter(text)
    size = text.count(delimiter) + max(text.count("\n"), text.count("\r"))
    limits.within(source, size, limits.MAX_CELLS, "cells")
    reader = _rows(text, delimiter)
    try:
        rows = filled([unguard(clean(cell)) for cell in cells] for cells in reader)
    except csv.Error as error:
        raise FoodWebError(f"{source}, line {reader.line_num}: {error}.") from error
    sheet = Sheet(source, rows, reading, delimiter=delimiter)
    if rows and text.count('"') % 2 and text[: text.rindex('"')].endswith(("\n", delimiter)):
        raise sheet.fail(rows[-1], "a quotation mark is never closed; the file may be truncated")
    if len(rows) > 2 and not text.endswith(("\n", "\r")):
        widths = [len(row.cells) for row in rows[-4:]]
        sheet.cut = len(set(widths[:-1])) == 1 and widths[-1] < widths[0]
    return sheet


def _check_archive(content: bytes, source: str) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        most = min(limits.MAX_BYTES, max(10_000_000, _MOST_INFLATION * len(content)))
        limits.within(source, unpacked, most, "bytes once the workbook is unpacked")
        if "xl/workbook.xml" not in archive.namelist():
            raise FoodWebError(
                f"{source}: this archive is not a workbook. Save it as .xlsx or CSV."
            )
        cells = 0
        for name in archive.namelist():
            part = archive.read(name) if name.endswith((".xml", ".rels")) else b""
            if b"<!ENTITY" in part:
                raise FoodWebError(f"{source}: XML entities, which {name} defines, are refused.")
            cells += part.count(b"<c ") + part.count(b"<c>")
            limits.within(source, cells, limits.MAX_CELLS, "cells")
            if name.startswith("xl/worksheets/") and (formula := _UNCOMPUTED.search(part)):
                raise FoodWebError(
                    f"{source}: the formula in cell {formula[1].decode()} has no stored value. "
                    "Open the workbook in a spreadsheet and save it again."
                )


def workbook_sheets(content: bytes, source: str, reading: Reading) -> list[Sheet]:
    """Return the worksheets of an ``.xlsx`` file, with each formula's stored value."""
    import openpyxl  # slow to import, and most files do not need it

    def rows(worksheet: Any) -> Iterator[list[str]]:
        worksheet.reset_dimensions()  # the stated size may be wrong, or a whole sheet
        cells = 0
        for values in worksheet.iter_rows(values_only=True):
            cells += len(values) + 1
            limits.within(source, cells, limits.MAX_CELLS, "cells or more")
            yield [as_cell(value) for value in values]

    try:
        _check_archive(content, source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about styles and such that it drops
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return [
                Sheet(f"{source}, sheet {each.title!r}", filled(rows(each)), reading, each.title)
                for each in book.worksheets
            ]
    except FoodWebError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in the parser
        raise FoodWebError(f"{source}: the workbook is damaged or truncated ({error}).") from error


def frame_sheet(frame: pd.DataFrame, source: str, reading: Reading) -> Sheet:
    """Return a DataFrame as a sheet. An index that is named or holds text is its first column."""
    limits.within(source, frame.size, limits.MAX_CELLS, "cells")
    head, body = list(frame.columns), frame.astype(object).where(frame.notna(), None)
    rows = body.to_numpy().tolist()
    if frame.index.name is not None or frame.index.dtype.kind not in "iu":
        head = [frame.index.name, *head]
        rows = [[label, *row] for label, row in zip(frame.index.tolist(), rows, strict=True)]
    cells = ([as_cell(value) for value in row] for row in [head, *rows])
    return Sheet(source, filled(cells, first=0), reading)
