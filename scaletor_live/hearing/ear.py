"""Turns a stream of samples into frames of pitch classes. It looks only backwards."""

import cmath
import math
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import soxr
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .partials import LAG, RATE, WINDOW, Floats, Partials, partials_in, spectrum_of
from .pitches import class_strengths, pitches_of

FRAME_SECONDS = 0.1
_HOP, _SPAN = round(FRAME_SECONDS * RATE), WINDOW + LAG
DELAY_SECONDS = _SPAN / 2 / RATE
"""From the moment that a frame describes to the last sample that it needs."""

_STARTS, _GOES_ON = 0.2, 0.12  # shares of the strongest pitch class
_TUNING_MEMORY = 0.98
_FLATTEST, _SHARPEST = -0.5, 0.6
_ROOM = 0.72  # what is left of our own sound a frame later
_MARGIN = 3.0  # over what our own sound should come to, since no room is even
_LEAK_FRAMES, _LEAK_RANK = 40, 0.5
_SMEAR, _SMEAR_BINS = 0.2, 14
_LEAST_LEFT = 0.15  # of the strongest partial, or what is left is only the edge of our own sound


class Frame(NamedTuple):
    seconds: float  # the moment that it describes
    notes: tuple[int, ...]  # C is 0
    level: float  # the peak, where 1 is full scale


class _Recent:
    """The last samples of a stream, at the rate of the analysis."""

    def __init__(self, rate: int) -> None:
        self.rate, self._converter = rate, soxr.ResampleStream(rate, RATE, 1, quality="LQ")
        self.samples: Floats = np.zeros(_SPAN // 2)

    def add(self, samples: NDArray[np.floating], is_last: bool = False) -> None:
        mono = np.nan_to_num(samples.mean(axis=1) if samples.ndim > 1 else samples, posinf=0, neginf=0)
        converted = self._converter.resample_chunk(np.ascontiguousarray(mono, np.float32), is_last)
        self.samples = np.concatenate([self.samples, converted, np.zeros(_SPAN // 2 * is_last)])


class Ear:
    def __init__(self, rate: int) -> None:
        self._input = _Recent(rate)
        self._own: _Recent | None = None
        self._own_spectrum: Floats | None = None
        self._own_is_stale = False
        self._leaks: deque[float] = deque(maxlen=_LEAK_FRAMES)
        self._turns = 0j  # its angle is how far the band lies from the nearest semitone
        self._tuning = 0.1  # in semitones. Bands are more often sharp than flat
        self._count = 0
        self._notes: tuple[int, ...] = ()

    def hear(self, samples: NDArray[np.floating], is_last: bool = False) -> Iterator[Frame]:
        """Samples are mono, or have a column for each channel."""
        stream = self._input
        stream.add(samples, is_last)
        while len(stream.samples) >= _SPAN:
            moment, stream.samples = stream.samples[:_SPAN], stream.samples[_HOP:]
            self._count += 1
            yield Frame(
                round((self._count - 1) * FRAME_SECONDS, 3),
                self._notes_in(moment),
                float(np.abs(moment).max()),
            )

    def hear_own(self, samples: NDArray[np.floating], rate: int) -> None:
        """What our own loudspeakers are given, which is then not taken for the band's."""
        if self._own is None or self._own.rate != rate:
            self._own = _Recent(rate)
        self._own.add(samples)
        self._own_is_stale = False
        self._own.samples = self._own.samples[-_SPAN - 2 * _HOP :]

    def _notes_in(self, moment: Floats) -> tuple[int, ...]:
        partials = self._without_own(partials_in(moment))
        strengths = class_strengths(partials, self._tune_to(partials))
        self._notes = tuple(
            n for n in range(12) if strengths[n] > (_GOES_ON if n in self._notes else _STARTS)
        )
        return self._notes

    def _tune_to(self, partials: Partials) -> float:
        """Half way between two semitones, it keeps to the side that it is on."""
        if len(partials.sizes):
            turns = np.exp(2j * np.pi * pitches_of(partials))
            self._turns = _TUNING_MEMORY * self._turns + complex(
                turns @ partials.sizes / partials.sizes.sum()
            )
            nearest = cmath.phase(self._turns) / math.tau
            same_side = nearest + round(self._tuning - nearest)
            self._tuning = same_side if _FLATTEST < same_side < _SHARPEST else nearest
        return self._tuning

    def _without_own(self, partials: Partials) -> Partials:
        """How much of our sound comes back is told by its partials that nobody else is playing."""
        if self._own is None:
            return partials
        own = np.pad(self._own.samples, (max(0, WINDOW - len(self._own.samples)), 0))
        spectra = [spectrum_of(own[end - WINDOW : end]) for end in range(len(own), WINDOW - 1, -_HOP)]
        before = [] if self._own_spectrum is None else [_ROOM * self._own_spectrum]
        self._own_spectrum = np.max([*spectra, *before], axis=0)
        self._own.samples = np.pad(own, (0, _HOP * self._own_is_stale))[
            -len(own) :
        ]  # the sound may have gone
        self._own_is_stale = True
        # A dropout, or a loudspeaker that distorts, smears our partials over their neighbours.
        smeared = sliding_window_view(np.pad(self._own_spectrum, _SMEAR_BINS), 2 * _SMEAR_BINS + 1).max(
            axis=1
        )
        ours = partials.read(self._own_spectrum)
        if (is_ours := ours > 0.1 * self._own_spectrum.max() + 1e-5).any():
            self._leaks.append(float(np.quantile(partials.sizes[is_ours] / ours[is_ours], _LEAK_RANK)))
        is_left = partials.sizes > _MARGIN * np.median(self._leaks or [0.0]) * np.maximum(
            ours, _SMEAR * partials.read(smeared)
        )
        is_strong = partials.sizes >= _LEAST_LEFT * partials.sizes.max(initial=0)
        return partials.where(is_left & (is_left & is_strong).any())
