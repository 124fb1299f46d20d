"""What the tracks of the field of rhythms look for. The engine takes a rhythm for a scale, gaps for steps."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from scaletor_engine import Interval, SingleSiteTrack
from scaletor_engine.space import Indices, Mask, Space
from scaletor_engine.tables import Floats
from scaletor_engine.tracks import RELATIONS, Relation

from .grid import Grid
from .style import DrumPart, Style, fill_of, parts_of

_LEEWAY = 7.5  # in nats, beyond a part's usual surprise: enough for one stroke that it never plays


@dataclass(frozen=True)
class Gap(Interval):
    """A cycle may be shorter than the gap."""

    def holds(self, space: Space) -> Mask:
        return RELATIONS[self.relation](space.step_counts(self.step), self.value)


@dataclass(frozen=True)
class Backbone(SingleSiteTrack):
    """Favours the rhythms that some drum of the style might well play, wherever it enters."""

    style: Style
    grid: Grid

    def holds(self, space: Space) -> Mask:
        return _backbone(self.style, self.grid)[space.indices]


@dataclass(frozen=True)
class Syncopation(SingleSiteTrack):
    """Counts the strokes that come off the beat and are held over a stronger pulse."""

    grid: Grid
    relation: Relation = ">="
    value: int = 1

    def holds(self, space: Space) -> Mask:
        return RELATIONS[self.relation](_syncopations(self.grid)[space.indices], self.value)


@dataclass(frozen=True)
class Evenness(SingleSiteTrack):
    """Counts the whole pulses by which strokes stray from equal spacing. Euclidean rhythms have none."""

    relation: Relation = "<="
    value: int = 0

    def holds(self, space: Space) -> Mask:
        return RELATIONS[self.relation](_strays(space.divisions)[space.indices], self.value)


@dataclass(frozen=True)
class LikeScales(SingleSiteTrack):
    """Favours the rhythms within so many strokes of one of these scales, its octave spread over the cycle."""

    scales: tuple[int, ...]
    tuning: int
    within: int = 0

    def holds(self, space: Space) -> Mask:
        pulses, scales = space.divisions, np.array(self.scales, dtype=np.intp)
        rhythms = np.zeros_like(scales)
        for note in range(1, self.tuning):
            if pulse := int(note * pulses / self.tuning + 0.5) % pulses:
                rhythms |= (scales >> self.tuning - 1 - note & 1) << pulses - 1 - pulse
        like = np.zeros(1 << space.bits, dtype=np.bool_)
        like[rhythms] = True
        for _ in range(self.within):
            like[np.flatnonzero(like)[:, None] ^ 1 << np.arange(space.bits)] = True
        return like[space.indices]


def sums_over_strokes(weights: Sequence[float], entry: int) -> Floats:
    """For each rhythm, the sum of the weights of the pulses that it strikes if it enters on that one."""
    sums = np.full(1, weights[entry], dtype=np.float64)
    for pulse in range(entry - 1, entry - len(weights), -1):
        sums = np.concatenate([sums, sums + weights[pulse]])
    return sums


@lru_cache(maxsize=32)
def _backbone(style: Style, grid: Grid) -> Mask:
    found = np.zeros(1 << grid.pulses - 1, dtype=np.bool_)
    for part in (*parts_of(style, grid), fill_of(grid)):
        odds = np.array(part.odds)
        least = odds.clip(0).sum() - (np.abs(odds) / (1 + np.exp(np.abs(odds)))).sum() - _LEEWAY
        for entry in _likely_entries(part, grid):
            found |= sums_over_strokes(part.odds, entry) >= least + _LEEWAY * 0.4 * (part is fill_of(grid))
    return found


def _likely_entries(part: DrumPart, grid: Grid) -> list[int]:
    """The first two beats that it may strike or, if there are none, its likeliest pulse."""
    beats = [pulse for pulse, depth in enumerate(grid.depths) if not depth and part.odds[pulse] > -1]
    return beats[:2] or [int(np.argmax(part.odds))]


def _strokes(pulses: int) -> list[Mask]:
    """For each pulse, which rhythms strike it."""
    rhythms = np.arange(1 << pulses - 1, 1 << pulses, dtype=np.uint16)
    return [rhythms & 1 << pulses - 1 - pulse > 0 for pulse in range(pulses)]


@lru_cache(maxsize=16)
def _syncopations(grid: Grid) -> Indices:
    strokes, depths = _strokes(grid.pulses), (*grid.depths, 0)
    counts = np.zeros(len(strokes[0]), dtype=np.uint8)
    for pulse in (pulse for pulse in range(grid.pulses) if depths[pulse]):
        stronger = next(later for later in range(pulse + 1, len(depths)) if depths[later] < depths[pulse])
        if stronger < grid.pulses:
            counts += strokes[pulse] & ~np.any(strokes[pulse + 1 : stronger + 1], axis=0)
    return counts.astype(np.intp)


@lru_cache(maxsize=16)
def _strays(pulses: int) -> Indices:
    strokes = _strokes(pulses)
    count = np.sum(strokes, axis=0, dtype=np.int16)
    before, earliest, latest = (np.zeros_like(count) for _ in range(3))
    for pulse, struck in enumerate(strokes):
        late = (pulse * count - before * pulses) * struck  # in pulses, times the number of strokes
        earliest, latest, before = np.minimum(earliest, late), np.maximum(latest, late), before + struck
    strays: Indices = ((latest - earliest) // count).astype(np.intp)
    return strays
