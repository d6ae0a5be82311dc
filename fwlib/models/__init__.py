"""Model communities: random matrices, random webs and dynamic food webs."""

from fwlib.models.bioenergetic import Bioenergetic, SteadyState
from fwlib.models.intraguild import READINGS, Intraguild, draw_intraguild
from fwlib.models.layered import Layered, scale_interactions
from fwlib.models.microcosms import simulate_microcosms
from fwlib.models.random_matrices import may_matrices
from fwlib.models.topology import niche_web

__all__ = [
    "READINGS",
    "Bioenergetic",
    "Intraguild",
    "Layered",
    "SteadyState",
    "draw_intraguild",
    "may_matrices",
    "niche_web",
    "scale_interactions",
    "simulate_microcosms",
]
