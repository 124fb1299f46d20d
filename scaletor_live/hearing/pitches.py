"""Weighs what speaks for and against each possible note."""

from typing import Generic, NamedTuple, TypeVar

import numpy as np

from .overtones import Candidates
from .partials import Partials
from .peaks import Floats

T = TypeVar("T")
_FADE = 0.9  # of the loudness that is remembered, in a frame
_OCTAVES = 1, 2, 4, 8, 16
_EXACT = 0.06  # semitones. Two players are seldom as well in tune as a note and its overtone
_CLEAR_ENOUGH = 100
_HIGH = 76  # above this MIDI number, most partials are overtones
_NEIGHBOURS = 2.5  # semitones


class Signs(NamedTuple, Generic[T]):
    amount: T  # of its pitch class, when a few notes must explain all the partials
    fundamental: T
    harmonics: T  # their sum
    twelfth: T  # its third harmonic, which no octave above it would have
    over_a_note: T  # it lies on a harmonic of a strong note of another pitch class
    exactly_over: T
    over_a_soloist: T  # that note explains nearly everything that is heard
    neighbour: T  # a stronger note lies a step away
    fall: T
    presence: T
    spread: T
    clarity: T
    height: T  # unless it is all that is heard
    level: T  # of the moment, against the loudest of late


# Logarithms of odds, as `python -m benchmarks.listening_weights` prints them.
WEIGHTS = Signs(
    amount=0.79,
    fundamental=-0.48,
    harmonics=0.49,
    twelfth=1.45,
    over_a_note=1.04,
    exactly_over=-2.56,
    over_a_soloist=-2.78,
    neighbour=-0.91,
    fall=-5.69,
    presence=4.75,
    spread=-3.1,
    clarity=0.5,
    height=-1.94,
    level=2.88,
)
BIAS = -3.53


class PitchFinder:
    def __init__(self) -> None:
        self._loudest = 0.0

    def pitches_in(self, partials: Partials) -> tuple[Floats, Floats]:
        """Possible notes, and the odds that each is being played."""
        pitches, signs = self.signs_in(partials)
        return pitches, np.exp(BIAS + np.einsum("sn,s", signs, np.array(WEIGHTS)))

    def signs_in(self, partials: Partials) -> tuple[Floats, Floats]:
        """Possible notes, and a row for each of their `Signs`."""
        candidates = Candidates(partials)
        self._loudest = max(_FADE * self._loudest, candidates.loudness)
        if not len(candidates.pitches):
            return candidates.pitches, np.zeros((len(WEIGHTS), 0))
        return candidates.pitches, np.array(_signs_of(candidates, candidates.loudness / self._loudest))


def _signs_of(candidates: Candidates, level: float) -> Signs[Floats]:
    amounts, roots, among = candidates.amounts(), candidates.fundamentals, candidates.is_candidate
    strengths, harmonics = candidates.strengths, candidates.harmonics
    series = candidates.matches * strengths
    sums = (series / np.sqrt(harmonics)).sum(axis=1)
    explained = np.minimum(1, (series * strengths).sum(axis=1) / (strengths**2).sum())
    # These tables have a row for each lower note, and a column for each note that may be its overtone.
    is_over = candidates.matches[:, among] * ~np.isin(harmonics[:, among], _OCTAVES)
    exactness = np.exp(-((candidates.errors[:, among] / _EXACT) ** 2))
    intervals = abs(candidates.pitches[:, None] - candidates.pitches)
    is_same_class = abs((intervals + 6) % 12 - 6) < 0.5
    class_amounts = (is_same_class * amounts).sum(axis=1)
    is_neighbour = (intervals < _NEIGHBOURS) & ~is_same_class
    return Signs(
        amount=np.log(class_amounts / class_amounts.max() + 0.03),
        fundamental=np.log(strengths[among]),
        harmonics=np.log(sums / sums.max()),
        twelfth=np.sqrt((series * (harmonics == 3)).max(axis=1)),
        over_a_note=(is_over * amounts[:, None]).max(axis=0),
        exactly_over=(is_over * exactness * np.sqrt(amounts[:, None])).max(axis=0),
        over_a_soloist=(is_over * explained[:, None] ** 4).max(axis=0),
        neighbour=(is_neighbour * amounts / (amounts[:, None] + amounts + 1e-9)).max(axis=1),
        fall=roots.falls,
        presence=roots.presences,
        spread=np.sqrt(roots.spreads),
        clarity=np.log(np.minimum(_CLEAR_ENOUGH, roots.clarities)),
        height=np.maximum(0, roots.pitches - _HIGH) / 12 * (1 - explained**4),
        level=np.full(len(amounts), np.log(level)),
    )
