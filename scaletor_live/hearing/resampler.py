"""Brings a stream of samples to one channel, at the rate of the analysis."""

import numpy as np
import soxr
from numpy.typing import NDArray

from .peaks import RATE, Floats


class Resampler:
    def __init__(self, rate: int) -> None:
        self._stream = soxr.ResampleStream(rate, RATE, 1, quality="LQ")

    def convert(self, samples: NDArray[np.floating], is_last: bool = False) -> Floats:
        mono = np.nan_to_num(samples.mean(axis=1) if samples.ndim > 1 else samples, posinf=0, neginf=0)
        converted = self._stream.resample_chunk(np.ascontiguousarray(mono, np.float32), is_last)
        return np.asarray(converted, np.float64)
