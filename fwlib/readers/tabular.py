"""A web from tables: the plain form, EwE's exports, and Rpath's files."""

import re
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any

import numpy as np

from fwlib.arrays import Floats, share
from fwlib.errors import FoodWebError
from fwlib.readers import roles, rpath
from fwlib.readers.blocks import END, Block, other_blocks, split_groups
from fwlib.readers.cells import Row, Sheet
from fwlib.readers.feeding import read_feeding
from fwlib.readers.grids import read_links, read_matrix
from fwlib.readers.groups import TRUTH, GroupTable, read_groups
from fwlib.readers.headings import ABOUT, key
from fwlib.readers.inputs import DETRITUS, FLEET, Feeding, Inputs, balanced
from fwlib.readers.reading import Reading, option
from fwlib.readers.text import Names, loose
from fwlib.web import FoodWeb

FORMAT = 1  # of the files that fwlib.write makes


@dataclass
class _Found:
    """The tables of a model, and what the rows above them say of it."""

    groups: GroupTable
    blocks: list[Block] = field(default_factory=list)
    about: dict[str, Any] = field(default_factory=dict)

    def of_kind(self, *kinds: str) -> list[Block]:
        return [block for block in self.blocks if block.kind in kinds]


def _only(blocks: list[Block], what: str) -> Block:
    if len(blocks) > 1:
        raise FoodWebError(
            f"{blocks[0].sheet.source} and {blocks[1].sheet.source} both hold {what}. Give one "
            f"file of each kind, or choose a workbook's sheets with {option('sheets')}."
        )
    return blocks[0]


def _find(sheets: list[Sheet], source: str, reading: Reading) -> _Found:
    split = [split_groups(sheet) for sheet in sheets]
    if not (tables := [block for block, _ in split if block]):
        raise FoodWebError(
            f'{source}: there is no table of groups, which has headings such as "group" and '
            '"biomass", and this is no EwE database or SCOR file. '
            "`fwlib template FILE` writes an example."
        )

    def mentioned(name: str) -> bool:
        cells = (
            cell
            for _, rows in split
            for row in rows
            if sum(map(bool, row.cells)) > 1
            for cell in row.cells[:4]
        )
        return any(loose(cell) == loose(name) for cell in cells)

    found = _Found(read_groups(_only(tables, "a table of groups"), mentioned))
    names, numbers = Names(found.groups.names), frozenset(found.groups.numbers) - {""}
    for sheet, (groups, rows) in zip(sheets, split, strict=True):
        before = len(found.blocks), len(found.about)
        for item in other_blocks(sheet, rows, names, numbers):
            if isinstance(item, Block):
                found.blocks.append(item)
            else:
                _read_about(sheet, item, found.about)
        ours = "format" in found.about and sheet.delimiter and groups
        if ours and not any(row.cells[0] == END for row in sheet.rows):
            raise FoodWebError(f'{sheet.source}: the file is truncated; it lacks "{END}".')
        if not groups and sheet.rows and before == (len(found.blocks), len(found.about)):
            if not sheet.title:
                raise FoodWebError(
                    f"{sheet.source}: there is no matrix headed by the groups of "
                    f'{tables[0].sheet.source}, and no list headed "prey", "consumer" and "flow" '
                    'or "diet".'
                )
            reading.note(f"{sheet.source} holds no table of the web, and was not used.")
    return found


def _read_about(sheet: Sheet, row: Row, about: dict[str, Any]) -> None:
    cells = [cell for cell in row.cells if cell]
    if len(cells) != 2 or key(cells[0]) not in ABOUT:
        return
    what, value = ABOUT[key(cells[0])], str(cells[1])
    if what == "format" and value != str(FORMAT):
        raise sheet.fail(row, f"the file has format {value}, and this fwlib reads {FORMAT}")
    if what == "constructed" and loose(value) not in TRUTH:
        raise sheet.fail(row, f"constructed is {value!r}; use yes or no")
    about[what] = TRUTH[loose(value)] if what == "constructed" else value


def _add_tables(groups: GroupTable, blocks: list[Block]) -> None:
    """Join further tables by group. EwE's landings and discards each have a column of totals."""
    names, totals = Names(groups.names), np.zeros(len(groups.names))
    for block in blocks:
        more, source = read_groups(block), block.sheet.source
        places = [names.place(name, source) for name in more.names]
        summed = [at for at in more.others if key(block.header.at(at)) == "total"]
        if summed and "catch" not in more.values:
            totals[places] += np.nan_to_num(more.column(summed[0]))
        elif "catch" not in more.values:
            _note_unused(more)
        for column in more.values:
            if column in groups.values and groups.values[column].notna().any():
                raise FoodWebError(f"{source}: another table already gives the {column}.")
            groups.values[column] = more.values[column].set_axis(places)
    if totals.any():
        if "catch" in groups.values:
            raise FoodWebError(
                f"{blocks[-1].sheet.source}: give the catch, or landings and discards, not both."
            )
        groups.values["catch"] = totals


