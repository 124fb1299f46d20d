"""Sweeps in which the outcome of a visit is looked up in a table of thresholds."""

from typing import Any

import numpy as np
from numpy import uint32 as u32
from numpy import uint64 as u64

from ..space import Words
from ..tables import Bytes, Network
from .compiling import compiled, count_bits, inlined
from .draws import BATCH, deal, draw, hashed, of_colour, threshold_for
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
            now = np.uint8(draw(luck, scale) < (on_below if was else off_below))
            flipped = u32(flipped + u32(now ^ was))
            on[scale] = now
        flips += int(flipped)
    return flips


@compiled
def toss(on: Bytes, free: Bytes, key: int, sweep: int) -> None:
    """A sweep with no tracks, which needs no table."""
    luck, even = hashed(key, 2 * sweep), threshold_for(0.0, False, False)
    for scale in range(len(on)):
        on[scale] ^= (np.uint8(draw(luck, scale) < even) ^ on[scale]) & free[scale]


@inlined
def _near_in_word(x: Any) -> Any:
    """For each byte of a word, the sum of the three whose places differ from its own by one bit."""
    bytes_apart, pairs_apart = u64(0x00FF00FF00FF00FF), u64(0x0000FFFF0000FFFF)
    near = x << u64(32) | x >> u64(32)
    near += (x & bytes_apart) << u64(8) | x >> u64(8) & bytes_apart
    return near + ((x & pairs_apart) << u64(16) | x >> u64(16) & pairs_apart)


@inlined
def _count_in_order(words: Any, scales: Words, count: int, seen: Bytes) -> None:
    """The On neighbours on the cube of scales of one colour, counted for a word of eight at a time."""
    word, near = u64(len(words)), u64(0)
    for visit in range(count):
        scale = u64(scales[visit])
        if scale >> u64(3) != word:
            word = scale >> u64(3)
            near = _near_in_word(words[word])
            for bit in range(count_bits(len(words) - 1)):
                near += words[word ^ u64(1 << bit)]
        seen[visit] = near >> (scale << u64(3) & u64(63))


@compiled
def sweep_by_table(
    on: Bytes,
    free: Bytes,
    kinds: Words,
    table: Words,
    network: int,
    alternating: bool,
    key: int,
    start: int,
    stop: int,
) -> tuple[int, int]:
    """Visits whose outcome can be looked up by kind of scale and by On neighbours on a `network`."""
    bits = count_bits(len(on) - 1)
    is_cube, is_torus = network == Network.CUBE.value, network == Network.TORUS.value
    degree, by_words = bits if is_cube else 4 * is_torus, is_cube and alternating and bits >= 3
    scales, draws = np.empty(BATCH, dtype=np.uint32), np.empty(BATCH, dtype=np.uint32)
    seen, words, below = np.zeros(BATCH, dtype=np.uint8), on[: len(on) & -8].view(u64), table.ravel()
    updates = flips = u64(0)
    while start < stop:
        count = deal(key, start, stop, bits, scales, draws, alternating)
        start += count
        if by_words:
            _count_in_order(words, scales, count, seen)
        for visit in range(count):
            scale = u64(scales[visit])
            if not free[scale]:
                continue
            row = u64(kinds[scale]) * u64(degree + 1) + u64(seen[visit])
            if is_torus:
                row += on_torus(on, np.int64(scale), bits)
            elif not by_words:
                for bit in range(degree):
                    row += u64(on[scale ^ u64(1 << bit)])
            was = u64(on[scale])
            now = u64(draws[visit] < below[row + row + was])
            on[scale] = now
            updates += u64(1)
            flips += now ^ was
    return int(updates), int(flips)


