# mypy: disable-error-code="no-untyped-def, no-untyped-call, untyped-decorator"
"""The compiled sweeps. They share one file because numba's cache misses edits to any other.

Chance is counted, not drawn: the order of a sweep and the luck of each scale in it are hashes of the
chain's key and the number of the sweep. So a chain's whole state of chance is two integers, and a
sweep gives the same result in one piece or in many.

Each sweep makes the visits numbered `start` to `stop`, and returns how many found a free scale and
how many of those flipped it.
"""

import math
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.extending import intrinsic
from numpy import uint32 as u32
from numpy import uint64 as u64

from .space import Indices, Words
from .tables import Bytes, Census, Floats, Layers, Links, Network, Rule

Function = TypeVar("Function", bound=Callable[..., Any])

_CERTAIN = 2.0**31  # the threshold that every draw is below
_ON, _SUBSPACE = 0, 2
_BATCH = 256


def _compiled(function: Function) -> Function:
    try:
        return cast(Function, njit(function, cache=True, nogil=True, error_model="numpy"))
    except RuntimeError:  # nowhere to write the cache
        return cast(Function, njit(function, nogil=True, error_model="numpy"))


def _inlined(function: Function) -> Function:
    # Without reference counts, which would cost more than the work in these small functions.
    return cast(Function, njit(function, error_model="numpy", forceinline=True, _nrt=False))


@intrinsic
def _count_bits(_context, value):
    return value(value), lambda _c, builder, _s, arguments: builder.ctpop(arguments[0])


@_inlined
def _hash(key: Any, count: Any) -> Any:
    """SplitMix64's output function."""
    x = u64(key) + u64(count) * u64(0x9E3779B97F4A7C15)
    x = (x ^ x >> u64(30)) * u64(0xBF58476D1CE4E5B9)
    x = (x ^ x >> u64(27)) * u64(0x94D049BB133111EB)
    return x ^ x >> u64(31)


@_inlined
def _draw(luck: Any, scale: Any) -> Any:
    """31 bits for one scale in one sweep, in 32-bit arithmetic so that loops vectorise well."""
    x = u32(u32(u32(scale) ^ u32(luck)) * u32(0x9E3779B1))
    x = u32(u32(u32(x ^ x >> u32(16)) + u32(luck >> u64(32))) * u32(0x7FEB352D))
    x = u32(u32(x ^ x >> u32(15)) * u32(0x846CA68B))
    return u32(u32(x ^ x >> u32(16)) >> u32(1))


@_inlined
def _of_colour(rank: int, colour: int) -> int:
    """A scale's colour is whether its index has an odd number of bits. A note more or less changes it."""
    return int(rank << 1 | (_count_bits(rank) ^ colour) & 1)


