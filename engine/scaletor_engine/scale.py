"""One scale: a composition of the octave, and its place in the paper's order."""

import cmath
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Self, cast

MIN_DIVISIONS = 2
MAX_DIVISIONS = 24


def check_divisions(divisions: int) -> None:
    if not MIN_DIVISIONS <= divisions <= MAX_DIVISIONS:
        raise ValueError(f"divisions is {divisions}; use {MIN_DIVISIONS} to {MAX_DIVISIONS}")


@lru_cache(maxsize=256, typed=True)
def _modes(scale: "Scale") -> tuple["Scale", ...]:
    return tuple(dict.fromkeys(scale.mode(degree) for degree in range(scale.length)))


@lru_cache(maxsize=4096)
def _notes(divisions: int, index: int) -> tuple[int, ...]:
    return (0, *(note for note in range(1, divisions) if index >> (divisions - 1 - note) & 1))


@dataclass(frozen=True, order=True, slots=True, repr=False)
class Scale:
    """A set of notes that holds the tonic. Note p > 0 is bit `divisions - 1 - p` of `index`.

    >>> Scale.from_steps([2, 2, 1, 2, 2, 2, 1]).index
    725
    """

    divisions: int
    index: int

    def __post_init__(self) -> None:
        check_divisions(self.divisions)
        if not 0 <= self.index < 1 << (self.divisions - 1):
            raise ValueError(f"index is {self.index}; use 0 to {(1 << (self.divisions - 1)) - 1}")

    @classmethod
    def from_steps(cls, steps: Iterable[int]) -> Self:
        """The scale with these steps, in the tuning that they add up to."""
        steps = tuple(steps)
        if not steps or min(steps) < 1:
            raise ValueError("a scale needs one or more steps, each of 1 or more")
        return cls.from_notes(accumulate(steps[:-1]), sum(steps))

    @classmethod
    def from_notes(cls, notes: Iterable[int], divisions: int = 12) -> Self:
        """The scale of the tonic and these notes, counted from the tonic in any octave."""
        check_divisions(divisions)
        above_tonic = {int(note) % divisions for note in notes} - {0}
        return cls(divisions, sum(1 << (divisions - 1 - note) for note in above_tonic))

    @classmethod
    def diatonic(cls, divisions: int = 12) -> Self:
        """The most even scale of about 7/12 of the notes: Ionian, in 12 divisions."""
        length = (7 * divisions + 6) // 12
        offset = 5 * length // 7
        return cls.from_notes(((k * divisions + offset) // length for k in range(length)), divisions)

    @property
    def notes(self) -> tuple[int, ...]:
        return _notes(self.divisions, self.index)

    @property
    def steps(self) -> tuple[int, ...]:
        return tuple(high - low for low, high in pairwise((*self.notes, self.divisions)))

    @property
    def length(self) -> int:
        return self.index.bit_count() + 1

    @property
    def centre(self) -> complex:
        """The mean of the notes as unit vectors, with the tonic at 1."""
        return sum(cmath.rect(1, cmath.tau * note / self.divisions) for note in self.notes) / self.length

    @property
    def balance(self) -> float:
        """How far the centre lies off the middle: 0 is perfect balance, 1 a single note."""
        return round(abs(self.centre), 9)

    def mode(self, degree: int) -> Self:
        """The rotation that starts `degree` notes above the tonic."""
        notes = self.notes
        return self.from_notes((note - notes[degree % len(notes)] for note in notes), self.divisions)

    @property
    def modes(self) -> tuple[Self, ...]:
        """The distinct rotations, this one first."""
        return cast(tuple[Self, ...], _modes(self))

    def __str__(self) -> str:
        return " ".join(map(str, self.steps))

    def __repr__(self) -> str:
        return f"Scale.from_steps({list(self.steps)})"
