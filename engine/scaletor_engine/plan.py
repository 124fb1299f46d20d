"""Turns a blend of mixes into the tables that the compiled sweeps read."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from .kinds import condition_of, conditions_of, kinds_for
from .mix import Blend, Mix
from .space import Space
from .tables import Floats, Layers, Links, Network, Rule
from .tracks import Coupling, Interpolation, Modes, SingleSiteTrack, Track

Parts = Sequence[tuple[float, Mix]]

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
_LEAST_TORUS_BITS = 4  # with fewer, a scale has fewer than four neighbours


class Plan:
    """One blend, ready to run in one tuning."""

    def __init__(self, space: Space, mix: Mix | Blend) -> None:
        self._space, parts = space, _parts_of(mix)
        self._outline = _outline_of(parts)
        self._parts = [(weight, mix) for weight, mix in parts if mix.tracks]
        self.metropolis = parts[-1][1].dynamics == "metropolis"
        tracks = [(track, mix.magnetic) for _, mix in self._parts for track in mix.tracks]
        self._linked = [pair for pair in tracks if not isinstance(pair[0], SingleSiteTrack)]
        self.alternating = parts[-1][1].order == "alternating" and all(
            magnetic or (isinstance(track, Coupling) and track.network in ("notes", "torus"))
            for track, magnetic in self._linked
        )
        self.kinds = kinds_for(space, conditions_of(mix))
        self.is_single_site = not self._linked

    def adopt(self, mix: Mix | Blend) -> bool:
        """Become the plan of a blend that differs only in its weights and betas. False if it differs more.

        An anneal or a crossfade makes such a blend at every step.
        """
        parts = _parts_of(mix)
        if _outline_of(parts) != self._outline:
            return False
        self._parts = [(weight, mix) for weight, mix in parts if mix.tracks]
        self.layers.beta[:] = self._betas()
        return True

    @cached_property
    def network(self) -> Network:
        """The cube or the torus, if a scale sees no more than how many neighbours are On there."""
        match self._parts, self._linked:
            case [_], [(Coupling(network="notes"), False)]:
                return Network.CUBE
            case [_], [(Coupling(network="torus"), False)] if self._space.bits >= _LEAST_TORUS_BITS:
                return Network.TORUS
        return Network.NONE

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
                pull = np.where(self.kinds.holds[condition_of(track)], track.favor, -track.penalize)
                pull = pull * _gains(self._space, track)[self.kinds.bands]
                if track.additive:
                    total[layer] += pull
                else:
                    np.minimum(least[layer], pull, out=least[layer])
        return Layers(np.array(self._betas(), dtype=np.float64), least, total, np.cumsum(linked))

    def pulls(self) -> Floats:
        """By kind for a single-site plan; by kind, then On neighbours, on a `network`."""
        pulls: Floats = (self.layers.beta[:, None] * self._fields).sum(axis=0)
        return pulls

    def _betas(self) -> list[float]:
        return [weight * mix.beta for weight, mix in self._parts]

    @cached_property
    def _fields(self) -> Floats:
        """A row of h for each mix."""
        _, least, total, _ = self.layers
        if self.is_single_site:
            return np.asarray(np.minimum(least, total))
        share = np.linspace(0, 1, (self._space.bits if self.network is Network.CUBE else 4) + 1)
        favor, penalize = (row[0, self.kinds.bands, None] for row in (self.links.favor, self.links.penalize))
        strength = favor * share - penalize * (1 - share)
        if self.links.additive[0]:
            h = np.minimum(least.T, total.T + strength)
        else:
            h = np.minimum(np.minimum(least, total).T, strength)
        return np.reshape(h, (1, -1))


def _parts_of(mix: Mix | Blend) -> Parts:
    return mix.parts if isinstance(mix, Blend) else [(1.0, mix)]


def _outline_of(parts: Parts) -> list[object]:
    return [(mix.tracks, mix.dynamics, mix.magnetic, mix.order) for _, mix in parts]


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


@lru_cache(maxsize=16)
def _reach(counts: frozenset[int], dropping: bool, divisions: int) -> NDArray[np.uint64]:
    """Which of a word's 64 scales are in reach, by notes changed to get to the word and by place in it."""
    start, end = np.arange(64)[:, None], np.arange(64)
    nested = start & end == (end if dropping else start)
    changed = np.arange(divisions)[:, None, None] + np.bitwise_count(start ^ end)
    within = nested & np.isin(changed, list(counts))
    return np.packbits(within, axis=-1, bitorder="little").view("<u8")[..., 0]
