"""How loud a stream of samples is in each of a few bands, a hundred times a second."""

from typing import NamedTuple

import numpy as np
import soxr
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

_RATE, _WINDOW, _HOP = 16_000, 512, 160
SLICE_SECONDS = _HOP / _RATE
_EDGES = np.unique(np.geomspace(1, 230, 36).round().astype(int))  # in bins
HERTZ = _EDGES[:-1] * _RATE / _WINDOW
"""Where each band begins."""
_TAPER = np.hanning(_WINDOW) * 4 / _WINDOW  # so that a sine at full scale comes to about 1
_LOUDEST = 1e3

Levels = NDArray[np.float64]


class Slice(NamedTuple):
    time: float  # of its middle
    levels: Levels


class Bands:
    def __init__(self, rate: int) -> None:
        self.rate, self._converter = rate, soxr.ResampleStream(rate, _RATE, 1, quality="LQ")
        self._samples = np.zeros(_WINDOW // 2, np.float32)
        self._taken = self._given = 0  # samples, and slices

    def slices(self, samples: NDArray[np.floating], time: float) -> list[Slice]:
        """Samples are mono, or have a column for each channel. `time` is that of the first."""
        mono = np.nan_to_num(samples).clip(-_LOUDEST, _LOUDEST)
        mono = mono.mean(axis=1) if mono.ndim > 1 else mono
        converted = self._converter.resample_chunk(np.ascontiguousarray(mono, np.float32))
        self._samples = np.concatenate([self._samples, converted])
        first = time - self._taken / self.rate + self._given * SLICE_SECONDS
        self._taken += len(mono)
        if len(self._samples) < _WINDOW:
            return []
        windows = sliding_window_view(self._samples, _WINDOW)[::_HOP]
        self._samples, self._given = self._samples[len(windows) * _HOP :], self._given + len(windows)
        powers = np.abs(np.fft.rfft(windows * _TAPER)[:, : _EDGES[-1]]) ** 2
        levels = np.sqrt(np.add.reduceat(powers, _EDGES[:-1], axis=1))
        return [Slice(first + number * SLICE_SECONDS, each) for number, each in enumerate(levels)]
