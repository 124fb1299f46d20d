"""Finds the beat in a row of onsets. It looks only backwards.

It is the forward pass of a hidden Markov model, a bar pointer that is one beat long. The belief has a row
for each tempo and a column for each place in the beat. Time turns each row at its own speed and blurs it,
and an onset favours the places where drummers put strokes of that accent. Silence favours nothing, so the
beat goes on through a break.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Belief = NDArray[np.float64]


class _TempoRange(NamedTuple):
    """As natural logarithms of the period. Over `seconds`, the spread counts against a tempo once more."""

    reach: float
    spread: float
    seconds: float


_AROUND_A_HINT = _TempoRange(0.2, 0.04, 12.0)  # which stops short of 4 against 3
_USUAL_TEMPO, _AROUND_THE_USUAL = 110, _TempoRange(0.62, 0.3, 2.0)
_TEMPO_STEP, _PLACES = 0.008, 72
_PHASES, _HARMONICS = np.arange(_PLACES) / _PLACES, np.arange(_PLACES // 2 + 1)

_TEMPO_WANDERS, _TIME_WANDERS = 0.015, 0.008  # in one second, as a share and in seconds
_STARTS_ANEW, _SLIPS = 1e-4, 0.03  # chances in a second: at any tempo, and at the same one
_LONGEST_STEP = 2.0  # seconds of a silence that count for the tempo

_SUBDIVISIONS = 0, 1 / 2, 1 / 4, 3 / 4, 1 / 3, 2 / 3
# The share of the strokes that fall on each of those, and last of those that fall anywhere.
_SOFT = 0.18, 0.22, 0.15, 0.15, 0.05, 0.10, 0.15
_ACCENTED = 0.50, 0.15, 0.04, 0.10, 0.02, 0.07, 0.12
_STROKE_SECONDS, _FIRST_STROKE_SECONDS = 0.02, 0.03  # by which they scatter
_ENTERS_ON_BEAT, _KEEPS_THE_COUNT = 0.6, 0.9
_STRAY_STROKES = 3  # that an entry makes us forget

_NEAR_PHASE, _NEAR_TEMPO = 0.125, 0.05  # what lies so near the best guess agrees with it
# Evidence that the best guess is credited with in a second, or a syncopated pattern would turn the beat
# round. It is earned over so many strokes, or given at once by a count-in.
_LOYALTY, _LOYAL_STROKES = 0.6, 60
_FIT_MEMORY, _GOOD_FIT = 0.92, 0.2


class HeardOnset(NamedTuple):
    time: float
    accent: float  # 1 for the strongest of late
    is_entry: bool = False  # far stronger than anything of late


class BeatGuess(NamedTuple):
    """A steady beat, as it stood at the last onset."""

    beat: float  # the time of one
    period: float
    sureness: float  # from 0 to 1

    def next_after(self, time: float) -> float:
        return time + (self.beat - time) % self.period


class BeatTracker:
    """`tempo` is a hint. `counted_beat` is the time of any beat of a count-in at that tempo."""

    def __init__(self, tempo: float | None = None, counted_beat: float | None = None) -> None:
        self._range = _AROUND_A_HINT if tempo else _AROUND_THE_USUAL
        steps = round(self._range.reach / _TEMPO_STEP)
        self._offsets = _TEMPO_STEP * np.arange(-steps, steps + 1)[:, None]
        self._period, self._counted_beat = 60 / (tempo or _USUAL_TEMPO), counted_beat
        self._periods = self._period * np.exp(self._offsets)
        self._unlikely = (self._offsets / self._range.spread) ** 2 / 2
        self._prior = np.exp(-self._unlikely) * np.ones(_PLACES)
        self._prior /= self._prior.sum()
        self._soft, self._accented = self._likelihood(_SOFT), self._likelihood(_ACCENTED)
        self._belief, self._time, self._strokes = self._prior, 0.0, 0
        self._fit = 0.0  # how much better than chance the last strokes were foreseen

    def hear(self, onset: HeardOnset) -> BeatGuess:
        if not self._strokes or (onset.is_entry and self._strokes < _STRAY_STROKES):
            self._begin(onset)
        seconds = max(0.0, onset.time - self._time)
        belief = self._after(seconds) * (self._soft + onset.accent**2 * (self._accented - self._soft))
        self._fit += (1 - _FIT_MEMORY) * (math.log(belief.sum()) - self._fit)
        belief /= belief.sum()
        row, column = divmod(int(belief.argmax()), _PLACES)
        apart = _from_phase(_PHASES[column])
        near = belief * (abs(apart) < _NEAR_PHASE) * (abs(self._offsets - self._offsets[row]) < _NEAR_TEMPO)
        earned = 1.0 if self._counted_beat is not None else min(1.0, self._strokes / _LOYAL_STROKES) ** 2
        self._belief = belief + near * math.expm1(_LOYALTY * earned * min(seconds, 1))
        self._time, self._strokes = onset.time, self._strokes + 1
        share = float(near.sum())
        period = self._period * math.exp((near * self._offsets).sum() / share)
        phase = float(_PHASES[column] + (near * apart).sum() / share)
        return BeatGuess(
            onset.time - phase * period, period, share * min(1.0, max(0.0, self._fit / _GOOD_FIT))
        )

    def _begin(self, onset: HeardOnset) -> None:
        phase, chance = 0.0, _ENTERS_ON_BEAT * onset.is_entry
        if self._counted_beat is not None:
            phase, chance = (onset.time - self._counted_beat) / self._period, _KEEPS_THE_COUNT
        self._belief = self._prior * (1 - chance + chance * self._bell(phase, _FIRST_STROKE_SECONDS))
        self._time, self._strokes = onset.time, 0

    def _likelihood(self, shares: tuple[float, ...]) -> Belief:
        bells = [self._bell(phase, _STROKE_SECONDS) for phase in _SUBDIVISIONS]
        return np.asarray(np.average([*bells, np.ones_like(self._prior)], axis=0, weights=shares))

    def _bell(self, phase: float, seconds: float) -> Belief:
        """One in each row, with a mean of 1."""
        bell = np.exp(-((_from_phase(phase) * self._periods / seconds) ** 2) / 2)
        return np.asarray(bell / bell.mean(axis=1, keepdims=True))

    def _after(self, seconds: float) -> Belief:
        # In a row's spectrum, turning it by any part of a column and blurring it are one product.
        turns = 2 * np.pi * _HARMONICS / self._periods
        moved = np.fft.rfft(self._belief) * np.exp(-seconds * (1j * turns + (_TIME_WANDERS * turns) ** 2 / 2))
        belief = np.maximum(np.fft.irfft(moved), 0)
        seconds = min(seconds, _LONGEST_STEP)
        variance = seconds * (_TEMPO_WANDERS / _TEMPO_STEP) ** 2  # in rows
        for _ in range(rounds := math.ceil(2 * variance)):
            flow = np.diff(belief, axis=0) * (variance / rounds / 2)
            belief[:-1] += flow
            belief[1:] -= flow
        belief *= np.exp(-seconds / self._range.seconds * self._unlikely)
        belief += seconds * _SLIPS * belief.mean(axis=1, keepdims=True)
        return np.asarray(belief / belief.sum() + seconds * _STARTS_ANEW * self._prior)


def _from_phase(phase: float) -> Belief:
    """How far each column lies from it, the short way round."""
    return (_PHASES - phase + 0.5) % 1 - 0.5
