"""A scale's pull under tracks that look at other scales, and the sweep that works it out at every visit."""

from typing import Any

import numpy as np

from ..space import Indices, Words
from ..tables import ON, SUBSPACE, Bytes, Census, Floats, Layers, Links, Rule
from .census import count_flip, has
from .compiling import compiled, count_bits, inlined
from .draws import BATCH, deal, threshold_for
from .lanes import address, on_stack
from .torus import ring_turn


@inlined
def _other_modes(scale: int, which: Any, bits: int, census: Census) -> tuple[Any, Any]:
    """How many are in one set of the census, and how many in play."""
    notes, seen, in_play = scale | 1 << bits, 0, 0
    twice, later = notes << bits + 1 | notes, scale
    while later:
        mode = twice >> count_bits(later ^ later - 1) & ((1 << bits) - 1)
        if mode == scale:  # a symmetric scale comes round early
            break
        seen, in_play = seen + has(census, which, mode), in_play + has(census, np.int64(SUBSPACE), mode)
        later &= later - 1
    return seen, in_play


@inlined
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
            distance = count_bits(moved)
            if census.words[seen, word ^ moved] & links.reach[track, way, distance, low]:
                return True
            # The next subset of `movable`, leaping over those with too many notes.
            moved = ((moved | ~movable) + (moved & -moved if distance == furthest else 1)) & movable
            if moved == 0:
                break
    return False


@inlined
def _neighbours(scale: int, rule: Any, which: Any, bits: int, census: Census) -> Any:
    """How many of a scale's neighbours are in one set of the census."""
    if rule == Rule.NOTES.value:
        count = 0
        for bit in range(bits):
            count += has(census, which, scale ^ 1 << bit)
        return count
    if rule == Rule.TORUS.value:
        count, across = 0, bits - bits // 2
        for shift, width in ((0, across), (across, bits // 2)):
            if width > 0:
                count += has(census, which, scale ^ 1 << shift)
            if width > 1:
                turn = ring_turn(scale >> shift & ((1 << width) - 1), width)
                count += has(census, which, scale ^ turn << shift)
        return count
    return census.by_length[which, count_bits(scale)] - has(census, which, scale)


@inlined
def _shares(scale: int, track: int, bits: int, links: Links, census: Census) -> tuple[float, float]:
    """The shares favoured and penalised."""
    rule, value, seen = links.rule[track], links.value[track], links.seen[track]
    if rule == Rule.INTERPOLATION.value:
        holds = _interpolates(scale, track, links, census)
        return (1.0, 0.0) if holds else (0.0, 1.0)
    if rule in (Rule.NOTES.value, Rule.TORUS.value, Rule.LENGTH_CLIQUE.value):
        others = _neighbours(scale, rule, seen, bits, census)
        degree = _neighbours(scale, rule, np.int64(SUBSPACE), bits, census)
    else:
        others, degree = _other_modes(scale, seen, bits, census)
    if rule == Rule.MODES_EQUAL.value:
        holds = degree + 1 == value
    elif rule == Rule.MODES_UNEQUAL.value:
        holds = degree + 1 != value
    elif rule == Rule.MODES_AT_MOST.value:
        holds = others < value
    elif rule == Rule.MODES_AT_LEAST.value:
        if seen == ON:
            return (0.0, 1.0) if degree + 1 < value else (1.0 if others < value else 0.0, 0.0)
        holds = others >= value
    elif degree == 0:
        return 0.0, 0.0
    else:
        return others / degree, 1.0 - others / degree
    return (1.0, 0.0) if holds else (0.0, 1.0)


@inlined
def _pull(scale: int, kind: Any, bits: int, layers: Layers, links: Links, census: Census) -> float:
    pull, band = 0.0, count_bits(scale)
    track: Any = np.int64(0)
    for layer in range(len(layers.beta)):
        least, total = layers.least[layer, kind], layers.total[layer, kind]
        while track < layers.links_end[layer]:
            plus, minus = _shares(scale, track, bits, links, census)
            strength = links.favor[track, band] * plus - links.penalize[track, band] * minus
            if links.additive[track]:
                total += strength
            else:
                least = min(least, strength)
            track += 1
        pull += layers.beta[layer] * min(least, total)
    return pull


@compiled
def sweep_any(
    on: Bytes,
    free: Bytes,
    kinds: Words,
    records: tuple[Any, Any, Any],
    metropolis: bool,
    alternating: bool,
    key: int,
    start: int,
    stop: int,
) -> tuple[int, int]:
    """Visits under any blend. Keeps the census of the On set up to date.

    `records` has the `Layers`, `Links` and `Census` as plain tuples, which numba takes in far sooner.
    """
    layers, links, census = Layers(*records[0]), Links(*records[1]), Census(*records[2])
    bits = count_bits(len(on) - 1)
    scales, draws = on_stack(np.uint32, BATCH), on_stack(np.uint32, BATCH)
    updates = flips = 0
    while start < stop:
        start, count = deal(key, start, stop, bits, alternating, address(free), np.False_, scales, draws)
        updates += count
        for visit in range(count):
            scale: Any = np.int64(scales[visit])
            pull = _pull(scale, kinds[scale], bits, layers, links, census)
            now = draws[visit] < threshold_for(pull, on[scale], metropolis)
            if now != on[scale]:
                flips += 1
                on[scale] = now
                count_flip(census, np.int64(ON), scale, np.uint8(now))
    return updates, flips


@compiled
def pulls_at(
    scales: Indices, kinds: Words, bits: int, layers: Layers, links: Links, census: Census
) -> Floats:
    """`kinds` has an entry for each of these scales."""
    pulls = np.empty(len(scales))
    for place, scale in enumerate(scales):
        pulls[place] = _pull(scale, kinds[place], bits, layers, links, census)
    return pulls
