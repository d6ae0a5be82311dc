import numpy as np
import pytest

import fwlib


def test_the_edge_of_the_spectrum_is_where_may_put_it():
    stack = fwlib.models.may_matrices(250, 0.2, 0.3, damping=1, draws=5, seed=0)
    radius = fwlib.leading_eigenvalue(stack).mean() + 1
    assert radius == pytest.approx(0.3 * np.sqrt(250 * 0.2), rel=0.05)


def test_sorted_signs_keep_the_sizes():
    plain, ordered = (
        fwlib.models.may_matrices(9, 0.5, 1, 0, seed=0, sorted_signs=flag) for flag in (False, True)
    )
    assert np.array_equal(np.triu(np.abs(plain)) - np.tril(np.abs(plain)), ordered)
