"""Sweeps in which the outcome of a visit is looked up in a table of thresholds."""

import numpy as np
from numpy import uint32 as u32

from ..space import Words
from ..tables import Bytes, Lines, Network
from .compiling import compiled, count_bits
from .draws import BATCH, CERTAIN, WIDTH, deal, draw, hashed
from .lanes import address, cast, load, on_stack, store
from .lines import PLANE, catch_up, visit_block, visit_plane, write_back
from .torus import on_torus


@compiled
def sweep_alone(on: Bytes, if_off: Words, if_on: Words, key: int, first: int, last: int) -> int:
    """Whole sweeps of single-site tracks, where order cannot matter. Returns the flips.

    The thresholds are by scale, and hold fixed scales as they are.
    """
    flips = 0
    for sweep in range(first, last):
        luck = hashed(key, 2 * sweep)
        flipped = u32(0)
        for scale in range(len(on)):
            was, off_below, on_below = on[scale], if_off[scale], if_on[scale]
            now = np.uint8(draw(luck, u32(scale)) < (on_below if was else off_below))
            flipped = u32(flipped + u32(now ^ was))
            on[scale] = now
        flips += int(flipped)
    return flips


@compiled
def toss(on: Bytes, free: Bytes, key: int, sweep: int) -> None:
    """A sweep with no tracks, which needs no table."""
    luck, even = hashed(key, 2 * sweep), u32(CERTAIN / 2)
    for scale in range(len(on)):
        on[scale] ^= (np.uint8(draw(luck, u32(scale)) < even) ^ on[scale]) & free[scale]


@compiled
def sweep_by_table(
    on: Bytes,
    free: Bytes,
    kinds: Words,
    table: Words,
    lines: Lines,
    network: int,
    alternating: bool,
    all_free: bool,
    key: int,
    start: int,
    stop: int,
) -> tuple[int, int]:
    """Visits whose outcome can be looked up by kind of scale and by On neighbours on a `network`.

    A cube's neighbours are counted in `lines`, unless that is `NO_LINES`.
    """
    size, bits = len(on), count_bits(len(on) - 1)
    is_cube, is_torus = network == Network.CUBE.value, network == Network.TORUS.value
    has_lines, per_kind = len(lines) > 0, 2 * (bits if is_cube else 4 * is_torus) + 2
    is_plane = has_lines and size <= PLANE
    spins, kind_of, below, packed = address(on), address(kinds), address(table), address(lines)
    # A scale's row is its place in the table if no neighbour is On, and is odd if the scale itself is On.
    # No scale comes twice in a sweep, so rows can be made ahead.
    scales, draws, rows = on_stack(u32, BATCH), on_stack(u32, BATCH), on_stack(u32, PLANE)
    if has_lines:
        catch_up(packed, spins, size)
    updates = flips = 0
    needs_rows = True
    while start < stop:
        start, count = deal(key, start, stop, bits, alternating, address(free), all_free, scales, draws)
        updates += count
        if is_plane:
            if needs_rows:
                for at in range(0, size, WIDTH):
                    store(rows, at, load(kind_of, at, WIDTH) * per_kind + cast(load(spins, at, WIDTH), u32))
            visit_plane(packed, below, scales, draws, rows, count)
            needs_rows = start & size - 1 == 0
            if needs_rows or start == stop:
                flips += write_back(packed, spins, size)
            continue
        for visit in range(count):
            rows[visit] = kind_of[scales[visit]] * per_kind + spins[scales[visit]]
        if has_lines:
            flips += visit_block(packed, spins, below, scales, draws, rows, count)
            continue
        for visit in range(count):
            scale, row = np.int64(scales[visit]), np.int64(rows[visit])
            seen = on_torus(spins, scale, bits) if is_torus else 0
            note = size >> 1 if is_cube else 0
            while note:
                seen += spins[scale ^ note]
                note >>= 1
            now = spins[scale] = draws[visit] < below[row + 2 * seen]
            flips += now ^ row & 1
    return updates, flips
