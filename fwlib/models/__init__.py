"""Model communities: random matrices and small dynamic food webs."""

from fwlib.models.intraguild import READINGS, Intraguild, draw_intraguild
from fwlib.models.random_matrices import may_matrices

__all__ = ["READINGS", "Intraguild", "draw_intraguild", "may_matrices"]
