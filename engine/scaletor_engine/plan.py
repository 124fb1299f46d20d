"""Turns a blend of mixes into the tables that the compiled sweeps read.

Single-site tracks cannot tell apart two scales of one length that meet the same conditions, so the
scales fall into a few *kinds*. A fader then changes a short table, however many scales there are.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import NamedTuple
from weakref import WeakKeyDictionary, proxy

import numpy as np
from numpy.typing import NDArray

from .mix import Blend
from .space import Mask, Space
from .tables import Floats, Layers, Links, Rule
from .tracks import Coupling, Interpolation, Modes, SingleSiteTrack, Track

_MODE_RULES = {
    "<": (Rule.MODES_AT_MOST, -1),
    "<=": (Rule.MODES_AT_MOST, 0),
    "=": (Rule.MODES_EQUAL, 0),
    "!=": (Rule.MODES_UNEQUAL, 0),
    ">=": (Rule.MODES_AT_LEAST, 0),
    ">": (Rule.MODES_AT_LEAST, 1),
}
_NETWORK_RULES = {
    "notes": Rule.NOTES,
    "torus": Rule.TORUS,
    "modes": Rule.MODE_CLIQUE,
    "length": Rule.LENGTH_CLIQUE,
}


class Kinds(NamedTuple):
    of_scale: NDArray[np.uint32]
    bands: NDArray[np.intp]  # by kind: its length less one
    holds: dict[SingleSiteTrack, Mask]  # by condition, then by kind


_SORTERS: WeakKeyDictionary[Space, Callable[[tuple[SingleSiteTrack, ...]], Kinds]] = WeakKeyDictionary()


class Plan:
    """One blend, ready to run in one tuning."""

    def __init__(self, space: Space, blend: Blend) -> None:
        self._space = space
        self._parts = [(weight, mix) for weight, mix in blend.parts if mix.tracks]
        self.metropolis = blend.parts[-1][1].dynamics == "metropolis"
        tracks = [(track, mix.magnetic) for _, mix in self._parts for track in mix.tracks]
        self._linked = [pair for pair in tracks if not isinstance(pair[0], SingleSiteTrack)]
        self.alternating = blend.parts[-1][1].order == "alternating" and all(
            magnetic or (isinstance(track, Coupling) and track.network in ("notes", "torus"))
            for track, magnetic in self._linked
        )
        conditions = (_condition(track) for track, _ in tracks if isinstance(track, SingleSiteTrack))
        self.kinds = _kinds(space, tuple(conditions))

    @property
    def is_single_site(self) -> bool:
        return not self._linked

    @cached_property
    def is_cube(self) -> bool:
        """Whether all that a scale sees of the others is how many of those a note away are On."""
        match self._parts, self._linked:
            case [_], [(Coupling(network="notes"), False)]:
                return True
        return False

    @cached_property
    def links(self) -> Links:
        return link_tracks(self._space, self._linked)

    @cached_property
    def layers(self) -> Layers:
        shape = len(self._parts), len(self.kinds.bands)
        least, total = np.full(shape, np.inf), np.zeros(shape)
        linked = np.zeros(len(self._parts), dtype=np.int64)
        for layer, (_, mix) in enumerate(self._parts):
            if not any(track.additive for track in mix.tracks):
                total[layer] = np.inf
            for track in mix.tracks:
                if not isinstance(track, SingleSiteTrack):
                    linked[layer] += 1
                    continue
                pull = np.where(self.kinds.holds[_condition(track)], track.favor, -track.penalize)
                pull = pull * _gains(self._space, track)[self.kinds.bands]
                if track.additive:
                    total[layer] += pull
                else:
                    np.minimum(least[layer], pull, out=least[layer])
        beta = np.array([weight * mix.beta for weight, mix in self._parts], dtype=np.float64)
        return Layers(beta, least, total, np.cumsum(linked))

    def fields(self) -> Floats:
        """`beta * h` by kind for a single-site plan; by kind, then On neighbours, for the cube."""
        beta, least, total, _ = self.layers
        if self.is_single_site:
            return np.ravel((beta[:, None] * np.minimum(least, total)).sum(axis=0))
        share = np.linspace(0, 1, self._space.bits + 1)
        favor, penalize = (row[0, self.kinds.bands, None] for row in (self.links.favor, self.links.penalize))
        pull = favor * share - penalize * (1 - share)
        if self.links.additive[0]:
            field = np.minimum(least.T, total.T + pull)
        else:
            field = np.minimum(np.minimum(least, total).T, pull)
        return np.ravel(beta[0] * field)


def link_tracks(space: Space, tracks: Sequence[tuple[Track, bool]]) -> Links:
    """The rows for tracks that look at other scales, each with whether its mix is magnetic."""
    count = len(tracks)
    links = Links(
        rule=np.zeros(count, dtype=np.int64),
        value=np.zeros(count, dtype=np.int64),
        seen=np.array([magnetic for _, magnetic in tracks], dtype=np.int64),
        additive=np.array([track.additive for track, _ in tracks], dtype=np.bool_),
        favor=np.array([track.favor * _gains(space, track) for track, _ in tracks]),
        penalize=np.array([track.penalize * _gains(space, track) for track, _ in tracks]),
        reach=np.zeros((count, 2, space.divisions, 64), dtype=np.uint64),
        furthest=np.zeros((count, 2), dtype=np.int64),
    )
    for row, (track, _) in enumerate(tracks):
        match track:
            case Modes():
                links.rule[row], shift = _MODE_RULES[track.relation]
                links.value[row] = track.value + shift
            case Coupling():
                links.rule[row] = _NETWORK_RULES[track.network]
            case Interpolation():
                links.rule[row] = Rule.INTERPOLATION
                for way, counts in enumerate((track.add, track.drop)):
                    links.reach[row, way] = _reach(frozenset(counts), bool(way), space.divisions)
                    links.furthest[row, way] = max(counts, default=0)
            case _:
                raise TypeError(f"{type(track).__name__} is not a kind of track that the chain knows")
    return links


def _gains(space: Space, track: Track) -> Floats:
    if len(track.eq) not in (0, space.divisions):
        raise ValueError(f"eq has {len(track.eq)} bands; give one for each length, {space.divisions} in all")
    return track.volume * np.array(track.eq or [1] * space.divisions, dtype=np.float64)


@lru_cache(maxsize=256)
def _condition(track: SingleSiteTrack) -> SingleSiteTrack:
    """The track with its faders at rest, so that moving one finds the same kinds."""
    return replace(track, volume=1, favor=1, penalize=1, eq=(), additive=False)


def _kinds(space: Space, conditions: tuple[SingleSiteTrack, ...]) -> Kinds:
    """The last few are kept, for as long as the tuning's other tables are."""
    if space not in _SORTERS:
        _SORTERS[space] = lru_cache(maxsize=4)(partial(_sort_into_kinds, proxy(space)))
    return _SORTERS[space](conditions)


