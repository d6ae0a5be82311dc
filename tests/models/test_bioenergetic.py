import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fwlib
from fwlib.models import Bioenergetic
from tests.models import plain_bioenergetic as plain


@given(st.integers(2, 25), st.integers(0, 10**6))
def test_the_jacobian_matches_finite_differences(size, seed):
    model, B = plain.draw(size, seed)
    assert model.derivative(B) == pytest.approx(plain.derivative(model, B), rel=1e-9)
    steps = 1e-6 * np.eye(size)
    slopes = [(model.derivative(B + step) - model.derivative(B - step)) / 2e-6 for step in steps]
    assert model.jacobian(B) == pytest.approx(np.transpose(slopes), rel=1e-5, abs=1e-7)


def test_a_plant_and_a_grazer_settle_at_the_closed_form():
    model = Bioenergetic.allometric([[0, 1], [0, 0]], seed=0)
    attack, handling, loss = model.attack[0, 1], model.handling[0, 1], 1.1 * 0.314 * 1.5**-0.25
    plant = (loss / (0.45 * attack - loss * handling)) ** (1 / 1.3)
    grazer = 0.45 * plant * (1 - 0.0138 - plant) / loss
    end = model.steady_state([0.5, 0.5])
    assert end.settled
    assert end.biomass == pytest.approx([plant, grazer], rel=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_survivors_and_biomasses_match_solve_ivp(seed):
    model, start = plain.draw(30, seed)
    ours, theirs = model.steady_state(start, 1e4), plain.steady_state(model, start, 1e4)
    assert ours.settled == theirs.settled
    assert np.array_equal(ours.biomass > 0, theirs.biomass > 0)
    assert ours.biomass == pytest.approx(theirs.biomass, rel=1e-3)


def test_a_run_that_cycles_is_reported_and_one_that_starves_ends_empty():
    one = np.array([[0, 1.0], [0, 0]])
    cycle = Bioenergetic(
        3 * one,
        3 * one,
        np.ones(2),
        np.array([1, -0.3]),
        np.array([1.0, 0]),
        np.full(2, 1e-12),
        q=0,
    )
    assert cycle.steady_state([0.5, 0.2], max_time=500)[1:] == (False, 500)
    assert not cycle.steady_state([0, 0.2]).biomass.any()
    with pytest.raises(fwlib.FoodWebError, match="Give 2 biomasses"):
        cycle.steady_state([1, np.nan])
