"""Eigenvalues of community matrices."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fwlib.arrays import as_matrices

# A real part below this share of the largest eigenvalue's size is the solver's rounding.
NOISE = 1e-12


def leading_eigenvalue(J: ArrayLike) -> Any:
    """Return Re λ, the largest real part among the eigenvalues.

    One (S, S) matrix gives a float, and a stack (..., S, S) gives an array (...). A neutral
    matrix, such as a food chain with a zero diagonal, gives exactly 0.

    >>> leading_eigenvalue([[-1, -2], [2, -1]])
    -1.0
    """
    eigenvalues = np.linalg.eigvals(as_matrices(J))
    leading = eigenvalues.real.max(axis=-1)
    leading = np.where(np.abs(leading) <= NOISE * np.abs(eigenvalues).max(axis=-1), 0.0, leading)
    return leading if leading.ndim else float(leading)
