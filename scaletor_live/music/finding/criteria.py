"""What a description can ask of a scale, and the search for the scales that meet it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from scaletor_engine import Scale
from scaletor_engine.space import Mask, Space, Words
from scaletor_engine.tracks import RELATIONS

_PIECE = 1 << 16  # scales that are tried together, so that a large tuning needs little memory


@dataclass(frozen=True)
class Criterion(ABC):
    words: str  # how it was understood

    @abstractmethod
    def holds(self, space: Space) -> Mask: ...


@dataclass(frozen=True)
class Counted(Criterion):
    """A measure is a word, or the size of the steps that are counted. Balance is in tenths off centre."""

    measure: Literal["notes", "modes", "balance", "symmetries"] | int
    comparisons: tuple[tuple[str, int], ...]

    def holds(self, space: Space) -> Mask:
        counts = self._counts(space).astype(np.intp)
        met: Mask = np.logical_and.reduce([RELATIONS[sign](counts, n) for sign, n in self.comparisons])
        return met

    def _counts(self, space: Space) -> NDArray[Any]:
        match self.measure:
            case "notes":
                return space.lengths
            case "modes":
                return space.lengths // _symmetries(space)
            case "balance":
                return space.balance_tenths
            case "symmetries":
                return _symmetries(space)
            case step:
                return space.step_counts(step)


@dataclass(frozen=True)
class Containing(Criterion):
    """Any one of the notes will do, as either third does for "the third"."""

    notes: tuple[int, ...]
    is_wanted: bool

    def holds(self, space: Space) -> Mask:
        bits = sum(1 << space.bits - note for note in set(self.notes))
        met: Mask = (_with_tonic(space) & bits != 0) == self.is_wanted
        return met


@dataclass(frozen=True)
class Among(Criterion):
    scales: tuple[Scale, ...]

    def holds(self, space: Space) -> Mask:
        return np.isin(space.indices, [scale.index for scale in self.scales])


def meeting(criteria: Sequence[Criterion], divisions: int) -> tuple[Words, list[int]]:
    """The indices of the scales that meet them all, and how many were left after each."""
    size, pieces, left = 1 << divisions - 1, [], [0] * len(criteria)
    for start in range(0, size, _PIECE):
        indices = np.arange(start, min(size, start + _PIECE))
        for number, criterion in enumerate(criteria):
            indices = indices[criterion.holds(Space(divisions, indices))]
            left[number] += len(indices)
        pieces.append(indices.astype(np.uint32))
    return np.concatenate(pieces), left


def _with_tonic(space: Space) -> Words:
    return space.indices | np.uint32(1 << space.bits)


def _symmetries(space: Space) -> NDArray[np.uint8]:
    """How many transpositions, the unison among them, leave a scale as it is."""
    notes, size = _with_tonic(space), space.divisions
    counts = np.ones(space.size, np.uint8)
    for period in (period for period in range(size // 2, 0, -1) if size % period == 0):
        counts[(notes << period | notes >> size - period) & (1 << size) - 1 == notes] = size // period
    return counts
