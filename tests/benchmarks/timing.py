"""Timing and reporting for the benchmarks."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple


class Measure(NamedTuple):
    """One line of the report. ``met`` is None where there is no target."""

    what: str
    found: str
    target: str = ""
    met: bool | None = None


def timed(function: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    """Return the shortest of several runs in seconds, and the function's result."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = function()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result
