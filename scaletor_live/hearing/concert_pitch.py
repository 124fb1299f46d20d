"""How far the band is tuned from A = 440 Hz, and so which pitch class each of its pitches is."""

import cmath
import math

import numpy as np

from .peaks import Floats

_LEARNING, _MEMORY = 0.35, 0.99  # in a frame
_FEWEST_NOTES, _ENOUGH_NOTES = 1.0, 2.5  # that agree
_SHARPEST, _LOYALTY = 0.56, 0.04  # in semitones. Bands are more often sharp than flat
_BETWEEN = 0.48  # semitones from a key, beyond which a pitch could be either of two


class ConcertPitch:
    """It moves only when several notes agree, so one that is out of tune does not take the others with it."""

    def __init__(self) -> None:
        self._turns = np.zeros(12, np.complex128)  # each angle is how far a pitch class lies from its key
        self._offset = 0.0  # in semitones

    def class_odds(self, pitches: Floats, odds: Floats) -> Floats:
        """The odds of each pitch class from C, given those of each pitch. It learns from the likely ones."""
        keys = np.rint(pitches - self._offset).astype(np.intp)
        is_clear = abs(pitches - self._offset - keys) < _BETWEEN
        self._turns *= _MEMORY
        for key, pitch in zip(keys[odds > 1], pitches[odds > 1], strict=True):
            self._turns[key % 12] += _LEARNING * (cmath.exp(1j * math.tau * pitch) - self._turns[key % 12])
        self._retune()
        return np.bincount(keys % 12, odds * is_clear, 12).astype(np.float64)

    def _retune(self) -> None:
        """Half way between two semitones, it keeps to the side that it is on."""
        turn = complex(self._turns.sum())
        agreement = abs(turn) / (float(abs(self._turns).sum()) + 1e-9)
        sureness = float(np.interp(abs(turn) * agreement**2, [_FEWEST_NOTES, _ENOUGH_NOTES], [0, 1]))
        sharpest = _SHARPEST + math.copysign(_LOYALTY, self._offset) * (abs(self._offset) > 0.25)
        self._offset = sureness * (sharpest - (sharpest - cmath.phase(turn) / math.tau) % 1)
