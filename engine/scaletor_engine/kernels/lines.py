"""A copy of the On set in which a scale's neighbours on the cube are counted in a few instructions.

The scales are a block of up to 64 by 64 by 64, kept three times over, with a word for each line along one
axis. A scale's neighbours all lie on the three lines through it, so three masks count them.
"""

from typing import Any

import numpy as np
from numpy import uint32 as u32
from numpy import uint64 as u64

from ..tables import Lines
from .compiling import count_bits, inlined
from .draws import BATCH, WIDTH
from .lanes import address, as_truths, as_word, cast, load, on_stack, store

_NEAR = np.array([sum(1 << (place ^ 1 << bit) for bit in range(6)) for place in range(64)], dtype=u64)
# Where each axis starts. Were they whole pages apart, a load from one would wait for stores to another.
_ALONG_Y, _ALONG_Z, _IS_TRUE = (axes * (64 * 64 + 64) for axes in (1, 2, 3))

PLANE = 64 * 64
NO_LINES: Lines = np.zeros(0, dtype=u64)


def lines_for(size: int) -> Lines:
    """A stale copy, or `NO_LINES` if so many scales do not fit."""
    return np.zeros(_IS_TRUE + 1, dtype=u64) if 64 <= size <= 64**3 else NO_LINES


def mark_stale(lines: Lines) -> None:
    """Needed whenever the On set may have changed without them."""
    lines[_IS_TRUE:] = 0


@inlined
def catch_up(lines: Any, on: Any, size: int) -> None:
    """Make a stale copy true, which is quick if few scales differ."""
    if lines[_IS_TRUE]:
        return
    lines[_IS_TRUE] = 1
    for line in range(size >> 6):
        differing = lines[line] ^ as_word(load(on, line << 6, 64) > 0)
        lines[line] ^= differing
        y, z = line & 63, line >> 6
        while differing:
            x = np.int64(count_bits(~differing & differing - u64(1)))
            lines[_ALONG_Y + (z << 6 | x)] ^= u64(1 << y)
            lines[_ALONG_Z + (y << 6 | x)] ^= u64(1 << z)
            differing &= differing - u64(1)


@inlined
def visit_block(lines: Any, on: Any, table: Any, scales: Any, draws: Any, rows: Any, count: int) -> int:
    """Update a batch in both `lines` and `on`, and return the flips. `rows` is by visit."""
    near, flips = address(_NEAR), 0
    for visit in range(count):
        scale, row = np.int64(scales[visit]), np.int64(rows[visit])
        x, y, z = scale & 63, scale >> 6 & 63, scale >> 12
        x_line, y_line, z_line = scale >> 6, _ALONG_Y + (z << 6 | x), _ALONG_Z + (scale & 4095)
        along_x, along_y, along_z = lines[x_line], lines[y_line], lines[z_line]
        seen = count_bits(along_x & near[x]) + count_bits(along_y & near[y]) + count_bits(along_z & near[z])
        now = on[scale] = np.int64(draws[visit] < table[row + 2 * np.int64(seen)])
        flip: Any = now ^ row & 1
        lines[x_line], lines[y_line] = along_x ^ u64(flip << x), along_y ^ u64(flip << y)
        lines[z_line] = along_z ^ u64(flip << z)
        flips += flip
    return flips


@inlined
def visit_plane(lines: Any, table: Any, scales: Any, draws: Any, rows: Any, count: int) -> None:
    """Update a batch in `lines` alone, if they hold no more than a `PLANE`. `rows` is by scale."""
    # The last loop sets the pace, so what it can be spared is done first, or left to `write_back`.
    near, xs, ys = on_stack(u64, 64), on_stack(u32, BATCH), on_stack(u32, BATCH)
    store(near, 0, load(address(_NEAR), 0, 64))  # the stack's address takes up no register
    for visit in range(0, count, WIDTH):
        some = load(scales, visit, WIDTH)
        store(xs, visit, some & 63)
        store(ys, visit, some >> 6)
    for visit in range(count):
        x, y = np.int64(xs[visit]), np.int64(ys[visit])
        along_x, along_y = lines[y], lines[_ALONG_Y + x]
        seen = count_bits(along_x & near[x]) + count_bits(along_y & near[y])
        now = np.int64(draws[visit] < table[rows[scales[visit]] + 2 * np.int64(seen)])
        lines[y] = along_x & ~u64(1 << x) | u64(now << x)
        lines[_ALONG_Y + x] = along_y & ~u64(1 << y) | u64(now << y)


@inlined
def write_back(lines: Any, on: Any, size: int) -> Any:
    """Make `on` agree with `lines`, and return how many scales that changed."""
    changed: Any = 0
    for line in range(size >> 6):
        changed += np.int64(count_bits(lines[line] ^ as_word(load(on, line << 6, 64) > 0)))
        store(on, line << 6, cast(as_truths(lines[line]), np.uint8))
    return changed