@_inlined
def _deal(key: int, start: int, stop: int, bits: int, scales: Words, draws: Words, alternating: bool) -> int:
    """Fill in the scales and draws of the next few visits, and return how many."""
    sweep, place = start >> bits, start & ((1 << bits) - 1)
    count = min(stop - start, (1 << bits) - place, _BATCH)
    luck, order = _hash(key, 2 * sweep), _hash(key, 2 * sweep + 1)
    if alternating:  # and all of one colour
        rank, colour = place & ((1 << bits - 1) - 1), place >> bits - 1
        count = min(count, (1 << bits - 1) - rank)
        for visit in range(count):
            scales[visit] = _of_colour(rank + visit, colour)
            draws[visit] = _draw(luck, scales[visit])
        return count
    first, second, third = _hash(order, 1), _hash(order, 2), _hash(order, 3)
    mask, half = u32((1 << bits) - 1), u32((bits + 1) // 2)
    for visit in range(count):
        x = u32(place + visit)
        # Adding, multiplying by an odd number and folding are each one to one.
        for salt in (first, second, third):
            x = u32(u32(u32(x + u32(salt)) * u32(salt >> u64(32) | u64(1))) & mask)
            x = u32(x ^ u32(x >> half))
        scales[visit] = x
        draws[visit] = _draw(luck, x)
    return count


@_inlined
def _threshold(field: float, is_on: Any, metropolis: bool) -> Any:
    """The draw below which a scale is On after its update."""
    if not metropolis:
        chance = 1.0 / (1.0 + math.exp(-2.0 * field))
    elif is_on:
        chance = 1.0 - 0.5 * math.exp(min(0.0, -2.0 * field))
    else:
        chance = 0.5 * math.exp(min(0.0, 2.0 * field))
    return u32(chance * _CERTAIN + 0.5)


@_compiled
def thresholds(fields: Floats, metropolis: bool) -> Words:
    """For each field, the thresholds of a scale that is Off and of one that is On."""
    table = np.empty((len(fields), 2), dtype=np.uint32)
    for row in range(len(fields)):
        for is_on in range(2):
            table[row, is_on] = _threshold(fields[row], is_on, metropolis)
    return table


@_compiled
def sweep_alone(on: Bytes, if_off: Words, if_on: Words, key: int, first: int, last: int) -> int:
    """Whole sweeps of single-site tracks, where order cannot matter. Returns the flips.

    The thresholds are by scale, and hold fixed scales as they are.
    """
    flips = 0
    for sweep in range(first, last):
        luck = _hash(key, 2 * sweep)
        flipped = u32(0)
        for scale in range(len(on)):
            was, off_below, on_below = on[scale], if_off[scale], if_on[scale]
            now = np.uint8(_draw(luck, scale) < (on_below if was else off_below))
            flipped = u32(flipped + u32(now ^ was))
            on[scale] = now
        flips += int(flipped)
    return flips


@_compiled
def toss(on: Bytes, free: Bytes, key: int, sweep: int) -> None:
    """A sweep with no tracks, which needs no table."""
    luck, even = _hash(key, 2 * sweep), _threshold(0.0, False, False)
    for scale in range(len(on)):
        on[scale] ^= (np.uint8(_draw(luck, scale) < even) ^ on[scale]) & free[scale]


@_inlined
def _ring_turn(code: int, bits: int) -> int:
    """In a ring of Gray codes one neighbour differs in the lowest bit; this is the other's bit."""
    top = (1 << bits) >> 1
    return min((code & -code) << 1, top) if code else top


@_inlined
def _near_in_word(x: Any) -> Any:
    """For each byte of a word, the sum of the three whose places differ from its own by one bit."""
    bytes_apart, pairs_apart = u64(0x00FF00FF00FF00FF), u64(0x0000FFFF0000FFFF)
    near = x << u64(32) | x >> u64(32)
    near += (x & bytes_apart) << u64(8) | x >> u64(8) & bytes_apart
    return near + ((x & pairs_apart) << u64(16) | x >> u64(16) & pairs_apart)


@_inlined
def _count_in_order(words: Any, scales: Words, count: int, seen: Bytes) -> None:
    """The On neighbours on the cube of scales of one colour, counted for a word of eight at a time."""
    word, near = u64(len(words)), u64(0)
    for visit in range(count):
        scale = u64(scales[visit])
        if scale >> u64(3) != word:
            word = scale >> u64(3)
            near = _near_in_word(words[word])
            for bit in range(_count_bits(len(words) - 1)):
                near += words[word ^ u64(1 << bit)]
        seen[visit] = near >> (scale << u64(3) & u64(63))


@_inlined
def _on_torus(on: Bytes, scale: Any, bits: int) -> Any:
    across = bits - bits // 2
    sideways, upwards = (
        _ring_turn(scale & ((1 << across) - 1), across),
        _ring_turn(scale >> across, bits // 2),
    )
    seen = u64(on[u64(scale ^ 1)]) + u64(on[u64(scale ^ sideways)])
    return seen + u64(on[u64(scale ^ 1 << across)]) + u64(on[u64(scale ^ upwards << across)])


@_compiled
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
    bits = _count_bits(len(on) - 1)
    is_cube, is_torus = network == Network.CUBE.value, network == Network.TORUS.value
    degree, by_words = bits if is_cube else 4 * is_torus, is_cube and alternating and bits >= 3
    scales, draws = np.empty(_BATCH, dtype=np.uint32), np.empty(_BATCH, dtype=np.uint32)
    seen, words, below = np.zeros(_BATCH, dtype=np.uint8), on[: len(on) & -8].view(u64), table.ravel()
    updates = flips = u64(0)
    while start < stop:
        count = _deal(key, start, stop, bits, scales, draws, alternating)
        start += count
        if by_words:
            _count_in_order(words, scales, count, seen)
        for visit in range(count):
            scale = u64(scales[visit])
            if not free[scale]:
                continue
            row = u64(kinds[scale]) * u64(degree + 1) + u64(seen[visit])
            if is_torus:
                row += _on_torus(on, np.int64(scale), bits)
            elif not by_words:
                for bit in range(degree):
                    row += u64(on[scale ^ u64(1 << bit)])
            was = u64(on[scale])
            now = u64(draws[visit] < below[row + row + was])
            on[scale] = now
            updates += u64(1)
            flips += now ^ was
    return int(updates), int(flips)


@_compiled
def sweep_packed_cube(
    on: Bytes, free: Bytes, kinds: Words, table: Words, key: int, start: int, stop: int
) -> tuple[int, int]:
    """`sweep_by_table` on a cube of up to 18 bits, for runs long enough to repay packing it.

    The scales are a block of 64 by 64 by 64, kept three times over, with a word for each line along one
    axis. A scale's neighbours all lie on the three lines through it, so three masks count them.
    """
    bits, one, six, low = _count_bits(len(on) - 1), u64(1), u64(6), u64(63)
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
    scales, draws = np.empty(_BATCH, dtype=np.uint32), np.empty(_BATCH, dtype=np.uint32)
    below = table.ravel()
    updates = flips = u64(0)
    while start < stop:
        count = _deal(key, start, stop, bits, scales, draws, False)
        start += count
        for visit in range(count):
            scale = u64(scales[u64(visit)])
            x, y, z, is_free = scale & low, scale >> six & low, scale >> u64(12), u64(free[scale])
            across, down = xs[scale >> six], ys[z << six | x]
            seen = _count_bits(across & near[x]) + _count_bits(down & near[y])
            if bits > 12:
                seen += _count_bits(zs[y << six | x] & near[z])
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


@_inlined
def _count_neighbours(own: Any, others: Any, counts: Any) -> None:
    """For each scale of one colour, twice its On neighbours and then itself. A word holds eight scales."""
    for word in range(len(counts)):
        near = others[word] + _near_in_word(others[word])
        counts[word] = near + near + own[word]
    for bit in range(0, _count_bits(len(counts) - 1), 3):
        # Three at a time, since the store costs more than the loads. One that lies past the end adds nothing.
        first, last = u64(1 << bit), u64(len(counts) - 1)
        second, third = first << u64(1) & last, first << u64(2) & last
        has_second, has_third = u64(0) - u64(second != 0), u64(0) - u64(third != 0)
        for place in range(len(counts)):
            at = u64(place)
            near = others[at ^ first] + (others[at ^ second] & has_second) + (others[at ^ third] & has_third)
            counts[at] += near + near


@_inlined
def _update(
    own: Bytes, counts: Bytes, rows: Words, scales: Words, below: Words, limits: Words, luck: Any
) -> Any:
    """Two loops, since the first one's look-ups would keep the second from vector instructions."""
    for rank in range(len(own)):
        limits[rank] = below[u32(rows[rank] + counts[rank])]
    flips = u32(0)
    for rank in range(len(own)):
        now = np.uint8(np.int32(_draw(luck, scales[rank])) <= np.int32(limits[rank]))
        flips = u32(flips + u32(now ^ own[rank]))
        own[rank] = now
    return flips


@_compiled
def sweep_cube_by_colour(
    on: Bytes, free: Bytes, kinds: Words, table: Words, key: int, first: int, last: int
) -> int:
    """Whole alternating sweeps of a cube of 4 bits or more. Returns the flips.

    All of a scale's neighbours have the other colour, so the scales of one colour are updated together.
    """
    half, row = len(on) // 2, 2 * (_count_bits(len(on) - 1) + 1)
    # The highest draw that turns a scale On, or -1 if none does. The last row holds the fixed scales.
    below = np.concatenate((table.ravel(), np.arange(row).astype(u32) % u32(2) << u32(31))).astype(u32)
    below -= u32(1)
    scales, rows = np.empty((2, half), dtype=u32), np.empty((2, half), dtype=u32)
    words, counts = np.empty((2, half // 8), dtype=u64), np.empty(half // 8, dtype=u64)
    colours, each_count, limits = words.view(np.uint8), counts.view(np.uint8), np.empty(half, dtype=u32)
    for colour in range(2):
        for rank in range(half):
            scale = scales[colour, rank] = _of_colour(rank, colour)
            rows[colour, rank] = kinds[scale] * row if free[scale] else table.size
            colours[colour, rank] = on[scale]
    flips = 0
    for sweep in range(first, last):
        luck = _hash(key, 2 * sweep)
        for colour in range(2):
            _count_neighbours(words[colour], words[1 - colour], counts)
            flips += int(
                _update(colours[colour], each_count, rows[colour], scales[colour], below, limits, luck)
            )
    for colour in range(2):
        for rank in range(half):
            on[scales[colour, rank]] = colours[colour, rank]
    return flips


@_compiled
def take_census(members: Bytes, which: int, census: Census) -> None:
    """Count one set afresh."""
    words, by_length = census.words[which], census.by_length[which]
    if len(members) < 64:
        recount(members, which, np.arange(len(members)), census)
        return
    of_length = np.zeros(7, dtype=u64)  # within a word
    for place in range(64):
        of_length[_count_bits(place)] |= u64(1) << u64(place)
    eights, packed = members.view(u64), words.view(np.uint8)
    for place in range(len(packed)):
        packed[place] = eights[place] * u64(0x0102040810204080) >> u64(56)  # the low bit of each byte
    by_length[:] = 0
    for word in range(len(words)):
        if words[word]:
            for more in range(7):
                by_length[_count_bits(word) + more] += np.int64(_count_bits(words[word] & of_length[more]))


@_inlined
def _has(census: Census, which: Any, scale: int) -> Any:
    return np.int64(census.words[which, scale >> 6] >> u64(scale & 63) & u64(1))


@_inlined
def _count_flip(census: Census, which: Any, scale: int, is_in: Any) -> None:
    census.words[which, scale >> 6] ^= u64(1) << u64(scale & 63)
    census.by_length[which, _count_bits(scale)] += 1 if is_in else -1


@_compiled
def recount(members: Bytes, which: int, scales: Indices, census: Census) -> None:
    """Bring the count of one set up to date at these scales."""
    for scale in scales:
        if members[scale] != _has(census, which, scale):
            _count_flip(census, which, scale, members[scale])


@_inlined
def _other_modes(scale: int, which: Any, bits: int, census: Census) -> tuple[Any, Any]:
    """How many are in one set of the census, and how many in play."""
    notes, seen, in_play = scale | 1 << bits, 0, 0
    twice, later = notes << bits + 1 | notes, scale
    while later:
        mode = twice >> _count_bits(later ^ later - 1) & ((1 << bits) - 1)
        if mode == scale:  # a symmetric scale comes round early
            break
        seen, in_play = seen + _has(census, which, mode), in_play + _has(census, _SUBSPACE, mode)
        later &= later - 1
    return seen, in_play


@_inlined
def _interpolates(scale: int, track: int, links: Links, census: Census) -> bool:
    """Search the words that adding or dropping notes can reach, 64 scales at a time."""
    word, low, seen = scale >> 6, scale & 63, links.seen[track]
    for way in range(2):
        furthest = links.furthest[track, way]
        if furthest == 0:
            continue
        movable = word if way else ~word & (census.words.shape[1] - 1)
        moved = 0
        while True:
            distance = _count_bits(moved)
            if census.words[seen, word ^ moved] & links.reach[track, way, distance, low]:
                return True
            # The next subset of `movable`, leaping over those with too many notes.
            moved = ((moved | ~movable) + (moved & -moved if distance == furthest else 1)) & movable
            if moved == 0:
                break
    return False


@_inlined
def _neighbours(scale: int, rule: Any, which: Any, bits: int, census: Census) -> Any:
    """How many of a scale's neighbours are in one set of the census."""
    if rule == Rule.NOTES.value:
        count = 0
        for bit in range(bits):
            count += _has(census, which, scale ^ 1 << bit)
        return count
    if rule == Rule.TORUS.value:
        count, across = 0, bits - bits // 2
        for shift, width in ((0, across), (across, bits // 2)):
            if width > 0:
                count += _has(census, which, scale ^ 1 << shift)
            if width > 1:
                turn = _ring_turn(scale >> shift & ((1 << width) - 1), width)
                count += _has(census, which, scale ^ turn << shift)
        return count
    return census.by_length[which, _count_bits(scale)] - _has(census, which, scale)


@_inlined
def _shares(scale: int, track: int, bits: int, links: Links, census: Census) -> tuple[float, float]:
    """The shares favoured and penalised."""
    rule, value, seen = links.rule[track], links.value[track], links.seen[track]
    if rule == Rule.INTERPOLATION.value:
        holds = _interpolates(scale, track, links, census)
        return (1.0, 0.0) if holds else (0.0, 1.0)
    if rule in (Rule.NOTES.value, Rule.TORUS.value, Rule.LENGTH_CLIQUE.value):
        others = _neighbours(scale, rule, seen, bits, census)
        degree = _neighbours(scale, rule, _SUBSPACE, bits, census)
    else:
        others, degree = _other_modes(scale, seen, bits, census)
    if rule == Rule.MODES_EQUAL.value:
        holds = degree + 1 == value
    elif rule == Rule.MODES_UNEQUAL.value:
        holds = degree + 1 != value
    elif rule == Rule.MODES_AT_MOST.value:
        holds = others < value
    elif rule == Rule.MODES_AT_LEAST.value:
        if seen == _ON:
            return (0.0, 1.0) if degree + 1 < value else (1.0 if others < value else 0.0, 0.0)
        holds = others >= value
    elif degree == 0:
        return 0.0, 0.0
    else:
        return others / degree, 1.0 - others / degree
    return (1.0, 0.0) if holds else (0.0, 1.0)


@_compiled
def count_favoured(scales: Indices, bits: int, links: Links, census: Census) -> int:
    """How many of these scales the first track favours more than it penalises."""
    count = 0
    for scale in scales:
        plus, minus = _shares(scale, 0, bits, links, census)
        count += plus > minus
    return count


@_inlined
def _field(scale: int, kind: Any, bits: int, layers: Layers, links: Links, census: Census) -> float:
    field, track, band = 0.0, 0, _count_bits(scale)
    for layer in range(len(layers.beta)):
        least, total = layers.least[layer, kind], layers.total[layer, kind]
        while track < layers.links_end[layer]:
            plus, minus = _shares(scale, track, bits, links, census)
            pull = links.favor[track, band] * plus - links.penalize[track, band] * minus
            if links.additive[track]:
                total += pull
            else:
                least = min(least, pull)
            track += 1
        field += layers.beta[layer] * min(least, total)
    return field


@_compiled
def sweep_any(
    on: Bytes,
    free: Bytes,
    kinds: Words,
    layers: Layers,
    links: Links,
    census: Census,
    metropolis: bool,
    alternating: bool,
    key: int,
    start: int,
    stop: int,
) -> tuple[int, int]:
    """Visits under any blend. Keeps the census of the On set up to date."""
    bits = _count_bits(len(on) - 1)
    scales, draws = np.empty(_BATCH, dtype=np.uint32), np.empty(_BATCH, dtype=np.uint32)
    updates = flips = 0
    while start < stop:
        count = _deal(key, start, stop, bits, scales, draws, alternating)
        start += count
        for visit in range(count):
            scale: Any = np.int64(scales[visit])
            if not free[scale]:
                continue
            updates += 1
            field = _field(scale, kinds[scale], bits, layers, links, census)
            now = draws[visit] < _threshold(field, on[scale], metropolis)
            if now != on[scale]:
                flips += 1
                on[scale] = now
                _count_flip(census, _ON, scale, now)
    return updates, flips


@_compiled
def fields_at(
    scales: Indices, kinds: Words, bits: int, layers: Layers, links: Links, census: Census
) -> Floats:
    """`kinds` has an entry for each of these scales."""
    fields = np.empty(len(scales))
    for place, scale in enumerate(scales):
        fields[place] = _field(scale, kinds[place], bits, layers, links, census)
    return fields
