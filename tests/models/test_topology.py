import numpy as np
import pytest

from fwlib.models import biomass_pyramid, cascade_web, niche_web
from fwlib.web import cut_off


def test_niche_webs_have_unbroken_diets_and_the_connectance_asked_for():
    webs = [niche_web(60, 0.15, seed=seed) for seed in range(150)]
    assert np.mean(webs) == pytest.approx(0.15, abs=0.008)
    for eats in webs:
        assert (np.diff(eats, axis=0, prepend=False, append=False).sum(axis=0) <= 2).all()
        assert (eats | eats.T).any(axis=0).all()
        assert not cut_off(eats).any()


@pytest.mark.parametrize(
    ("generalized", "variance"), [(False, 59 * 0.1875), (True, 59 * 63 * 0.0375)]
)
def test_the_top_species_has_a_binomial_or_beta_binomial_diet(generalized, variance):
    webs = np.array([cascade_web(60, 0.25, generalized, seed=seed) for seed in range(400)])
    assert not np.tril(webs).any()
    assert webs[:, :, -1].sum(axis=1).mean() == pytest.approx(59 * 0.25, rel=0.12)
    assert webs[:, :, -1].sum(axis=1).var() == pytest.approx(variance, rel=0.25)


@pytest.mark.parametrize("delta", [-4, 4])
def test_a_pyramid_changes_by_about_delta_a_level(delta):
    biomass = biomass_pyramid(np.eye(4, k=1), delta, seed=0)
    steps = (biomass[1:] - biomass[0]) / [1, 2, 3] / delta
    assert ((steps >= 0.8) & (steps <= 1)).all()
    assert biomass[0] == (10 if delta > 0 else 22)
