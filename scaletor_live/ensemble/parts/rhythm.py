"""Turns notes as they were played into chords and rests that can be written, with ties between them."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ...theory.metre import accents
from .piece import PartBar
from .transcript import Note

_GRIDS = {
    1: 0.0,
    2: 0.005,
    4: 0.03,
    3: 0.03,
    6: 0.07,
    8: 0.09,
}  # parts of a beat, and how much each is shunned
_WRITABLE = 6, 4, 3, 2, 1  # parts that one note can last


class Pitch(NamedTuple):
    pitch: float
    is_tied_back: bool
    is_tied_on: bool


class WrittenValue(NamedTuple):
    """A chord or, with no pitches, a rest. Times are in beats."""

    start: Fraction
    beats: Fraction
    pitches: tuple[Pitch, ...]
    is_triplet: bool = False


class Rhythm:
    """Each beat takes the plainest grid that its notes fit. A note is cut wherever another starts or ends."""

    def __init__(self, notes: Sequence[Note]) -> None:
        onsets = defaultdict(set)
        for note in notes:
            onsets[math.floor(note.start)].add(note.start % 1)
        self._grids = {beat: _plainest(places) for beat, places in onsets.items()}
        ends: dict[tuple[Fraction, float], Fraction] = {}
        last_start: dict[float, Fraction] = {}
        for note in notes:
            start = self._snapped(note.start, round)
            if (before := last_start.get(note.pitch, start)) < start:
                ends[before, note.pitch] = min(ends[before, note.pitch], start)
            # A note is let go a little before its time, so its end is rounded up.
            shortest = start + Fraction(1, self._grid(math.floor(start)))
            ends[start, note.pitch], last_start[note.pitch] = (
                max(shortest, self._snapped(note.end - 0.03, math.ceil)),
                start,
            )
        self._by_beat = defaultdict(list)
        for (start, pitch), end in ends.items():
            for beat in range(math.floor(start), math.ceil(end)):
                self._by_beat[beat].append((start, end, pitch))
        self._edges = sorted({edge for (start, _), end in ends.items() for edge in (start, end)})

    def strokes(self, bar: PartBar, cuts: Collection[int]) -> Iterator[WrittenValue]:
        """No stroke lasts across one of the `cuts`, since something else is written there."""
        end = bar.start + bar.metre.beats
        edges = self._edges[bisect_left(self._edges, bar.start) : bisect_right(self._edges, end)]
        groups = [bar.start + beat for beat in accents(bar.groups)] if bar.metre.unit == 8 else []
        for start, stop in pairwise(sorted({*map(Fraction, (bar.start, end, *cuts, *groups)), *edges})):
            sounding = sorted(
                (n for n in self._by_beat[math.floor(start)] if n[0] <= start < n[1]), key=lambda n: n[2]
            )
            while start < stop:
                beats = self._longest(start, stop)
                pitches = tuple(
                    Pitch(pitch, began < start, ends > start + beats) for began, ends, pitch in sounding
                )
                yield WrittenValue(
                    start, beats, pitches, beats < 1 and self._grid(math.floor(start)) % 3 == 0
                )
                start += beats

    def _grid(self, beat: int) -> int:
        grid = self._grids.get(beat, 1)
        return 2 if grid == 1 else grid

    def _snapped(self, time: float, rounding: Callable[[float], int]) -> Fraction:
        beat = math.floor(time)
        return beat + Fraction(rounding((time - beat) * self._grid(beat)), self._grid(beat))

    def _longest(self, start: Fraction, stop: Fraction) -> Fraction:
        """Only a stroke that starts on a beat goes on past the next."""
        if start.denominator == 1 and stop - start >= 1:
            return Fraction(min(4, math.floor(stop - start)))
        grid = self._grid(math.floor(start))
        parts = (min(stop, Fraction(math.floor(start) + 1)) - start) * grid
        return Fraction(next(length for length in _WRITABLE if length <= parts), grid)


def _plainest(places: set[float]) -> int:
    def cost(grid: int) -> float:
        return _GRIDS[grid] + sum(abs(place - round(place * grid) / grid) for place in places)

    return min(_GRIDS, key=cost)
