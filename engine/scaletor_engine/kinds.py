"""Sorts the scales into the few kinds that single-site tracks can tell apart.

Two scales of one length that meet the same conditions are of one kind. A fader then changes a short
table, however many scales there are, and only a new condition calls for a new sorting.
"""

from collections.abc import Set
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from .mix import Blend, Mix
from .space import Indices, Mask, Space, Words
from .tracks import SingleSiteTrack

_KEPT = 4
_MOST_NUMBERS = 1 << 12  # that kinds may take up before those with no scale are dropped


class Kinds(NamedTuple):
    of_scale: Words
    bands: Indices  # by kind: its length less one
    holds: dict[SingleSiteTrack, Mask]  # by condition, then by kind


# The latest first. Each tuple is replaced whole, so one thread can sort while another sweeps.
_sorted: WeakKeyDictionary[Space, tuple[Kinds, ...]] = WeakKeyDictionary()


@lru_cache(maxsize=256)
def condition_of(track: SingleSiteTrack) -> SingleSiteTrack:
    """The track with its faders at rest, so that moving one finds the same kinds."""
    return replace(track, volume=1, favor=1, penalize=1, eq=(), additive=False)


def conditions_of(mix: Mix | Blend) -> frozenset[SingleSiteTrack]:
    tracks = mix.tracks if isinstance(mix, Mix) else (track for _, part in mix.parts for track in part.tracks)
    return frozenset(condition_of(track) for track in tracks if isinstance(track, SingleSiteTrack))


def sorted_already(space: Space, conditions: Set[SingleSiteTrack]) -> Kinds | None:
    """Kinds that tell more apart serve as well."""
    return next((kinds for kinds in _sorted.get(space, ()) if conditions <= kinds.holds.keys()), None)


def kinds_for(space: Space, conditions: Set[SingleSiteTrack]) -> Kinds:
    """The last few are kept, for as long as the tuning's other tables are, unless a later one serves."""
    kinds = sorted_already(space, conditions) or _sort(space, conditions)
    others = (other for other in _sorted.get(space, ()) if not other.holds.keys() <= kinds.holds.keys())
    _sorted[space] = (kinds, *others)[:_KEPT]
    return kinds


def _sort(space: Space, conditions: Set[SingleSiteTrack]) -> Kinds:
    of_scale = np.subtract(space.lengths, 1, dtype=np.uint32)
    kinds = Kinds(of_scale, np.arange(space.divisions), {})
    for condition in conditions:
        if len(kinds.bands) > _MOST_NUMBERS:
            kinds = _without_empty(kinds)
        of_scale <<= 1
        of_scale |= condition.holds(space)
        holds = {earlier: held.repeat(2) for earlier, held in kinds.holds.items()}
        holds[condition] = np.tile([False, True], len(kinds.bands))
        kinds = Kinds(of_scale, kinds.bands.repeat(2), holds)
    return _without_empty(kinds)


def _without_empty(kinds: Kinds) -> Kinds:
    """`of_scale` is numbered afresh in place, a piece at a time to spare memory."""
    pieces = np.array_split(kinds.of_scale, 1 + (len(kinds.of_scale) >> 16))
    occupied = np.zeros(len(kinds.bands), dtype=np.bool_)
    for piece in pieces:
        occupied[piece.astype(np.intp)] = True
    numbers = (np.cumsum(occupied) - 1).astype(np.uint32)
    for piece in pieces:
        piece[:] = numbers.take(piece)
    holds = {condition: held[occupied] for condition, held in kinds.holds.items()}
    return Kinds(kinds.of_scale, kinds.bands[occupied], holds)
