"""A tempo from the last few taps."""

from collections import deque

from ..controls.declared.ranges import TEMPI

_TAPS = 5


class Taps:
    def __init__(self) -> None:
        self._times: deque[float] = deque(maxlen=_TAPS)

    def tempo_after(self, now: float) -> float | None:
        """None for the first tap of a row."""
        times = self._times
        if times and not 0 < now - times[-1] <= 60 / TEMPI.low:
            times.clear()
        times.append(now)
        if len(times) < 2:
            return None
        return min(TEMPI.high, max(TEMPI.low, round(60 * (len(times) - 1) / (now - times[0]), 1)))
