"""Says when the samples of an input were sounded."""

from collections import deque

_READS = 40


class SampleTimes:
    """Samples can only be read late, so of the last few reads the least late tells the truth.

    That takes out the time that they spent in the driver's buffers and in ours.
    """

    def __init__(self, rate: int) -> None:
        self._rate, self._count = rate, 0
        self._zeros: deque[float] = deque(maxlen=_READS)  # the time of sample 0, by each read

    def first_of(self, count: int, now: float) -> float:
        """For so many samples, which have just been read."""
        before, self._count = self._count, self._count + count
        self._zeros.append(now - self._count / self._rate)
        return min(self._zeros) + before / self._rate
