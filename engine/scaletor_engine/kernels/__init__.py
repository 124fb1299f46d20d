"""The compiled code.

A sweep that takes `start` and `stop` makes the visits so numbered, and returns how many found a free scale
and how many of those flipped it.

numba compiles a function again for each literal that is passed to it, so constants are passed as numpy's.
"""

from .census import recount, take_census
from .colours import BLOCK, sweep_cube_by_colour
from .draws import thresholds
from .lines import NO_LINES, lines_for, mark_stale
from .pulls import pulls_at, sweep_any
from .tabled_sweeps import sweep_alone, sweep_by_table, toss

__all__ = [
    "BLOCK",
    "NO_LINES",
    "lines_for",
    "mark_stale",
    "pulls_at",
    "recount",
    "sweep_alone",
    "sweep_any",
    "sweep_by_table",
    "sweep_cube_by_colour",
    "take_census",
    "thresholds",
    "toss",
]
