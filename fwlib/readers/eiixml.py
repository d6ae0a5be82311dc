"""The tables inside an Ecopath with Ecosim (EwE) ``.eiixml`` file."""

import csv
import html
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from defusedxml import DefusedXmlException, ElementTree

from fwlib.errors import FoodWebError

MISSING = -9999

# Only these columns are kept. The model's `Contact` field holds personal addresses.
TEXT = {"GroupName", "Name", "Author", "PublicationRef", "PublicationDOI", "EcosystemType"}
COLUMNS = {
    "EcopathModel": ["Name", "Author", "PublicationRef", "PublicationDOI", "EcosystemType"],
    "EcopathGroup": [
        *("GroupID", "Sequence", "GroupName", "Type", "Unassim", "ImpVar", "DtImports"),
        *("Immigration", "Emigration", "EmigRate"),
    ],
    "EcopathDietComp": ["PredID", "PreyID", "Diet", "DetritusFate"],
    "EcopathCatch": ["FleetID", "GroupID", "Landing", "Discards", "DiscardMortality"],
    "EcopathDiscardFate": ["FleetID", "GroupID", "DiscardFate"],
}
OPTIONAL = {"EcopathCatch", "EcopathDiscardFate"}


@dataclass(frozen=True)
class EweTables:
    """An Ecopath model's inputs. Missing numbers are NaN; ``groups`` is in the model's order."""

    model: dict[str, str]
    groups: pd.DataFrame
    diets: pd.DataFrame
    catches: pd.DataFrame
    discard_fates: pd.DataFrame

    @property
    def citation(self) -> str:
        """The publication that the model's authors ask to be cited."""
        source = self.model["PublicationRef"] or self.model["Author"]
        return " ".join(f"{source} {self.model['PublicationDOI']}".split())


def read_tables(path: Path) -> EweTables:
    """Read the Ecopath tables of an ``.eiixml`` file."""
    try:
        root = ElementTree.fromstring(path.read_bytes())
    except (ElementTree.ParseError, DefusedXmlException) as error:
        raise FoodWebError(f"{path.name}: this is not a whole .eiixml file ({error}).") from error
    found = {table.get("Name"): table for table in root}
    tables = {}
    for name, wanted in COLUMNS.items():
        if name in found and len(found[name]):
            header = [column.split(":")[0] for column in found[name].get("Columns", "").split(",")]
            lines = [" ".join((row.text or "").splitlines()) for row in found[name]]
            rows = [next(csv.reader([line])) for line in lines]
        elif name in OPTIONAL:
            header, rows = wanted, []
        else:
            raise FoodWebError(f"{path.name}: the table {name} is missing or empty.")
        tables[name] = _table(f"{path.name}, table {name}", header, rows, wanted)
    return EweTables(
        model=tables["EcopathModel"].iloc[0].to_dict(),
        groups=tables["EcopathGroup"].sort_values("Sequence").set_index("GroupID"),
        diets=tables["EcopathDietComp"],
        catches=tables["EcopathCatch"],
        discard_fates=tables["EcopathDiscardFate"],
    )


def _table(where: str, header: list[str], rows: list[list[str]], wanted: list[str]) -> pd.DataFrame:
    for number, row in enumerate(rows, start=1):
        if len(row) != len(header):
            raise FoodWebError(f"{where}: row {number} has {len(row)} of {len(header)} fields.")
    columns: dict[str, object] = {}
    for column in wanted:
        if column not in header:
            raise FoodWebError(f"{where}: the column {column} is missing.")
        position = header.index(column)
        cells = [row[position] for row in rows]
        if column in TEXT:
            columns[column] = [html.unescape(cell).strip() for cell in cells]  # escaped twice
            continue
        try:
            numbers = pd.Series([float(cell or MISSING) for cell in cells], dtype=float)
        except ValueError as error:
            raise FoodWebError(f"{where}, column {column}: {error}.") from error
        columns[column] = numbers.mask(numbers == MISSING)
    return pd.DataFrame(columns)
