"""What keeps the picture from flashing, however fast the fields change."""

import numpy as np
from numpy.typing import NDArray

Levels = NDArray[np.float64]


class Glide:
    """Levels that each look at their goal once a period, and take the whole next period to get there.

    So none rises and falls more than once in two periods. Each has its own phase, so they never move as one.
    """

    def __init__(self, start: Levels, period_seconds: float) -> None:
        self._from, self._to, self._period = start.copy(), start.copy(), period_seconds
        self._phases = np.random.default_rng(0).random(len(start))

    def follow(self, goal: Levels, seconds: float) -> Levels:
        """`seconds` have passed since the last call."""
        periods, self._phases = np.divmod(self._phases + seconds / self._period, 1)
        self._from = np.where(periods > 1, goal, np.where(periods > 0, self._to, self._from))
        self._to = np.where(periods > 0, goal, self._to)
        return self._from + (self._to - self._from) * self._phases
