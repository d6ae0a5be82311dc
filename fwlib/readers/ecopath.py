"""A web from an Ecopath model's inputs and the "Basic estimates" that EwE exports for it."""

import html
from pathlib import Path

import numpy as np
import pandas as pd

from fwlib.arrays import Floats
from fwlib.errors import FoodWebError
from fwlib.readers.eiixml import EweTables, read_tables
from fwlib.web import FoodWeb

PRODUCER, DETRITUS = 1, 2  # EwE's group types; below 1 a group eats
DIET_TOLERANCE = 0.01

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


def read_estimates(path: Path) -> tuple[pd.DataFrame, str]:
    """Return EwE's estimates, a row for each group in the model's order, and the biomass unit."""
    try:
        table = pd.read_csv(path, index_col=0, keep_default_na=False, na_values=[""])
    except ValueError as error:
        raise FoodWebError(f"{path.name}: this is not a table of estimates ({error}).") from error
    table = table[table.index.notna()].sort_index()  # a row with no number heads a set of stanzas
    split = [heading.partition(" (") for heading in table.columns]
    units = {title: unit.removesuffix(")") for title, _, unit in split}
    table.columns = list(units)
    if missing := set(HEADINGS) - {"Total mortality"} - set(units):
        raise FoodWebError(f"{path.name}: the column {min(missing)!r} is missing.")
    table = table.reindex(columns=list(HEADINGS)).rename(columns=HEADINGS)
    table["name"] = [html.unescape(str(name)).strip() for name in table["name"]]
    table["PB"] = table["PB"].fillna(table["total_mortality"])  # stanzas give Z in place of P/B
    return table, units["Biomass"].replace("^2", "²")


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
    )


def _matrix(path: Path, tables: EweTables, column: str) -> Floats:
    """Spread a column of the diet table over a matrix with a row for each ``PredID``."""
    ids = tables.diets[["PredID", "PreyID"]].to_numpy()
    places = tables.groups.index.get_indexer(ids.ravel()).reshape(ids.shape)
    if (places < 0).any():
        raise FoodWebError(f"{path.name}: a diet names the unknown group {ids[places < 0][0]:g}.")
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
