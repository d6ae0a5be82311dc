"""Model communities: random matrices, random webs and dynamic food webs."""

from fwlib.models.bioenergetic import Bioenergetic, SteadyState
from fwlib.models.intraguild import READINGS, Intraguild, draw_intraguild
from fwlib.models.layered import Layered, scale_interactions
from fwlib.models.microcosms import simulate_microcosms
from fwlib.models.random_matrices import may_matrices
from fwlib.models.topology import biomass_pyramid, cascade_web, niche_web, trophic_position

__all__ = [
    "READINGS",
    "Bioenergetic",
    "Intraguild",
    "Layered",
    "SteadyState",
    "biomass_pyramid",
    "cascade_web",
    "draw_intraguild",
    "may_matrices",
    "niche_web",
    "scale_interactions",
    "simulate_microcosms",
    "trophic_position",
]
