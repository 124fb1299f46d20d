"""How the beats of a bar fall into groups, each of which starts with an accent."""

from functools import cache
from itertools import accumulate

UNITS = 2, 4, 8
GROUPINGS = "usual", "long last", "long first"


@cache
def groups(beats: int, unit: int, grouping: str = "usual") -> tuple[int, ...]:
    """Only eighths are grouped. Usually they go in threes if they can, and otherwise in twos and a three."""
    if unit != 8 or beats == 1:
        return (1,) * beats
    if grouping == "usual" and beats % 3 == 0:
        return (3,) * (beats // 3)
    threes = 1 if beats % 2 else 2 * (beats > 6 or (beats == 6 and grouping == "usual"))
    long, short = (3,) * threes, (2,) * ((beats - 3 * threes) // 2)
    return long + short if grouping == "long first" or (grouping == "usual" and threes == 2) else short + long


@cache
def accents(lengths: tuple[int, ...]) -> tuple[int, ...]:
    """The beats, from 0, on which these groups start."""
    return 0, *accumulate(lengths[:-1])
