"""The bioenergetic model in plain NumPy and solve_ivp, for tests and benchmarks to compare with."""

import numpy as np
from scipy.integrate import solve_ivp

from fwlib.models import Bioenergetic, SteadyState, niche_web


def draw(size: int, seed: int) -> tuple[Bioenergetic, np.ndarray]:
    """Return a random model and its starting biomasses."""
    rng = np.random.default_rng(seed)
    return Bioenergetic.allometric(niche_web(size, seed=rng), seed=rng), rng.uniform(0.05, 1, size)


def derivative(model: Bioenergetic, B: np.ndarray) -> np.ndarray:
    food = np.maximum(B, 0) ** (1 + model.q)
    searching = B / (1 + food @ model.handling)
    gains = searching * ((model.efficiency * food) @ model.attack)
    return B * (model.growth - model.crowding * B) + gains - food * (model.attack @ searching)


def steady_state(model: Bioenergetic, start: np.ndarray, max_time: float = 1e5) -> SteadyState:
    """Stop at each extinction and at the steady state, with the library's default tolerances."""

    def change(_: float, B: np.ndarray) -> np.ndarray:
        return derivative(model, B * alive)

    def extinction(_: float, B: np.ndarray) -> float:
        return np.min(B[alive] / model.threshold[alive]) - 1

    def settling(time: float, B: np.ndarray) -> float:
        return np.max(np.abs(change(time, B)[alive]) / B[alive]) - 1e-8

    extinction.terminal = settling.terminal = True
    B, time = start, 0.0
    while True:
        alive = B > 0
        run = solve_ivp(
            change,
            (time, max_time),
            B,
            "LSODA",
            rtol=1e-8,
            atol=1e-12,
            events=[extinction, settling],
        )
        B, time = run.y[:, -1] * alive, run.t[-1]
        if not len(run.t_events[0]):
            return SteadyState(B, bool(len(run.t_events[1])), time)
        B[1.0001 * model.threshold > B] = 0
