import numpy as np
import pytest

from fwlib.models import niche_web
from fwlib.web import cut_off


def test_niche_webs_have_unbroken_diets_and_the_connectance_asked_for():
    webs = [niche_web(60, 0.15, seed=seed) for seed in range(150)]
    assert np.mean(webs) == pytest.approx(0.15, abs=0.008)
    for eats in webs:
        assert (np.diff(eats, axis=0, prepend=False, append=False).sum(axis=0) <= 2).all()
        assert (eats | eats.T).any(axis=0).all()
        assert not cut_off(eats).any()