def _note_unused(table: GroupTable) -> None:
    sheet = table.block.sheet
    for at in table.others:
        numeric = table.holds_numbers(at)
        title = table.block.header.at(at)
        sheet.reading.note(
            f"{sheet.source}: the column {title!r} is not known, and was not used.", numeric
        )


def _fate_columns(groups: GroupTable) -> Floats | None:
    """Read the columns headed "to" and the name of a pool."""
    names, fate = Names(groups.names), np.zeros((len(groups.names),) * 2)
    titles = {at: groups.block.header.at(at) for at in groups.others}
    columns = {
        at: title[3:].strip() for at, title in titles.items() if re.match("(?i)to[ _]", title)
    }
    for at, pool in columns.items():
        pool_at = names.place(pool, groups.block.sheet.source)
        fate[:, pool_at] = np.nan_to_num(groups.column(at, unit=False))
        groups.others.remove(at)
    return fate if columns else None


def _remains(inputs: Inputs, feeding: Feeding, reading: Reading) -> None:
    """Flows into a pool are no feeding. They say only where each group's remains go."""
    dead = inputs.types == DETRITUS
    remains = feeding.matrix * dead
    if (feeding.imported * dead).any():
        inputs.table["imports"] = inputs.first("imports", 0.0) + feeding.imported * dead
    feeding.matrix, feeding.imported = feeding.matrix * ~dead, feeding.imported * ~dead
    if remains.any():
        if inputs.fate is None:
            inputs.fate = share(remains, remains.sum(axis=1, keepdims=True))
        reading.note("The sizes of the flows into detritus were not used; the balance sets them.")


def web_from_sheets(
    sheets: list[Sheet], source: str, reading: Reading
) -> tuple[FoodWeb, dict[str, Any]]:
    """Return the web that the sheets hold, and its name, citation and units if they give them."""
    found = _find(sheets, source, reading)
    groups, is_rpath = found.groups, rpath.is_rpath(found.groups)
    source = groups.block.sheet.source
    if not found.of_kind("links", "matrix"):
        raise FoodWebError(
            f"{source} lists the groups but not who eats whom. Give the diets or flows as a "
            "second file, or as a sheet with the groups' names as its headings."
        )
    _add_tables(groups, found.of_kind("more"))
    fate = rpath.fates_and_catches(groups) if is_rpath else _fate_columns(groups)
    _note_unused(groups)
    roles.mark_detritus(groups, reading)

    kept = groups.types != FLEET
    names = Names(list(compress(groups.names, kept)))
    numbers = {number: k for k, number in enumerate(compress(groups.numbers, kept)) if number}
    fate = None if fate is None else fate[np.ix_(kept, kept)]
    if found.of_kind("fate"):
        fate = read_matrix(_only(found.of_kind("fate"), "fates"), names, numbers).values[:-1, :-1]
    inputs = Inputs(source, names.names, groups.types[kept], groups.values[kept], fate)
    block = _only(found.of_kind("links", "matrix"), "diets or flows")
    grid = (read_links if block.kind == "links" else read_matrix)(block, names, numbers)
    feeding = read_feeding(grid, inputs, reading)
    _remains(inputs, feeding, reading)
    roles.note_producers(inputs, feeding, reading)
    if not feeding.flows and (odd := (inputs["imports"] > 0) & (inputs.types != DETRITUS)).any():
        raise inputs.fail(odd, 'is living, so its imports belong in its diet, as the prey "Import"')
    if groups.from_ewe and "trophic level" not in groups.values and "catch" not in groups.values:
        reading.note(
            "EwE's Basic input has no catches, accumulation or migration, so they count as 0 and "
            "the solved B and EE may differ from EwE's. Read Basic estimates, or add EwE's other "
            f"exports with {option('extra')}.",
            doubt=True,
        )
    if is_rpath:
        rpath.feed_mixotrophs(inputs)
    web = balanced(inputs, feeding, reading)
    if is_rpath:
        web = rpath.size_pools(web, inputs, reading)
    if "trophic level" in groups.values and groups.from_ewe:
        web = replace(web, notes=())  # in estimates, what is left over is simply the catch
    unit = groups.units.get("biomass") or groups.units.get("habitat biomass")
    labels = {"biomass_unit": unit, "time_unit": groups.time_unit or ("year" if is_rpath else None)}
    found.about.pop("format", None)
    return web, {what: text for what, text in labels.items() if text} | found.about
