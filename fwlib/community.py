"""The community matrix of a web."""

from typing import Literal, get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fwlib.arrays import Floats, without_diagonal
from fwlib.errors import FoodWebError
from fwlib.web import FoodWeb

Detritus = Literal["omit", "prey"]


def interaction_strengths(flows: ArrayLike, biomass: ArrayLike, efficiency: ArrayLike) -> Floats:
    """Return the community matrix of Lotka-Volterra feeding, with a zero diagonal.

    A flow F from prey i to consumer j gives ``J[i, j] = -F / B[j]`` and
    ``J[j, i] = e[j] * F / B[i]`` (Li et al. 2021, Eqs. 3 and 4). Where two groups eat each
    other the terms add. Cannibalism leaves with the diagonal.

    ``flows`` is (..., S, S); ``biomass`` and ``efficiency`` are (..., S).

    >>> interaction_strengths([[0, 40], [0, 0]], biomass=[10, 2], efficiency=[0, 0.2])
    array([[  0. , -20. ],
           [  0.8,   0. ]])
    """
    flows, biomass = np.asarray(flows, float), np.asarray(biomass, float)
    if not (biomass > 0).all():
        place = tuple(int(i) for i in np.argwhere(~(biomass > 0))[0])
        raise FoodWebError(f"The biomass at position {place} is {biomass[place]}, not positive.")
    gains = np.swapaxes(flows * np.asarray(efficiency, float)[..., None, :], -1, -2)
    return without_diagonal((gains - flows) / biomass[..., None, :])


def jacobian(web: FoodWeb, detritus: Detritus = "omit") -> Floats:
    """Return a web's community matrix. ``J[i, j]`` is the effect of ``j`` on ``i``.

    The diagonal is zero. With ``detritus="omit"`` the rows follow ``web.living_names``. With
    ``"prey"`` they follow ``web.names``: detritus is eaten like any prey, and nothing returns
    to it.
    """
    if detritus not in get_args(Detritus):
        raise ValueError(f"detritus must be one of {get_args(Detritus)}, not {detritus!r}.")
    if detritus == "omit":
        web = web.without_detritus()
    unknown = np.isnan(web.biomass)
    if (eaten := unknown & (web.predation > 0)).any():
        raise FoodWebError(
            f"{web.name}: the biomass of {web.names[int(np.argmax(eaten))]!r} is not known, so "
            'its effect on its consumers is not either. Use detritus="omit", or give a biomass.'
        )
    # The size of a pool that nothing eats divides only zeros.
    return interaction_strengths(web.flows, np.where(unknown, 1.0, web.biomass), web.efficiency)


def link_table(web: FoodWeb) -> pd.DataFrame:
    """Return one row for each feeding link among living groups, cannibalism left out.

    ``top_down`` is the link's effect on the prey and ``bottom_up`` its effect on the consumer.
    ``biomass_ratio`` is consumer over prey.
    """
    prey, consumer = np.nonzero(without_diagonal(web.flows) * web.living[:, None])
    flow, names, level = web.flows[prey, consumer], np.array(web.names), web.trophic_level
    return pd.DataFrame(
        {
            "prey": names[prey],
            "consumer": names[consumer],
            "prey_level": level[prey],
            "consumer_level": level[consumer],
            "flow": flow,
            "biomass_ratio": web.biomass[consumer] / web.biomass[prey],
            "top_down": -flow / web.biomass[consumer],
            "bottom_up": web.efficiency[consumer] * flow / web.biomass[prey],
        }
    )
