"""Finds the strokes of drums and the starts of notes, and how strongly each is accented."""

import math
from collections import deque

import numpy as np
from numpy.typing import NDArray

from .bands import HERTZ, SLICE_SECONDS, Bands, Levels, Slice
from .beat import HeardOnset
from .spill import EARLIEST_SECONDS, Spill

ONSET_DELAY_SECONDS = 0.05
"""From an onset to the last sample that is needed to find it."""

_REGISTERS = np.searchsorted(HERTZ, [0, 140, 2500])  # of the kick, of the snare and chords, and of cymbals
_WEIGHTS = np.array([0.4, 0.2, 0.4])  # in an accent
_LEAST_REGISTER = 0.1  # of all three, so that a register in which nothing is played counts for little
_BEFORE = 3  # slices that a rise is measured from
_SILENT = 0.006
_STEADY = 1.15  # a band of noise wavers by about this much
_LEAST_RISE, _LEAST_OF_LEVEL, _LEAST_OF_PEAK = 0.02, 0.1, 0.06
_LEAST_APART_SECONDS = 0.055  # a flam is one stroke
_ENTRY = 3.0  # times the strongest rise of late
_PEAK_FADES = math.exp(-SLICE_SECONDS / 6)
_HELD_BACK = round(2 * EARLIEST_SECONDS / SLICE_SECONDS)  # slices, until our own sound has caught up


class OnsetEar:
    """Samples are mono, or have a column for each channel. They come with the time of the first."""

    def __init__(self, rate: int) -> None:
        self._input, self._rises, self._spill = Bands(rate), _Rises(), Spill()
        self._own: Bands | None = None
        self._waiting: deque[Slice] = deque()

    def hear(self, samples: NDArray[np.floating], time: float) -> list[HeardOnset]:
        self._waiting += self._input.slices(samples, time)
        onsets = []
        while len(self._waiting) > (_HELD_BACK if self._own else 0):
            heard = self._waiting.popleft()
            if onset := self._rises.hear(heard, self._spill.ceiling(heard) if self._own else 0.0):
                onsets.append(onset)
        return onsets

    def hear_own(self, samples: NDArray[np.floating], rate: int, time: float, latency: float = 0.0) -> None:
        """What our own loudspeakers give out, `latency` seconds later. Its onsets are then left out."""
        if self._own is None or self._own.rate != rate:
            self._own = Bands(rate)
        self._spill.latency = latency
        self._spill.hear_own(self._own.slices(samples, time))


class _Rises:
    """An onset is a peak in how much the bands grow louder."""

    def __init__(self) -> None:
        self._loudness: deque[Levels] = deque([np.zeros(len(HERTZ))] * (_BEFORE + 1), maxlen=_BEFORE + 1)
        self._rises = deque([np.zeros(len(_REGISTERS))] * 3, maxlen=3)
        self._totals = deque([0.0] * 3, maxlen=3)
        self._peaks, self._strongest = np.zeros(len(_REGISTERS)), 0.0
        self._last = -math.inf

    def hear(self, heard: Slice, ignored: Levels | float) -> HeardOnset | None:
        """An onset in the slice before, if there was one. Only what rises above `ignored` counts."""
        loudness = np.sqrt(heard.levels)
        # The slice just before is left out, since it holds part of the same stroke.
        before = _STEADY * np.maximum.reduce([*self._loudness][:_BEFORE], initial=_SILENT)
        rises = np.maximum(loudness - before, 0) * (heard.levels > ignored)
        self._loudness.append(loudness)
        self._rises.append(np.add.reduceat(rises, _REGISTERS))
        self._totals.append(float(rises.sum()))
        self._peaks *= _PEAK_FADES
        self._strongest *= _PEAK_FADES
        earlier, total, later = self._totals
        if not earlier < total >= later:
            return None
        peak = float(self._peaks.sum())
        time = heard.time + SLICE_SECONDS * ((earlier - later) / (earlier - 2 * total + later) / 2 - 1)
        is_weak = total < max(_LEAST_RISE, _LEAST_OF_LEVEL * loudness.sum(), _LEAST_OF_PEAK * peak)
        if is_weak or time - self._last < _LEAST_APART_SECONDS:
            return None
        self._last = time
        return HeardOnset(time, self._accent(np.maximum.reduce(self._rises)), total > _ENTRY * peak)

    def _accent(self, rises: Levels) -> float:
        self._peaks = np.maximum(self._peaks, rises)
        shares = rises / np.maximum(self._peaks, _LEAST_REGISTER * self._peaks.sum())
        strength = float((_WEIGHTS * shares).sum())
        self._strongest = max(self._strongest, strength)
        return strength / self._strongest