@compiled
def sweep_packed_cube(
    on: Bytes, free: Bytes, kinds: Words, table: Words, key: int, start: int, stop: int
) -> tuple[int, int]:
    """`sweep_by_table` on a cube of up to 18 bits, for runs long enough to repay packing it.

    The scales are a block of 64 by 64 by 64, kept three times over, with a word for each line along one
    axis. A scale's neighbours all lie on the three lines through it, so three masks count them.
    """
    bits, one, six, low = count_bits(len(on) - 1), u64(1), u64(6), u64(63)
    near = np.zeros(64, dtype=u64)
    for place in range(64):
        for bit in range(6):
            near[place] |= one << u64(place ^ 1 << bit)
    words = 4096 if bits > 12 else 64
    xs, ys, zs = np.zeros(words, dtype=u64), np.zeros(words, dtype=u64), np.zeros(words, dtype=u64)
    for index in range(len(on)):
        xs[index >> 6] |= u64(on[index]) << u64(index & 63)
        ys[index >> 12 << 6 | index & 63] |= u64(on[index]) << u64(index >> 6 & 63)
        if bits > 12:
            zs[index & 4095] |= u64(on[index]) << u64(index >> 12)
    scales, draws = np.empty(BATCH, dtype=np.uint32), np.empty(BATCH, dtype=np.uint32)
    below = table.ravel()
    updates = flips = u64(0)
    while start < stop:
        count = deal(key, start, stop, bits, scales, draws, False)
        start += count
        for visit in range(count):
            scale = u64(scales[u64(visit)])
            x, y, z, is_free = scale & low, scale >> six & low, scale >> u64(12), u64(free[scale])
            across, down = xs[scale >> six], ys[z << six | x]
            seen = count_bits(across & near[x]) + count_bits(down & near[y])
            if bits > 12:
                seen += count_bits(zs[y << six | x] & near[z])
            was = across >> x & one
            threshold = below[u64(2) * (u64(kinds[scale]) * u64(bits + 1) + seen) + was]
            flip = (u64(draws[u64(visit)] < threshold) ^ was) & is_free
            xs[scale >> six], ys[z << six | x] = across ^ flip << x, down ^ flip << y
            if bits > 12:
                zs[y << six | x] ^= flip << z
            updates += is_free
            flips += flip
    for index in range(len(on)):
        on[index] = xs[index >> 6] >> u64(index & 63) & one
    return int(updates), int(flips)


@inlined
def _count_neighbours(own: Any, others: Any, counts: Any) -> None:
    """For each scale of one colour, twice its On neighbours and then itself. A word holds eight scales."""
    for word in range(len(counts)):
        near = others[word] + _near_in_word(others[word])
        counts[word] = near + near + own[word]
    for bit in range(0, count_bits(len(counts) - 1), 3):
        # Three at a time, since the store costs more than the loads. One that lies past the end adds nothing.
        first, last = u64(1 << bit), u64(len(counts) - 1)
        second, third = first << u64(1) & last, first << u64(2) & last
        has_second, has_third = u64(0) - u64(second != 0), u64(0) - u64(third != 0)
        for place in range(len(counts)):
            at = u64(place)
            near = others[at ^ first] + (others[at ^ second] & has_second) + (others[at ^ third] & has_third)
            counts[at] += near + near


@inlined
def _update(
    own: Bytes, counts: Bytes, rows: Words, scales: Words, below: Words, limits: Words, luck: Any
) -> Any:
    """Two loops, since the first one's look-ups would keep the second from vector instructions."""
    for rank in range(len(own)):
        limits[rank] = below[u32(rows[rank] + counts[rank])]
    flips = u32(0)
    for rank in range(len(own)):
        now = np.uint8(np.int32(draw(luck, scales[rank])) <= np.int32(limits[rank]))
        flips = u32(flips + u32(now ^ own[rank]))
        own[rank] = now
    return flips


@compiled
def sweep_cube_by_colour(
    on: Bytes, free: Bytes, kinds: Words, table: Words, key: int, first: int, last: int
) -> int:
    """Whole alternating sweeps of a cube of 4 bits or more. Returns the flips.

    All of a scale's neighbours have the other colour, so the scales of one colour are updated together.
    """
    half, row = len(on) // 2, 2 * (count_bits(len(on) - 1) + 1)
    # The highest draw that turns a scale On, or -1 if none does. The last row holds the fixed scales.
    below = np.concatenate((table.ravel(), np.arange(row).astype(u32) % u32(2) << u32(31))).astype(u32)
    below -= u32(1)
    scales, rows = np.empty((2, half), dtype=u32), np.empty((2, half), dtype=u32)
    words, counts = np.empty((2, half // 8), dtype=u64), np.empty(half // 8, dtype=u64)
    colours, each_count, limits = words.view(np.uint8), counts.view(np.uint8), np.empty(half, dtype=u32)
    for colour in range(2):
        for rank in range(half):
            scale = scales[colour, rank] = of_colour(rank, colour)
            rows[colour, rank] = kinds[scale] * row if free[scale] else table.size
            colours[colour, rank] = on[scale]
    flips = 0
    for sweep in range(first, last):
        luck = hashed(key, 2 * sweep)
        for colour in range(2):
            _count_neighbours(words[colour], words[1 - colour], counts)
            flips += int(
                _update(colours[colour], each_count, rows[colour], scales[colour], below, limits, luck)
            )
    for colour in range(2):
        for rank in range(half):
            on[scales[colour, rank]] = colours[colour, rank]
    return flips
