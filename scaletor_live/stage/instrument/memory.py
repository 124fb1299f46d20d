"""Gives back to the system what a large field has left behind."""

import ctypes
import sys

from .jobs import BackgroundJobs

_SECONDS = 2.0
_MOST_DIVISIONS = 19  # a larger field would only take the same memory again at once


class FreeMemory:
    """GNU's allocator keeps freed blocks of up to 32 MB. Those of other systems return them unasked."""

    def __init__(self, jobs: BackgroundJobs) -> None:
        self._trim = getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None
        self._jobs, self._trimmed = jobs, 0.0

    def tend(self, divisions: int, now: float) -> None:
        self._jobs.collect()
        if (trim := self._trim) and divisions <= _MOST_DIVISIONS and now - self._trimmed > _SECONDS:
            self._trimmed = now
            self._jobs.run(lambda: trim(0), lambda _: None)
