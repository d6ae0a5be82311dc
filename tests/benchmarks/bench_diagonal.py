"""Diagonal strength for every EcoBase web."""

import contextlib
from collections.abc import Iterator

import fwlib
from tests.benchmarks.timing import Measure, timed


def solve(key: str) -> int:
    web, solved = fwlib.datasets.load(key).without_detritus(unknown_only=True), 0
    for detritus in ("prey", "zeng"):
        with contextlib.suppress(fwlib.FoodWebError):  # one model does not balance
            fwlib.web_strength(web, detritus)
            solved += 1
    return solved


def run() -> Iterator[Measure]:
    keys = fwlib.datasets.web_keys("ecobase")
    seconds, solved = timed(lambda: sum(fwlib.run_ensemble(solve, keys, workers=1)))
    what = f"Read {len(keys)} EcoBase webs and find S under two treatments ({solved} values)"
    yield Measure(what, f"{seconds:.1f} s", "30 s", seconds < 30)
