"""Whom a part is written for."""

import re
from collections.abc import Collection
from statistics import median
from typing import NamedTuple, Self

from ...errors import UserError, quote
from ...theory.clefs import CLEFS
from ...theory.notes import accidental, pitch_class, read_note, with_signs, without_signs
from ...theory.tonality import PARTS

_NOTE = r"([a-g][b#]?)([0-9])"
_LOWEST_IN_TREBLE = 55  # of the middle of a voice


class Player(NamedTuple):
    part: str
    clef: str
    low: int  # as they are written
    high: int

    @classmethod
    def of(
        cls,
        part: str = "C",
        clef: str | None = None,
        reach: tuple[int, int] | None = None,
        pitches: Collection[float] = (),
    ) -> Self:
        """Transposing instruments read the treble clef, however low they sound."""
        is_low = part == "C" and pitches and median(pitches) < _LOWEST_IN_TREBLE
        clef = clef or ("bass" if is_low else "treble")
        return cls(part, clef, *(reach or CLEFS[clef].reach))

    @property
    def semitones(self) -> int:
        return PARTS[self.part]

    def name(self, voice: str | None = None) -> str:
        return f"{(voice or 'part').title()} in {with_signs(self.part)}"

    def octaves_for(self, pitches: Collection[float]) -> int:
        """By how many a whole voice is best moved, so that few of its notes must be moved alone."""

        def misfit(octaves: int) -> tuple[int, int]:
            shift = self.semitones + 12 * octaves
            return sum(not self.low <= pitch + shift <= self.high for pitch in pitches), abs(octaves)

        return min(range(-6, 7), key=misfit)

    def written(self, pitch: float, octaves: int) -> float:
        pitch += self.semitones + 12 * octaves
        while pitch < self.low:
            pitch += 12
        while pitch > self.high:
            pitch -= 12
        return round(pitch, 6)


def read_range(text: str) -> tuple[int, int]:
    found = re.fullmatch(rf"\s*{_NOTE}\s*(?:-|–|to)\s*{_NOTE}\s*", without_signs(text).lower())
    if not found:
        raise UserError(f"{quote(text)} is not a range; give its lowest and highest note, as in Bb3-F6")
    low, high = (_pitch(found[place], int(found[place + 1])) for place in (1, 3))
    if high - low < 12:
        raise UserError(f"{quote(text)} cannot hold every note; give an octave or more, as in Bb3-F6")
    return low, high


def _pitch(name: str, octave: int) -> int:
    return 12 * (octave + 1) + pitch_class(read_note(name[0])) + accidental(read_note(name))
