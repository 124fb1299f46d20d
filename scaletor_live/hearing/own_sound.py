"""Leaves out the partials that have come back from our own loudspeakers."""

from collections import deque

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .partials import Partials
from .peaks import RATE, SPECTRUM_HERTZ, WINDOW, Floats, spectrum_of
from .resampler import Resampler

# In samples before the last that we played. The moment that is heard lies between these.
_EARLIEST, _LATEST = round(0.55 * RATE), round(0.1 * RATE)
_ROOM = 0.72  # what is left of our own sound a frame later
_MARGIN = 3.0  # over what our own sound should come to, since no room is even
_LEAK_FRAMES = 40
_SMEAR, _SMEAR_BINS = 0.2, 7
_LEAST_LEFT = 0.15  # of the strongest partial, or what is left is only the edge of our own sound


class OwnSound:
    def __init__(self, rate: int, frame_samples: int) -> None:
        self.rate, self._resampler = rate, Resampler(rate)
        self._samples: Floats = np.zeros(_EARLIEST)
        self._silence = np.zeros(frame_samples)
        self._is_stale = False
        self._spectrum: Floats = np.zeros(len(SPECTRUM_HERTZ))
        self._leaks: deque[float] = deque(maxlen=_LEAK_FRAMES)

    def add(self, samples: NDArray[np.floating]) -> None:
        self._keep(self._resampler.convert(samples))
        self._is_stale = False

    def taken_from(self, partials: Partials) -> Partials:
        """Once a frame. How much comes back is told by our partials that nobody else is playing."""
        if self._is_stale:  # the sound may have gone
            self._keep(self._silence)
        self._is_stale = True
        windows = sliding_window_view(self._samples[:-_LATEST], WINDOW)[:: WINDOW // 2]
        self._spectrum = np.max([_ROOM * self._spectrum, *map(spectrum_of, windows)], axis=0)
        # A dropout, or a loudspeaker that distorts, smears our partials over their neighbours.
        smeared = sliding_window_view(np.pad(self._spectrum, _SMEAR_BINS), 2 * _SMEAR_BINS + 1).max(axis=1)
        ours, nearby = (np.interp(partials.hertz, SPECTRUM_HERTZ, each) for each in (self._spectrum, smeared))
        if (is_ours := ours > 0.1 * self._spectrum.max() + 1e-5).any():
            self._leaks.append(float(np.median(partials.sizes[is_ours] / ours[is_ours])))
        is_left = partials.sizes > _MARGIN * np.median(self._leaks or [0.0]) * np.maximum(
            ours, _SMEAR * nearby
        )
        is_strong = partials.sizes >= _LEAST_LEFT * partials.sizes.max(initial=0)
        return partials.where(is_left & (is_left & is_strong).any())

    def _keep(self, samples: Floats) -> None:
        self._samples = np.concatenate([self._samples, samples])[-_EARLIEST:]
