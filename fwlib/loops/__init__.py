"""Feedback loops: closed chains of effects that visit no group twice."""

from fwlib.loops.named import three_link_loops
from fwlib.loops.omnivory import omnivorous_loops
from fwlib.loops.search import (
    Loop,
    find_loops,
    heaviest_loop,
    loop_census,
    loop_weight,
    max_loop_weight,
)

__all__ = [
    "Loop",
    "find_loops",
    "heaviest_loop",
    "loop_census",
    "loop_weight",
    "max_loop_weight",
    "omnivorous_loops",
    "three_link_loops",
]
