"""Many layered webs for each configuration of a design, and what diversity does to them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from fwlib.ensemble import each_outcome
from fwlib.factorial import factorial_effects
from fwlib.models.layered import Layered, Scheme
from fwlib.recovery import OUTCOMES, recovery_times

FACTORS = ["producers", "consumers", "levels"]


def recovery_sweep(
    design: Sequence[Layered],
    draws: int = 10_000,
    scheme: Scheme = "separate",
    *,
    seed: int,
    workers: int | None = None,
) -> pd.DataFrame:
    """Return :func:`fwlib.recovery_times` for ``draws`` webs of each configuration.

    The columns ``producers``, ``consumers`` and ``levels`` say which one a row belongs to.
    """

    def solve(number: int, rng: np.random.Generator) -> dict[str, np.ndarray]:
        found = recovery_times(design[number].draw(draws, scheme, seed=rng))
        arrays = {name: found[name].to_numpy() for name in ("time", "strength")}
        return arrays | {"outcome": found["outcome"].cat.codes.to_numpy()}

    # Each configuration's rows go straight to their place, so that none is held twice.
    kinds = {"outcome": np.int8, "time": np.float64, "strength": np.float64}
    columns: dict[str, Any] = {
        name: np.empty((len(design), draws), kind) for name, kind in kinds.items()
    }
    parts = each_outcome(solve, range(len(design)), seed=seed, workers=workers, label="webs")
    for number, part in enumerate(parts):
        for name, values in part.items():
            columns[name][number] = values
    columns = {name: values.ravel() for name, values in columns.items()}
    columns["outcome"] = pd.Categorical.from_codes(columns["outcome"], OUTCOMES)
    for factor in FACTORS:
        columns[factor] = np.array([getattr(model, factor) for model in design], np.int16).repeat(
            draws
        )
    return pd.DataFrame(columns, copy=False)


def diversity_effects(webs: pd.DataFrame) -> pd.DataFrame:
    """Regress the stable webs of a sweep on the three kinds of diversity and their pairs.

    ``response`` is the recovery ``time``, the ``log time`` (natural), or the mean interaction
    ``strength``. ``least_feasible`` is the lowest share of feasible webs in any configuration.
    """
    feasible = (webs["outcome"] != "infeasible").groupby([webs[f] for f in FACTORS]).mean()
    stable = webs[webs["outcome"] == "stable"]
    stable = stable.assign(**{"log time": np.log(stable["time"])})
    responses = ["time", "log time", "strength"]
    effects = {name: factorial_effects(stable, name, FACTORS) for name in responses}
    table = pd.concat(effects, names=["response"]).reset_index()
    return table.assign(least_feasible=feasible.min())
