import numpy as np
import pytest

import fwlib
from fwlib.models import READINGS, Intraguild, draw_intraguild


def test_without_omnivory_the_equilibrium_is_the_food_chains():
    model = Intraguild(a_bi=0.8, a_bt=0, a_it=0.6, d_i=0.1, d_t=0.09, K=5)
    middle = 0.09 / (0.3 * 0.6)
    bottom = 5 * (1 - 0.8 * middle)
    assert model.equilibrium() == pytest.approx([bottom, middle, (0.3 * 0.8 * bottom - 0.1) / 0.6])


def test_the_budget_gives_the_jacobian_and_the_papers_turnover():
    models, _ = draw_intraguild(50, "feasible", seed=0)
    F, B, P, _ = models.budget()
    J = fwlib.interaction_strengths(F, B, [0, 0.3, 0.3])
    assert pytest.approx(models.jacobian() * (1 - np.eye(3))) == J
    assert P[:, 1] / B[:, 1] == pytest.approx(models.a_it * B[:, 2] + models.d_i)  # Section 2.5
    assert P[:, 2] / B[:, 2] == pytest.approx(models.d_t)


def test_the_readings_agree_with_what_the_dynamics_do():
    models, _ = draw_intraguild(12, "feasible", seed=1)
    assert 0 < models.coexists("stable").sum() < 12
    for model in (models[k] for k in range(12)):
        rest = model.equilibrium()
        returns = np.allclose(model.simulate(rest * 1.01, [0, 1e5])[-1], rest, rtol=1e-4, atol=0)
        assert returns == model.coexists("stable")
        grows = []
        for rare in (1, 2):
            start = np.where(np.arange(3) == rare, 1e-300, rest)
            residents = np.arange(3) != rare
            alone = Intraguild(**vars(model) | {"d_i" if rare == 1 else "d_t": 50})
            community = alone.simulate(start, [0, 1e5])[-1] * residents
            grows.append((model.growth() + model.interactions() @ community)[rare] > 0)
        assert all(grows) == model.coexists("invasible")


def test_an_oscillating_model_is_invasible_and_averages_to_its_equilibrium():
    model = Intraguild(1, 0.05, 0.5, d_i=0.1, d_t=0.1, K=100, e_bi=0.5, e_bt=0.1, e_it=1)
    assert model.coexists("invasible")
    assert not model.coexists("stable")
    series = model.simulate(model.equilibrium() * 1.1, np.arange(0, 3000, 0.25))[4000:]
    assert series[:, 0].max() > 2 * series[:, 0].min()
    assert series.mean(axis=0) == pytest.approx(model.equilibrium(), rel=0.03)


@pytest.mark.parametrize("reading", READINGS)
def test_draws_coexist_and_a_longer_run_extends_a_shorter(reading):
    (few, tried_few), (many, tried) = (draw_intraguild(n, reading, seed=2) for n in (10, 700))
    assert many.coexists(reading).all()
    assert np.array_equal(many.K[:10], few.K)
    assert 10 < tried_few < tried


def test_bad_parameters_are_named():
    with pytest.raises(fwlib.FoodWebError, match="d_t must be a number"):
        Intraguild(1, 1, 1, 1, -1, 1)
    with pytest.raises(fwlib.FoodWebError, match="no single equilibrium"):
        Intraguild(0, 0, 0, 1, 1, 1).equilibrium()
