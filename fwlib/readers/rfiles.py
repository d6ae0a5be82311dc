"""Webs that the R packages enaR and fwmodels save as ``.rda`` files."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import rdata

from fwlib.arrays import share
from fwlib.errors import FoodWebError
from fwlib.web import FoodWeb

FlowNetwork = dict[str, list[Any]]


def read_object(path: Path) -> Any:
    """Return the one R object in a file."""
    with warnings.catch_warnings():
        # rdata warns of each R class that it leaves as a plain list, which is what we want.
        warnings.simplefilter("ignore", UserWarning)
        try:
            (content,) = rdata.read_rda(path).values()
        except OSError:
            raise
        except Exception as error:  # a damaged file can fail anywhere in the parser
            raise FoodWebError(f"{path.name}: this is not an R file with one object.") from error
    return content


def read_flow_networks(path: Path) -> dict[str, FlowNetwork]:
    """Return enaR's networks by name, each as plain lists that JSON can hold."""
    keys = ["vertex.names", "storage", "living", "input", "export"]
    networks = {}
    for name, network in read_object(path).items():
        columns = {key: [node[key][0].item() for node in network["val"]] for key in keys}
        columns["edges"] = [
            [int(edge["outl"][0]) - 1, int(edge["inl"][0]) - 1, float(edge["atl"]["flow"][0])]
            for edge in network["mel"]
            if edge is not None
        ]
        networks[str(name)] = columns
    return networks


def flow_network_web(
    network: FlowNetwork, unassimilated: float, rate_factor: float = 1.0, **labels: Any
) -> FoodWeb:
    """Turn a flow network into a web, multiplying its flows by ``rate_factor``.

    A network gives one flow from a group to detritus, faeces and carcasses together. Faeces are
    taken to be the share ``unassimilated`` of intake, or the whole flow if that is smaller.
    Production is then what is eaten, exported or dies.
    """
    if not 0 <= unassimilated <= 1:
        raise ValueError(f"unassimilated must lie between 0 and 1, not {unassimilated}.")
    living = np.array(network["living"], bool)
    transfers = np.zeros((len(living),) * 2)
    for source, sink, flow in network["edges"]:
        transfers[source, sink] += flow * rate_factor
    feeding, to_pools = transfers * living, transfers * ~living
    eaten = feeding.sum(axis=0)
    # Input to a living group that eats nothing here is its own gross production, not food.
    imports = np.array(network["input"]) * rate_factor * ((eaten > 0) | ~living)
    exports = np.array(network["export"]) * rate_factor
    intake, shed = (eaten + imports) * living, to_pools.sum(axis=1)
    faeces = np.minimum(unassimilated * intake, shed)
    return FoodWeb(
        [name.strip() for name in network["vertex.names"]],
        network["storage"],
        feeding,
        (feeding.sum(axis=1) + exports + (shed - faeces)) * living,
        living=living,
        imports=imports,
        exports=exports,
        unassimilated=share(faeces, intake),
        detritus_fate=share(to_pools, shed[:, None]),
        **labels,
    )


def read_energy_flux_model(path: Path, **labels: Any) -> FoodWeb:
    """Read a model of fwmodels: flows, biomasses, two efficiencies and death rates."""
    model = read_object(path)
    names = [str(name) for name in model["BM"].coords["dim_0"].values]
    living = ~np.isin(names, model["dead"]["names"] if "dead" in model else [])
    # R's NA is a signalling NaN, of which NumPy would warn at each use.
    vectors = (model[key].values for key in ("BM", "AE", "GE", "MR"))
    biomass, assimilated, grown, death_rate = (np.where(np.isnan(v), np.nan, v) for v in vectors)
    feeding = model["FM"].values * living
    eaten = feeding.sum(axis=0)
    production = np.where(living, death_rate * biomass + feeding.sum(axis=1), 0.0)
    eats = eaten > 0 if "dead" in model else np.isfinite(assimilated)
    # In the models that leave detritus out, part of what a consumer needs comes from outside.
    needed = np.where(eats, production / (assimilated * grown), 0.0)
    return FoodWeb(
        names,
        biomass,
        feeding,
        production,
        living=living,
        imports=np.where(np.isclose(needed, eaten, rtol=1e-9, atol=0), 0.0, needed - eaten),
        unassimilated=np.where(eats, 1 - assimilated, 0.0),
        **labels,
    )
