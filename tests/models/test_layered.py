import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import fwlib
from fwlib.models import Layered


@given(st.integers(1, 9), st.integers(1, 5), st.integers(0, 3), st.integers(0, 10**6))
def test_webs_follow_the_text(producers, consumers, predators, seed):
    model = Layered(producers, consumers, predators)
    A, b = next(model.draw(20, seed=seed))
    layer = np.repeat([0, 1, 2], [producers, consumers, predators])
    feeding = np.where(layer[:, None] + 1 == layer, -A, 0)
    assert ((feeding > 0).sum(axis=(1, 2)) == model.links).all()
    attack = feeding.sum(axis=1)[:, producers:]
    assert ((attack > 0) & (attack < 0.5)).all()
    rest = A + feeding - 0.2 * feeding.swapaxes(1, 2) + np.diag(np.where(layer, 0.1, 1))
    assert np.array_equal(rest, rest.swapaxes(1, 2))  # only competition is left
    assert not rest[:, producers:].any()
    assert (b[:, :producers] == 1).all()
    assert (b[:, layer == 2].min(axis=1, initial=0) > b[:, layer == 1].max(axis=1)).all()


def test_the_numbers_of_links_are_those_in_the_authors_archive(public_data):
    for consumers in (3, 4, 5):
        theirs = fwlib.datasets.zhao_archive(consumers).interactions
        assert Layered(6, consumers).links == np.count_nonzero(theirs[:6, 6:])


def test_links_and_strengths_are_uniform():
    A = np.concatenate([A for A, _ in Layered(6, 3).draw(4500, seed=0)])
    feeding = -A[:, :6, 6:]
    assert len(A) == 4500
    assert stats.chisquare((feeding > 0).sum(axis=0).ravel()).pvalue > 0.001
    only = feeding.sum(axis=1)[(feeding > 0).sum(axis=1) == 1]
    for values in (only, -A[:, 0, 1]):
        assert stats.kstest(values / 0.5, "uniform").pvalue > 0.001


@pytest.mark.parametrize(("scheme", "patterns"), [("shared", False), ("one web", True)])
def test_one_factor_scales_a_whole_web(scheme, patterns):
    A = np.concatenate([A for A, _ in Layered(6, 4).draw(1200, scheme, seed=0)])
    factor = -A[:, 0, 1] / 0.5
    assert A[:, :6, 6:].sum(axis=1) == pytest.approx(np.outer(-0.5 * factor, np.ones(4)))
    assert (np.sign(A) == np.sign(A[0])).all() == patterns


def test_scaling_every_rate_but_k_only_changes_the_clock():
    model = Layered(7, 4, 1)
    slow, fast = (
        fwlib.recovery_times(m.draw(99, seed=0)) for m in (model, model.scaled(1.6, True))
    )
    assert slow["time"].to_numpy() == pytest.approx(1.6 * fast["time"].to_numpy(), nan_ok=True)
    assert model.scaled(1.5).k == pytest.approx(0.3)