def _sort_into_kinds(space: Space, conditions: tuple[SingleSiteTrack, ...]) -> Kinds:
    of_scale = space.lengths.astype(np.uint32) - np.uint32(1)
    bands = np.arange(space.divisions)
    holds: dict[SingleSiteTrack, Mask] = {}
    for condition in dict.fromkeys(conditions):
        halves = of_scale << 1 | condition.holds(space)
        occupied = np.zeros(2 * len(bands), dtype=np.bool_)
        occupied[halves] = True
        kept = np.flatnonzero(occupied)
        of_scale = (np.cumsum(occupied) - 1).astype(np.uint32)[halves]
        bands = bands[kept >> 1]
        holds = {earlier: held[kept >> 1] for earlier, held in holds.items()} | {condition: kept & 1 == 1}
    return Kinds(of_scale, bands, holds)


@lru_cache(maxsize=16)
def _reach(counts: frozenset[int], dropping: bool, divisions: int) -> NDArray[np.uint64]:
    """Which of a word's 64 scales are in reach, by notes changed to get to the word and by place in it."""
    start, end = np.arange(64)[:, None], np.arange(64)
    nested = start & end == (end if dropping else start)
    changed = np.arange(divisions)[:, None, None] + np.bitwise_count(start ^ end)
    within = nested & np.isin(changed, list(counts))
    return np.packbits(within, axis=-1, bitorder="little").view("<u8")[..., 0]
