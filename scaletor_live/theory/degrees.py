"""Degrees of a scale, such as ♭3 and ♯4, which are counted from the major scale."""

from typing import NamedTuple, Self

from scaletor_engine import Scale

MAJOR = 0, 2, 4, 5, 7, 9, 11
_FIFTHS = 0, 2, 4, -1, 1, 3, 5
# Movable do: each degree when it is flat, natural and sharp.
_SYLLABLES = "de do di", "ra re ri", "me mi mis", "fe fa fi", "se sol si", "le la li", "te ti tis"
_USUAL = (1, 0), (2, -1), (2, 0), (3, -1), (3, 0), (4, 0), (4, 1), (5, 0), (6, -1), (6, 0), (7, -1), (7, 0)


class Degree(NamedTuple):
    number: int  # from 1 to 7
    shift: int  # in semitones

    @classmethod
    def of(cls, number: int, note: int) -> Self:
        return cls(number, note - MAJOR[number - 1])

    @classmethod
    def usual(cls, note: int) -> Self:
        return cls(*_USUAL[note])

    @property
    def note(self) -> int:
        return MAJOR[self.number - 1] + self.shift

    @property
    def fifths(self) -> int:
        """How far from the tonic it lies on the line of fifths."""
        return _FIFTHS[self.number - 1] + 7 * self.shift

    @property
    def syllable(self) -> str:
        """A doubly altered degree is sung as the note that it sounds."""
        degree = self if abs(self.shift) < 2 else Degree.usual(self.note)
        return _SYLLABLES[degree.number - 1].split()[degree.shift + 1]

    def __str__(self) -> str:
        return "♯" * self.shift + "♭" * -self.shift + str(self.number)


def plain_degrees(scale: Scale) -> tuple[Degree, ...]:
    """Those of a scale that has a name of its own: one of each if it has seven notes."""
    notes = scale.notes
    if len(notes) == 7:
        return tuple(Degree.of(number, note) for number, note in enumerate(notes, 1))
    has_major_third = 4 in notes
    others = {
        3: Degree(2, 1) if has_major_third and 2 not in notes else None,
        6: Degree(5, -1) if 5 in notes or (3 in notes and not has_major_third) else None,
        8: Degree(5, 1) if has_major_third and 7 not in notes and not {5, 6} <= set(notes) else None,
    }
    return tuple(others.get(note) or Degree.usual(note) for note in notes)
