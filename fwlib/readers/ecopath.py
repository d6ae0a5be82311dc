"""A web from an EwE model: solved from its inputs, or joined to EwE's own "Basic estimates"."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fwlib.arrays import Floats
from fwlib.balance import DIET_TOLERANCE
from fwlib.errors import FoodWebError
from fwlib.readers import limits
from fwlib.readers.blocks import split_groups
from fwlib.readers.cells import ordinal
from fwlib.readers.eiixml import EweTables, read_tables
from fwlib.readers.groups import read_groups
from fwlib.readers.headings import GROUP_COLUMNS, key
from fwlib.readers.inputs import DETRITUS, PRODUCER, Feeding, Inputs, balanced
from fwlib.readers.reading import Reading
from fwlib.readers.sheets import csv_sheet
from fwlib.readers.text import decode
from fwlib.web import FoodWeb

HEADINGS = {
    "Group name": "name",
    "Trophic level": "trophic_level",
    "Biomass": "biomass",
    "Total mortality": "total_mortality",
    "Production / biomass": "PB",
    "Consumption / biomass": "QB",
    "Ecotrophic Efficiency": "EE",
    "Biomass accumulation": "accumulation",
}
_INPUTS = {
    "Biomass": "biomass",  # over the whole area, though EwE shows it per habitat area
    "ProdBiom": "P/B",
    "ConsBiom": "Q/B",
    "EcoEfficiency": "EE",
    "ProdCons": "P/Q",
    "OtherMort": "other mortality",
    "Unassim": "unassimilated",
    "BiomAcc": "accumulation",
    "BiomAccRate": "accumulation rate",
    "Immigration": "immigration",
    "Emigration": "emigration",
    "EmigRate": "emigration rate",
}
_UNITS = {1: "J/m²", 2: "kcal/m²", 3: "g/m²", 4: "g/m²", 5: "t/km²", 7: "mg N/m²", 8: "mg P/m²"}


def read_estimates(path: Path) -> tuple[pd.DataFrame, str]:
    """Return EwE's estimates, a row for each group in the model's order, and the biomass unit."""
    reading = Reading()
    text = decode(limits.file_bytes(path), path.name, reading)
    block, _ = split_groups(csv_sheet(text, path.name, reading))
    if block is None:
        raise FoodWebError(f"{path.name}: this is not a table of estimates.")
    found = read_groups(block)
    table = pd.DataFrame({"name": found.names})
    for title, column in list(HEADINGS.items())[1:]:
        if (
            meaning := GROUP_COLUMNS[key(title)]
        ) not in found.values and title != "Total mortality":
            raise FoodWebError(f"{path.name}: the column {title!r} is missing.")
        table[column] = found.values.get(meaning, np.nan)
    table["PB"] = table["PB"].fillna(table["total_mortality"])  # stanzas give Z in place of P/B
    table.index = pd.Index([float(ordinal(number) or "nan") for number in found.numbers])
    return table.sort_index(kind="stable"), found.units["biomass"]


def solve_model(tables: EweTables, source: str, reading: Reading) -> tuple[FoodWeb, dict[str, Any]]:
    """Return the web that a model's inputs give, and its name, citation and units."""
    groups, model = tables.groups, tables.model
    types = groups["Type"].to_numpy()
    table = groups[list(_INPUTS)].rename(columns=_INPUTS)
    table["total mortality"] = tables.stanzas.groupby("GroupID")["Mortality"].first()
    table["catch"], discarded = _fishing(tables)
    table["imports"] = groups["DtImports"].fillna(0.0) * (types == DETRITUS) + discarded
    path = Path(source)
    inputs = Inputs(
        source, list(groups["GroupName"]), types, table, _matrix(path, tables, "DetritusFate")
    )
    if (odd := ~(((types >= 0) & (types <= PRODUCER)) | (types == DETRITUS))).any():
        raise inputs.fail(odd, f"has the type {types[odd][0]:g}, which EwE does not have")
    eats = types < PRODUCER  # a group that was once a consumer may still have a diet stored
    diet, imported = _matrix(path, tables, "Diet").T, groups["ImpVar"].fillna(0.0).to_numpy()
    feeding = Feeding(diet * eats, imported * eats)
    if (unfed := eats & (diet.sum(axis=0) + imported == 0)).any():
        raise inputs.fail(unfed, "is a consumer, but its diet sums to 0")
    labels = {
        "name": model["Name"],
        "citation": tables.citation,
        "biomass_unit": _UNITS.get(model["UnitCurrency"], model["UnitCurrencyCustom"]),
        "time_unit": {1: "year", 2: "day"}.get(model["UnitTime"], model["UnitTimeCustom"]),
    }
    return balanced(inputs, feeding, reading), {what: text for what, text in labels.items() if text}


