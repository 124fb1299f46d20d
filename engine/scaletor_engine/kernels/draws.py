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
from .compiling import compiled, inlined
from .lanes import cast, count_each, counting, load, store

BATCH = 256
WIDTH = 32  # lanes, of which a batch has a whole number
CERTAIN = 2.0**31  # the threshold that every draw is below


@inlined
def hashed(key: Any, count: Any) -> Any:
    """SplitMix64's output function."""
    x = u64(key) + u64(count) * u64(0x9E3779B97F4A7C15)
    x = (x ^ x >> u64(30)) * u64(0xBF58476D1CE4E5B9)
    x = (x ^ x >> u64(27)) * u64(0x94D049BB133111EB)
    return x ^ x >> u64(31)


@inlined
def draw(luck: Any, scale: Any) -> Any:
    """31 bits for a scale, or for lanes of them, in one sweep. Its 32-bit arithmetic vectorises well."""
    x = cast((scale ^ u32(luck)) * u32(0x9E3779B1), u32)
    x = cast(((x ^ x >> u32(16)) + u32(luck >> u64(32))) * u32(0x7FEB352D), u32)
    x = cast((x ^ x >> u32(15)) * u32(0x846CA68B), u32)
    return cast((x ^ x >> u32(16)) >> u32(1), u32)


@inlined
def _stirred(x: Any, salt: Any, bits: int) -> Any:
    """Adding, multiplying by an odd number and folding are each one to one."""
    x = (x + salt) * (salt >> u64(32) | u64(1)) & (1 << bits) - 1
    return x ^ x >> (bits + 1 >> 1)


@inlined
def deal(
    key: int,
    start: int,
    stop: int,
    bits: int,
    alternating: bool,
    free: Any,
    all_free: Any,
    scales: Any,
    draws: Any,
) -> tuple[int, int]:
    """Fill in the free scales of the next few visits, and their draws.

    Returns the number of the visit after those, and how many scales they found.
    """
    sweep, place = start >> bits, start & ((1 << bits) - 1)
    count = min(stop - start, (1 << bits) - place, BATCH)
    luck, order = hashed(key, 2 * sweep), hashed(key, 2 * sweep + 1)
    first, second, third = hashed(order, u64(1)), hashed(order, u64(2)), hashed(order, u64(3))
    for visit in range(0, count, WIDTH):
        x = counting(WIDTH) + (place + visit)
        if alternating:
            # The top bit of a place is the colour, and the others are all but the lowest bit of the scale.
            x = (x + x ^ count_each(x) & 1) & (1 << bits) - 1
        else:
            x = _stirred(_stirred(_stirred(x, first, bits), second, bits), third, bits)
        store(scales, visit, x)
    found = count
    if not all_free:
        found = 0
        for visit in range(count):
            scale = scales[found] = scales[visit]
            found += free[scale]
    for visit in range(0, found, WIDTH):
        store(draws, visit, draw(luck, load(scales, visit, WIDTH)))
    return start + count, found


@inlined
def threshold_for(pull: float, is_on: Any, metropolis: bool) -> Any:
    """The draw below which a scale is On after its update."""
    if not metropolis:
        chance = 1.0 / (1.0 + math.exp(-2.0 * pull))
    elif is_on:
        chance = 1.0 - 0.5 * math.exp(min(0.0, -2.0 * pull))
    else:
        chance = 0.5 * math.exp(min(0.0, 2.0 * pull))
    return u32(chance * CERTAIN + 0.5)


@compiled
def thresholds(pulls: Floats, metropolis: bool) -> Words:
    """For each pull, the thresholds of a scale that is Off and of one that is On."""
    table = np.empty((len(pulls), 2), dtype=np.uint32)
    for row in range(len(pulls)):
        for is_on in range(2):
            table[row, is_on] = threshold_for(pulls[row], np.uint8(is_on), metropolis)
    return table
