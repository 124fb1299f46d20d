"""The compiled code.

A sweep that takes `start` and `stop` makes the visits so numbered, and returns how many found a free scale
and how many of those flipped it.
"""

from .census import recount, take_census
from .draws import thresholds
from .pulls import count_favoured, pulls_at, sweep_any
from .tabled_sweeps import sweep_alone, sweep_by_table, sweep_cube_by_colour, sweep_packed_cube, toss

__all__ = [
    "count_favoured",
    "pulls_at",
    "recount",
    "sweep_alone",
    "sweep_any",
    "sweep_by_table",
    "sweep_cube_by_colour",
    "sweep_packed_cube",
    "take_census",
    "thresholds",
    "toss",
]