def read_ecopath(model: Path, estimates: Path) -> FoodWeb:
    """Join the diets and catches in an ``.eiixml`` file to EwE's solved B, P/B and Q/B."""
    tables = read_tables(model)
    solved, unit = read_estimates(estimates)
    groups = tables.groups.fillna(0.0)
    names = list(groups["GroupName"])
    if names != list(solved["name"]):
        odd = sorted(set(names) ^ set(solved["name"])) or ["the order of the groups"]
        raise FoodWebError(f"{estimates.name} does not match {model.name}: see {odd[0]!r}.")

    living, eats = groups["Type"].to_numpy() != DETRITUS, groups["Type"].to_numpy() < PRODUCER
    diet = _matrix(model, tables, "Diet").T * eats
    imported = groups["ImpVar"].to_numpy() * eats
    total = diet.sum(axis=0) + imported
    if (wrong := eats & (np.abs(total - 1) > DIET_TOLERANCE)).any():
        first = int(np.argmax(wrong))
        raise FoodWebError(
            f"{model.name}: the diet of {names[first]!r} sums to {total[first]:.4g}, not 1."
        )

    biomass = solved["biomass"].to_numpy(float)
    consumption = np.where(eats, biomass * solved["QB"].to_numpy(float), 0.0)
    caught, discarded = _fishing(tables)
    emigration = groups["Emigration"].to_numpy()
    emigration = np.where(emigration > 0, emigration, groups["EmigRate"].to_numpy() * biomass)
    # EwE balances a stanza on its total mortality, of which accumulation is no part.
    accumulation = solved["accumulation"].where(solved["total_mortality"].isna()).fillna(0.0)
    migration = np.where(living, emigration - groups["Immigration"].to_numpy(), 0.0)
    return FoodWeb(
        names,
        biomass,
        diet * consumption,
        np.where(living, biomass * solved["PB"].to_numpy(float), 0.0),
        living=living,
        imports=np.where(living, imported * consumption, groups["DtImports"] + discarded),
        exports=caught + migration + accumulation.to_numpy(),
        unassimilated=groups["Unassim"].to_numpy() * eats,
        detritus_fate=_matrix(model, tables, "DetritusFate"),
        name=tables.model["Name"],
        citation=tables.citation,
        biomass_unit=unit,
        autotrophy=groups["Type"].to_numpy() * eats,
    )


def _matrix(path: Path, tables: EweTables, column: str) -> Floats:
    """Spread a column of the diet table over a matrix with a row for each ``PredID``."""
    ids = tables.diets[["PredID", "PreyID"]].to_numpy()
    places = tables.groups.index.get_indexer(ids.ravel()).reshape(ids.shape)
    if (places < 0).any():
        raise FoodWebError(f"{path.name}: a diet names the unknown group {ids[places < 0][0]:g}.")
    if (twice := tables.diets.duplicated(["PredID", "PreyID"])).any():
        consumer, prey = tables.groups["GroupName"].iloc[places[np.argmax(twice)]]
        raise FoodWebError(f"{path.name}: the link from {prey!r} to {consumer!r} is listed twice.")
    matrix = np.zeros((len(tables.groups),) * 2)
    matrix[places[:, 0], places[:, 1]] = tables.diets[column].fillna(0.0)
    return matrix


def _fishing(tables: EweTables) -> tuple[Floats, Floats]:
    """Return what the fleets kill of each group, and the dead discards that each pool gets."""
    catches, fates = (
        tables.catches.fillna({"DiscardMortality": 1.0}).fillna(0),
        tables.discard_fates,
    )
    dead = catches["Discards"] * catches["DiscardMortality"]
    killed = (catches["Landing"] + dead).groupby(catches["GroupID"]).sum()
    by_fleet = dead.groupby(catches["FleetID"]).sum()
    received = (
        (fates["DiscardFate"] * fates["FleetID"].map(by_fleet)).groupby(fates["GroupID"]).sum()
    )
    order = tables.groups.index
    return (
        killed.reindex(order, fill_value=0.0).to_numpy(float),
        received.reindex(order, fill_value=0.0).to_numpy(float),
    )
