"""Chance, which is counted and not drawn.

The order of a sweep and the luck of each scale in it are hashes of the chain's key and the number of the
sweep. So a chain's whole state of chance is two integers, and a sweep gives the same result in one piece or
in many.
"""

import math
from typing import Any

import numpy as np
from numpy import uint32 as u32
from numpy import uint64 as u64

from ..space import Words
from ..tables import Floats
from .compiling import compiled, count_bits, inlined

BATCH = 256
_CERTAIN = 2.0**31  # the threshold that every draw is below


@inlined
def hashed(key: Any, count: Any) -> Any:
    """SplitMix64's output function."""
    x = u64(key) + u64(count) * u64(0x9E3779B97F4A7C15)
    x = (x ^ x >> u64(30)) * u64(0xBF58476D1CE4E5B9)
    x = (x ^ x >> u64(27)) * u64(0x94D049BB133111EB)
    return x ^ x >> u64(31)


@inlined
def draw(luck: Any, scale: Any) -> Any:
    """31 bits for one scale in one sweep, in 32-bit arithmetic so that loops vectorise well."""
    x = u32(u32(u32(scale) ^ u32(luck)) * u32(0x9E3779B1))
    x = u32(u32(u32(x ^ x >> u32(16)) + u32(luck >> u64(32))) * u32(0x7FEB352D))
    x = u32(u32(x ^ x >> u32(15)) * u32(0x846CA68B))
    return u32(u32(x ^ x >> u32(16)) >> u32(1))


@inlined
def of_colour(rank: int, colour: int) -> int:
    """A scale's colour is whether its index has an odd number of bits. A note more or less changes it."""
    return int(rank << 1 | (count_bits(rank) ^ colour) & 1)


@inlined
def deal(key: int, start: int, stop: int, bits: int, scales: Words, draws: Words, alternating: bool) -> int:
    """Fill in the scales and draws of the next few visits, and return how many."""
    sweep, place = start >> bits, start & ((1 << bits) - 1)
    count = min(stop - start, (1 << bits) - place, BATCH)
    luck, order = hashed(key, 2 * sweep), hashed(key, 2 * sweep + 1)
    if alternating:  # and all of one colour
        rank, colour = place & ((1 << bits - 1) - 1), place >> bits - 1
        count = min(count, (1 << bits - 1) - rank)
        for visit in range(count):
            scales[visit] = of_colour(rank + visit, colour)
            draws[visit] = draw(luck, scales[visit])
        return count
    first, second, third = hashed(order, 1), hashed(order, 2), hashed(order, 3)
    mask, half = u32((1 << bits) - 1), u32((bits + 1) // 2)
    for visit in range(count):
        x = u32(place + visit)
        # Adding, multiplying by an odd number and folding are each one to one.
        for salt in (first, second, third):
            x = u32(u32(u32(x + u32(salt)) * u32(salt >> u64(32) | u64(1))) & mask)
            x = u32(x ^ u32(x >> half))
        scales[visit] = x
        draws[visit] = draw(luck, x)
    return count


@inlined
def threshold_for(pull: float, is_on: Any, metropolis: bool) -> Any:
    """The draw below which a scale is On after its update."""
    if not metropolis:
        chance = 1.0 / (1.0 + math.exp(-2.0 * pull))
    elif is_on:
        chance = 1.0 - 0.5 * math.exp(min(0.0, -2.0 * pull))
    else:
        chance = 0.5 * math.exp(min(0.0, 2.0 * pull))
    return u32(chance * _CERTAIN + 0.5)


@compiled
def thresholds(pulls: Floats, metropolis: bool) -> Words:
    """For each pull, the thresholds of a scale that is Off and of one that is On."""
    table = np.empty((len(pulls), 2), dtype=np.uint32)
    for row in range(len(pulls)):
        for is_on in range(2):
            table[row, is_on] = threshold_for(pulls[row], is_on, metropolis)
    return table
