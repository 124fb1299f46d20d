"""What has been heard lately: the notes that a scale should hold, and the tonic that they suggest."""

import math
from collections.abc import Collection

import numpy as np

_MOST_NOTES = 7
_LEAST_SECONDS, _LEAST_SHARE = 0.13, 0.07  # that a note must have sounded; the share is of the strongest
_LOYALTY = 1.5  # how much more a note counts once it is held, so that the set does not flicker
_TONIC_SECONDS, _TONIC_NOTES, _TONIC_LOYALTY = 1.5, 4, 1.15
# How well each note above a tonic speaks for it, in any mode: the tonic, its fifth and either third.
_ABOVE_A_TONIC = np.array([1.0, -0.3, 0.1, 0.25, 0.3, 0.15, -0.3, 0.65, 0.0, 0.05, 0.05, 0.1])


class Memory:
    def __init__(self) -> None:
        self._seconds = np.zeros(12)  # for which each pitch class has sounded, fading
        self.notes: frozenset[int] = frozenset()
        self.tonic: int | None = None

    def add(self, sounding: Collection[int], seconds: float, fade_seconds: float) -> None:
        weights = self._seconds
        weights *= math.exp(-seconds / fade_seconds)
        weights[[*sounding]] += seconds
        counted = [weight * (_LOYALTY if note in self.notes else 1) for note, weight in enumerate(weights)]
        least = max(_LEAST_SECONDS, _LEAST_SHARE * weights.max())
        strongest = sorted(range(12), key=lambda note: -counted[note])[:_MOST_NOTES]
        self.notes = frozenset(note for note in strongest if counted[note] > least)
        if not self.notes:
            self.tonic = None
        elif len(self.notes) >= _TONIC_NOTES and weights.sum() > _TONIC_SECONDS:
            self.tonic = max(sorted(self.notes), key=self._claim)

    def _claim(self, tonic: int) -> float:
        return float(np.roll(self._seconds, -tonic) @ _ABOVE_A_TONIC) * (
            _TONIC_LOYALTY if tonic == self.tonic else 1
        )
