"""How a bar of a take is asked for, though the count starts again after every ending and every rewind."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

_LEAST_DIGITS = 3


class TakeBar(NamedTuple):
    address: int  # its number in the first run; after that 1005 is bar 5 of the second, and 2005 of the third
    number: int  # as it was on the night
    run: int  # from 1


def addressed(numbers: Sequence[int]) -> tuple[TakeBar, ...]:
    """The addresses only ever rise. In a run of a thousand bars or more, they go by ten thousands."""
    stride = 10 ** max(_LEAST_DIGITS, len(str(max(numbers, default=0))))
    restarts = accumulate((after <= before for before, after in pairwise(numbers)), initial=0)
    return tuple(
        TakeBar(run * stride + number, number, run + 1)
        for number, run in zip(numbers, restarts, strict=False)
    )
