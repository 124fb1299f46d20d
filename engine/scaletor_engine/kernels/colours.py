"""The alternating sweep of the cube, in vectors.

A scale's colour is whether its index has an odd number of bits. All of its neighbours have the other colour,
so the scales of one colour can be updated together. A visit finds the one scale of its colour in a pair that
differ in the lowest bit. Nothing is rearranged first, so a few visits cost as little each as many do.
"""

from typing import Any

import numpy as np
from numpy import uint8 as u8
from numpy import uint32 as u32

from ..space import Words
from ..tables import Bytes
from .compiling import compiled, count_bits
from .draws import draw, hashed
from .lanes import address, as_word, cast, counting, doubled, load, on_stack, one_of_each_pair, store, swapped

_BLOCK_BITS = 7
BLOCK = 1 << _BLOCK_BITS
"""How many scales are taken at a time."""
_PAIRS = BLOCK // 2
_COLOURS = np.bitwise_count(np.arange(BLOCK, dtype=u8)) & u8(1)


@compiled
def sweep_cube_by_colour(
    on: Bytes, free: Bytes, kinds: Words, table: Words, key: int, start: int, stop: int
) -> tuple[int, int]:
    """`sweep_by_table` in alternating order, on a cube of at least a `BLOCK`."""
    spins, below, colours, last = address(on), address(table), address(_COLOURS), len(on) - 1
    bits, rows, limits = count_bits(last), on_stack(u32, _PAIRS), on_stack(u32, _PAIRS)
    updates: Any = 0
    flips: Any = 0
    for visit in range(start & -_PAIRS, stop, _PAIRS):
        # The top bit of a place in the sweep is the colour. Each bit of the block's number reverses it.
        first, colour = 2 * visit & last, count_bits(visit & last) & 1
        lowest_bits = load(colours, 0, _PAIRS) ^ colour
        is_second = lowest_bits > 0

        own = load(spins, first, BLOCK)
        seen = swapped(own, 0) + swapped(own, 1) + swapped(own, 2) + swapped(own, 3)
        seen = seen + swapped(own, 4) + swapped(own, 5) + swapped(own, 6)
        for bit in range(_BLOCK_BITS, bits):
            seen = seen + load(spins, first ^ 1 << bit, BLOCK)

        kind = one_of_each_pair(load(address(kinds), first, BLOCK), is_second)
        store(rows, 0, kind * (2 * bits + 2) + cast(one_of_each_pair(seen + seen + own, is_second), u32))
        for pair in range(_PAIRS):
            limits[pair] = below[rows[pair]]
        scales = counting(_PAIRS) * 2 + cast(lowest_bits, u32) + first
        now = cast(draw(hashed(key, 2 * (visit >> bits)), scales) < load(limits, 0, _PAIRS), u8)

        places = cast(counting(_PAIRS), u8)
        is_due = (places + 1 > max(start - visit, 0)) & (places < min(stop - visit, _PAIRS))
        updated = one_of_each_pair(load(address(free), first, BLOCK), is_second) & cast(is_due, u8)
        flipped = (now ^ one_of_each_pair(own, is_second)) & updated
        store(spins, first, own ^ doubled(flipped) & (load(colours, 0, BLOCK) ^ colour ^ 1))
        updates += np.int64(count_bits(as_word(updated > 0)))
        flips += np.int64(count_bits(as_word(flipped > 0)))
    return updates, flips
