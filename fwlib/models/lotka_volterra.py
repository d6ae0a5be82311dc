"""What all Lotka-Volterra models share."""

import numpy as np
from numpy.typing import ArrayLike

from fwlib.arrays import Floats, as_matrices
from fwlib.errors import FoodWebError


def equilibrium(A: ArrayLike, growth: ArrayLike) -> Floats:
    """Return the densities N at which ``growth + A @ N`` is zero. Some may be negative.

    ``A`` is (..., S, S) and ``growth`` is (..., S).
    """
    try:
        solved = np.linalg.solve(as_matrices(A), -np.asarray(growth, float)[..., None])
    except np.linalg.LinAlgError as error:
        raise FoodWebError(
            "An interaction matrix is singular, so there is no single equilibrium."
        ) from error
    return solved[..., 0].astype(float)
