"""Gives the chain only the time that the music can spare. Past that it slows down, and the music does not."""

import time
from functools import partial

from scaletor_engine.kinds import conditions_of, kinds_for, sorted_already

from ...music.instrument import Instrument
from ...session.sender import Notify
from .jobs import BackgroundJobs

_FIRST_VISITS = 512
_MOST_SORTED_AT_ONCE = 1 << 16  # scales, which take about a millisecond


class Budget:
    def __init__(self, notify: Notify) -> None:
        self._jobs = BackgroundJobs(notify)
        self._deadline = 0.0

    def allow(self, seconds: float) -> None:
        """For the coming tick."""
        self._deadline = time.perf_counter() + seconds

    def visits(self, instrument: Instrument, done: int, wanted: int) -> int:
        may_run = time.perf_counter() <= self._deadline if done else self.has_tables(instrument)
        return min(wanted - done, max(_FIRST_VISITS, done)) * may_run

    def has_tables(self, instrument: Instrument) -> bool:
        """In a large field, those for a new condition are made on another thread while the chain waits."""
        space = instrument.chain.space
        if space.size <= _MOST_SORTED_AT_ONCE:
            return True
        self._jobs.collect()
        if sorted_already(space, conditions := conditions_of(instrument.mix)):
            return True
        if self._jobs.idle:
            self._jobs.run(partial(kinds_for, space, conditions), lambda _: None)
        return False
