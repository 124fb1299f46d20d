"""Sweeps in which the outcome of a visit is looked up in a table of thresholds."""

import numpy as np
from numpy import uint32 as u32

from ..space import Words
from ..tables import Bytes, Lines, Network
from .compiling import compiled, count_bits
from .draws import BATCH, CERTAIN, deal, draw, hashed
from .lanes import address, on_stack
from .lines import catch_up, visit_by_lines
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
    bits = count_bits(len(on) - 1)
    is_cube, is_torus = network == Network.CUBE.value, network == Network.TORUS.value
    degree = bits if is_cube else 4 * is_torus
    spins, kind_of, below = address(on), address(kinds), address(table)
    scales, draws, rows = on_stack(u32, BATCH), on_stack(u32, BATCH), on_stack(u32, BATCH)
    if len(lines):
        catch_up(address(lines), spins, len(on))
    updates = flips = 0
    while start < stop:
        start, count = deal(key, start, stop, bits, alternating, address(free), all_free, scales, draws)
        updates += count
        # No scale comes twice in a batch, so these can be fetched ahead. A row is odd if its scale is On.
        for visit in range(count):
            rows[visit] = kind_of[scales[visit]] * (2 * degree + 2) + spins[scales[visit]]
        if len(lines) and bits > 12:
            flips += visit_by_lines(address(lines), np.True_, spins, below, scales, draws, rows, count)
        elif len(lines):
            flips += visit_by_lines(address(lines), np.False_, spins, below, scales, draws, rows, count)
        else:
            for visit in range(count):
                scale, row = np.int64(scales[visit]), np.int64(rows[visit])
                seen = on_torus(spins, scale, bits) if is_torus else 0
                note = len(on) >> 1 if is_cube else 0
                while note:
                    seen += spins[scale ^ note]
                    note >>= 1
                now = spins[scale] = draws[visit] < below[row + 2 * seen]
                flips += now ^ row & 1
    return updates, flips
