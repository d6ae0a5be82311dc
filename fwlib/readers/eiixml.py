"""The tables of an Ecopath with Ecosim (EwE) model, from ``.eiixml`` or an Access database."""

import csv
import html
import io
import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
from defusedxml import DefusedXmlException, ElementTree

from fwlib.errors import FoodWebError
from fwlib.readers import limits
from fwlib.readers.cells import EWE_MISSING as MISSING
from fwlib.readers.reading import Reading
from fwlib.readers.text import clean, decode

# Only these columns are kept. The model's `Contact` field holds personal addresses.
TEXT = {"GroupName", "Name", "Author", "PublicationRef", "PublicationDOI", "EcosystemType"}
TEXT |= {"UnitCurrencyCustom", "UnitTimeCustom"}
COLUMNS = {
    "EcopathModel": ["Name"],
    "EcopathGroup": [
        *("GroupID", "Sequence", "GroupName", "Type", "Unassim", "ImpVar", "DtImports"),
        *("Immigration", "Emigration", "EmigRate"),
    ],
    "EcopathDietComp": ["PredID", "PreyID", "Diet", "DetritusFate"],
    "EcopathCatch": ["FleetID", "GroupID", "Landing", "Discards"],
    "EcopathDiscardFate": ["FleetID", "GroupID", "DiscardFate"],
    "StanzaLifeStage": ["GroupID", "Mortality"],
}
OPTIONAL = {"EcopathCatch", "EcopathDiscardFate", "StanzaLifeStage"}
_IF_PRESENT = {
    "EcopathModel": [
        *("Author", "PublicationRef", "PublicationDOI", "EcosystemType"),
        *("UnitCurrency", "UnitCurrencyCustom", "UnitTime", "UnitTimeCustom"),
    ],
    "EcopathGroup": [
        *("Biomass", "ProdBiom", "ConsBiom", "EcoEfficiency", "ProdCons", "OtherMort"),
        *("BiomAcc", "BiomAccRate"),
    ],
    "EcopathCatch": ["DiscardMortality"],
}
Columns = Mapping[str, Sequence[Any]]


@dataclass(frozen=True)
class EweTables:
    """An Ecopath model's inputs. Missing numbers are NaN; ``groups`` is in the model's order."""

    model: dict[str, Any]
    groups: pd.DataFrame
    diets: pd.DataFrame
    catches: pd.DataFrame
    discard_fates: pd.DataFrame
    stanzas: pd.DataFrame = field(default_factory=pd.DataFrame)

    @property
    def citation(self) -> str:
        """The publication that the model's authors ask to be cited."""
        source = self.model["PublicationRef"] or self.model["Author"]
        return " ".join(f"{source} {self.model['PublicationDOI']}".split())


def read_tables(path: Path) -> EweTables:
    """Read the Ecopath tables of an ``.eiixml`` file."""
    return xml_tables(decode(limits.file_bytes(path), path.name, Reading()), path.name)


def xml_tables(text: str, source: str) -> EweTables:
    """Read the text of an ``.eiixml`` file, keeping none of the tables that are not needed."""
    limits.within(source, text.count("<"), 2 * limits.MAX_CELLS, "XML tags")
    found, lines = {}, []
    try:
        for _, element in ElementTree.iterparse(io.StringIO(text.lstrip())):
            if element.tag == "Row":
                lines.append(" ".join((element.text or "").splitlines()))
            elif (name := element.get("Name")) in COLUMNS and lines:
                header = [column.split(":")[0] for column in element.get("Columns", "").split(",")]
                found[name] = _split(f"{source}, table {name}", header, lines)
            lines = lines if element.tag == "Row" else []
            element.clear()
    except DefusedXmlException as error:
        raise FoodWebError(f"{source}: this is not read, as it defines XML entities.") from error
    except (ElementTree.ParseError, csv.Error) as error:
        raise FoodWebError(
            f"{source}: this is not a whole .eiixml file; it may be truncated ({error})."
        ) from error
    return _tables(found, source)


def _split(where: str, header: list[str], lines: list[str]) -> Columns:
    rows = [next(csv.reader([line])) if '"' in line else line.split(",") for line in lines]
    for number, row in enumerate(rows, start=1):
        if len(row) != len(header):
            raise FoodWebError(f"{where}: row {number} has {len(row)} of {len(header)} fields.")
    return dict(zip(header, zip(*rows, strict=True), strict=True))


def access_tables(path: Path, size: int) -> EweTables:
    """Read the Access database in which EwE keeps a model. ``size`` is its length in bytes."""
    from access_parser import AccessParser  # slow to import, and most files do not need it

    damaged = f"{path.name}: the database is damaged or truncated"
    if size % 2048:  # a database is a whole number of pages
        raise FoodWebError(f"{damaged}.")
    # The parser logs a row that it cannot read and goes on without it, so the rows are counted.
    log = logging.getLogger("access_parser")
    was_off, log.disabled = log.disabled, True
    try:
        database = AccessParser(str(path))
        found = {name: database.parse_table(name) for name in COLUMNS if name in database.catalog}
        stated = {name: database.get_table(name).table_header.number_of_rows for name in found}
    except Exception as error:  # a damaged file can fail anywhere in the parser
        raise FoodWebError(f"{damaged}.") from error
    finally:
        log.disabled = was_off
    for name, table in found.items():
        rows = max(map(len, table.values()), default=0)
        if rows != stated[name]:
            raise FoodWebError(f"{damaged}: table {name} has {rows} of {stated[name]} rows.")
    return _tables({name: table for name, table in found.items() if stated[name]}, path.name)


def _tables(found: Mapping[str, Columns], source: str) -> EweTables:
    tables = {}
    for name, needed in COLUMNS.items():
        if name not in found and name not in OPTIONAL:
            raise FoodWebError(f"{source}: the table {name} of an EwE 6 model is missing or empty.")
        columns = found.get(name, dict.fromkeys(needed, ()))
        tables[name] = _table(f"{source}, table {name}", columns, needed, _IF_PRESENT.get(name, []))
    groups = tables["EcopathGroup"]
    limits.within(source, len(groups), limits.MAX_GROUPS, "groups")
    if (twice := groups["GroupID"].duplicated()).any():
        raise FoodWebError(f"{source}: {groups['GroupName'][twice].iloc[0]!r} repeats a GroupID.")
    return EweTables(
        model=tables["EcopathModel"].iloc[0].to_dict(),
        groups=groups.sort_values("Sequence").set_index("GroupID"),
        diets=tables["EcopathDietComp"],
        catches=tables["EcopathCatch"],
        discard_fates=tables["EcopathDiscardFate"],
        stanzas=tables["StanzaLifeStage"],
    )


def _table(where: str, found: Columns, needed: list[str], wanted: list[str]) -> pd.DataFrame:
    if missing := [column for column in needed if column not in found]:
        raise FoodWebError(f"{where}: the column {missing[0]} is missing.")
    columns: dict[str, object] = {}
    for column in needed + wanted:
        cells = found.get(column, [None] * len(found[needed[0]]))
        if column in TEXT:
            columns[column] = [clean(html.unescape(cell or "")) for cell in cells]  # escaped twice
            continue
        try:
            numbers = pd.Series(
                [MISSING if c in ("", None) else float(c) for c in cells], dtype=float
            )
        except (TypeError, ValueError) as error:
            raise FoodWebError(f"{where}, column {column}: {error}.") from error
        columns[column] = numbers.mask(numbers == MISSING)
    return pd.DataFrame(columns)
