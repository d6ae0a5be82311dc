"""Counting and weighing loops, beside networkx."""

import math
from collections.abc import Iterator

import networkx as nx
import numpy as np

import fwlib
from tests.benchmarks.timing import Measure, timed


def with_networkx(J: np.ndarray) -> tuple[int, float]:
    graph, effects = nx.from_numpy_array(J.T, create_using=nx.DiGraph), np.abs(J.T).tolist()
    count, heaviest = 0, 0.0
    for cycle in nx.simple_cycles(graph, length_bound=6):
        count += 1
        if len(cycle) > 2:
            product = math.prod(effects[cycle[k - 1]][cycle[k]] for k in range(len(cycle)))
            heaviest = max(heaviest, product ** (1 / len(cycle)))
    return count, heaviest


def with_fwlib(J: np.ndarray) -> tuple[int, float]:
    census = fwlib.loop_census(J, max_length=6)
    return census["count"].sum(), census.loc[3:, "max_weight"].max()


def refusal(J: np.ndarray) -> None:
    try:
        fwlib.find_loops(J, max_length=8)
    except fwlib.TooManyLoopsError:
        return
    raise AssertionError("the listing was not refused")


def run() -> Iterator[Measure]:
    J = fwlib.jacobian(fwlib.datasets.ecobase(496))
    with_fwlib(J), fwlib.heaviest_loop(J, 8)  # compile, or load the compiled code
    theirs, expected = timed(lambda: with_networkx(J), 3)
    ours, found = timed(lambda: with_fwlib(J), 3)
    assert found[0] == expected[0]
    assert math.isclose(found[1], expected[1])
    yield Measure(
        f"Count the {found[0]:,} loops of up to 6 links in EcoBase 496 and find the heaviest",
        f"{ours * 1e3:.1f} ms; networkx {theirs:.2f} s; {theirs / ours:.0f} times as fast",
        "100 times",
        theirs / ours >= 100,
    )
    J = fwlib.jacobian(fwlib.datasets.seagrass("florida_bay_wet"), detritus="prey")
    seconds, _ = timed(lambda: fwlib.heaviest_loop(J, 8), 3)
    what = f"Heaviest loop of up to 8 links in Florida Bay, {len(J)} groups"
    yield Measure(what, f"{seconds * 1e3:.0f} ms", "5 s", seconds < 5)
    seconds, _ = timed(lambda: refusal(J), 3)
    yield Measure("Refuse to list those loops", f"{seconds * 1e3:.0f} ms")
