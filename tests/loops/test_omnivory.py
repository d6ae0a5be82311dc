import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fwlib


def loops_of(web):
    live = web.without_detritus()
    return fwlib.omnivorous_loops(live.flows, live.biomass, live.production, live.consumption)


@given(st.integers(0, 10**6))
def test_the_energetic_weight_is_the_weight_in_the_matrix(seed):
    rng = np.random.default_rng(seed)
    flows = np.triu(rng.lognormal(size=(7, 7)) * (rng.random((7, 7)) < 0.7), 1)
    biomass, production, imports = rng.lognormal(size=(3, 7))
    web = fwlib.FoodWeb("abcdefg", biomass, flows, production, imports=imports)
    trios, found = loops_of(web), fwlib.find_loops(fwlib.jacobian(web), min_length=3)
    weights = dict(zip(found["groups"], found["weight"] * found["sign"], strict=True))
    assert 2 * len(trios) == len(found)
    for trio in trios.itertuples():
        b, i, t = trio.bottom, trio.middle, trio.top
        assert np.cbrt(trio.mu) * trio.energetic == pytest.approx(weights[b, t, i], rel=1e-12)
        assert (trio.weight, -trio.negative_weight) == pytest.approx(
            (weights[b, t, i], weights[b, i, t])
        )


def test_the_identity_holds_with_imports_cannibals_and_mutual_predation(public_data):
    trios = loops_of(fwlib.datasets.ecobase(496))
    assert len(trios) > 300
    assert np.allclose(
        trios["mu"] * trios["turnover"] * trios["pyramid"], trios["weight"] ** 3, 1e-12, 0
    )
