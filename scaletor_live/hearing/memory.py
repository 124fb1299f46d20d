"""What has been heard lately: the notes that a scale should hold, and the tonic that they suggest."""

from collections import deque
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from .note_sets import NoteSetTracker

_LEAST_SECONDS, _LEAST_SHARE = 0.13, 0.07  # that a note must have sounded; the share is of the strongest
_LOYALTY = 1.5  # how much more a note counts once it is held, so that the set does not flicker
_MOMENTS_KEPT = 40
_SLIP_SECONDS = 0.15  # for which foreign notes may have sounded since a key began
_NEW_KEY_NOTES = 2  # so many notes that give way make a new key
_TONIC_SECONDS, _TONIC_NOTES, _TONIC_LOYALTY = 1.5, 4, 1.15
_PATIENCE = 0.25  # of the fade, for which another tonic must have the better claim
# How well each note above a tonic speaks for it, in any mode: the tonic, its fifth and either third.
_ABOVE_A_TONIC = np.array([1.0, -0.3, 0.1, 0.25, 0.3, 0.15, -0.3, 0.65, 0.0, 0.05, 0.05, 0.1])
_MAJOR_OR_MINOR, _USUAL_KEYS = 1.2, ({0, 2, 4, 5, 7, 9, 11}, {0, 2, 3, 5, 7, 8, 10}, {0, 2, 3, 5, 7, 8, 11})


class Memory:
    def __init__(self) -> None:
        self._seconds = np.zeros(12)  # for which each pitch class has sounded, fading
        self._moments: deque[tuple[frozenset[int], float]] = deque(maxlen=_MOMENTS_KEPT)
        self._key = NoteSetTracker()
        self._of_key: frozenset[int] = frozenset()  # every note that was held since the key changed
        self._doubt = 0.0  # seconds for which another tonic has had the better claim
        self.notes: frozenset[int] = frozenset()
        self.tonic: int | None = None

    def add(self, sounding: Collection[int], seconds: float, fade_seconds: float) -> None:
        weights, key = self._seconds, self._key
        weights *= np.exp(-seconds / fade_seconds)
        weights[[*sounding]] += seconds
        self._moments.append((frozenset(sounding), seconds))
        key.add(sounding, self.notes, seconds, fade_seconds)
        if is_new_key := len(self._of_key - key.notes) >= _NEW_KEY_NOTES:
            np.minimum(weights, self._since_the_key_began(), out=weights)
        least = max(_LEAST_SECONDS, _LEAST_SHARE * weights.max())
        self.notes = frozenset(
            note for note in key.notes if weights[note] * (_LOYALTY if note in self.notes else 1) > least
        )
        self._of_key = self.notes if is_new_key or not self.notes else self._of_key | self.notes
        self._follow_tonic(is_new_key, seconds * bool(sounding), _PATIENCE * fade_seconds)

    def _since_the_key_began(self) -> NDArray[np.float64]:
        """It began with a note that the old key lacks."""
        found, passed, foreign, key = np.zeros(12), np.zeros(12), 0.0, self._key.notes
        for sounding, seconds in reversed(self._moments):
            if (foreign := foreign + seconds * len(sounding - key)) > _SLIP_SECONDS:
                break
            passed[[*sounding & key]] += seconds
            if (sounding & key) - self._of_key:
                found = passed.copy()
        return found

    def _follow_tonic(self, is_new_key: bool, seconds: float, patience: float) -> None:
        is_enough = len(self.notes) >= _TONIC_NOTES and self._seconds.sum() > _TONIC_SECONDS
        is_lost = self.tonic is not None and (is_new_key or self.tonic not in self._key.notes)
        if is_lost or not self.notes:
            self.tonic = None
        if self.notes and (is_enough or is_lost):
            best = max(sorted(self.notes), key=self._claim)
            self._doubt = (self._doubt + seconds) * (best != self.tonic)
            if self.tonic is None or self._doubt > patience:
                self.tonic, self._doubt = best, 0.0

    def _claim(self, tonic: int) -> float:
        above = {(note - tonic) % 12 for note in self.notes}
        return (
            float(np.roll(self._seconds, -tonic) @ _ABOVE_A_TONIC)
            * (_TONIC_LOYALTY if tonic == self.tonic else 1)
            * (_MAJOR_OR_MINOR if any(above <= key for key in _USUAL_KEYS) else 1)
        )
