"""How loud our own loudspeakers may be at the input.

A drummer strikes when we do, so the time of a stroke cannot tell whose it is. Its level can: the input is
never softer than what comes back of our sound, so the lowest ratios of the two say how much that is.
"""

from collections import deque

import numpy as np

from .bands import HERTZ, SLICE_SECONDS, Levels, Slice

EARLIEST_SECONDS = 0.03
"""By so much can our sound seem to come back before it left, since both are timed by the block."""
_AIR_SECONDS = 0.07  # 24 metres
_KEPT_SLICES = 300
_STRETCH = 5  # slices that give one ratio
_RATIOS, _RANK = 80, 0.2  # so it is three seconds before it knows that the loudspeakers were turned up
_MARGIN = 1.6  # no room is even
_UNKNOWN_GAIN = 10.0
_ROOM = 0.94  # what is left of our sound a slice later
_PEAK_FADES, _LEAST_OF_PEAK, _SILENT = 0.99, 0.1, 1e-4


class Spill:
    def __init__(self) -> None:
        self.latency = 0.0  # of the output, in seconds
        self._own_times, self._own = np.zeros(0), np.zeros((0, len(HERTZ)))
        self._heard: deque[Levels] = deque(maxlen=_KEPT_SLICES)
        self._ratios: deque[Levels] = deque(maxlen=_RATIOS)  # infinite where we were too soft to tell
        self._gains = np.full(len(HERTZ), _UNKNOWN_GAIN)
        self._ringing, self._peaks, self._slices = np.zeros(len(HERTZ)), np.zeros(len(HERTZ)), 0

    def hear_own(self, slices: list[Slice]) -> None:
        if slices:
            times, levels = zip(*slices, strict=True)
            self._own_times = np.concatenate([self._own_times[-_KEPT_SLICES:], times])
            self._own = np.concatenate([self._own[-_KEPT_SLICES:], levels])

    def ceiling(self, heard: Slice) -> Levels:
        """The most of this slice that can be ours. It must be given every slice of the input."""
        longest = self.latency + _AIR_SECONDS
        self._heard.append(heard.levels)
        self._slices += 1
        if self._slices % _STRETCH == 0:
            own = self._loudest(heard.time - longest - _STRETCH * SLICE_SECONDS, heard.time - longest)
            span = _STRETCH + round((longest + EARLIEST_SECONDS) / SLICE_SECONDS)
            self._learn(own, np.maximum.reduce([*self._heard][-span:]))
        arriving = self._loudest(heard.time - longest, heard.time + EARLIEST_SECONDS)
        self._ringing = np.maximum(_ROOM * self._ringing, arriving)
        return np.asarray(_MARGIN * self._gains * self._ringing)

    def _loudest(self, start: float, end: float) -> Levels:
        first, last = self._own_times.searchsorted((start, end))
        return np.asarray(self._own[first:last].max(axis=0, initial=0.0))

    def _learn(self, own: Levels, heard: Levels) -> None:
        self._peaks = np.maximum(_PEAK_FADES * self._peaks, own)
        is_telling = own > np.maximum(_LEAST_OF_PEAK * self._peaks, _SILENT)
        self._ratios.append(np.divide(heard, own, out=np.full_like(own, np.inf), where=is_telling))
        ratios = np.sort(self._ratios, axis=0)
        gains = ratios[(_RANK * np.isfinite(ratios).sum(axis=0)).astype(int), np.arange(len(HERTZ))]
        self._gains = np.where(is_telling, gains, self._gains)
