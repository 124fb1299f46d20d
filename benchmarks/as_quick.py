"""The start, the load and the onsets, here and in another checkout, on one stage in one run."""

from statistics import median

from .footprint import FULLEST_LOAD, LAUNCH, LOAD, cost, fullest_load, seconds_to_start
from .onsets import EXACT, OURS, record_under_load
from .timing import stage

STARTS = 4


def measure(other):
    with stage() as here:
        there = here.beside(other)
        # The first start of each may have to compile.
        starts = [[seconds_to_start(rig) for rig in (here, there)] for _ in range(STARTS)][1:]
        ours, theirs = map(median, zip(*starts, strict=True))
        yield LAUNCH, ours, f"{theirs:.1f} s there"
        ours, theirs = (cost(rig, "first-light")[0] for rig in (here, there))
        yield LOAD, ours, f"{theirs:.0f}% there"
        yield FULLEST_LOAD, *fullest_load(here)
        ours, theirs = map(record_under_load, (here, there))
        yield EXACT, ours.exact, f"{ours.note}; there, {theirs.note}"
        yield OURS, ours.ours, f"{theirs.ours} there"
