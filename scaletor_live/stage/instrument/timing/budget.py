"""Gives the chain only the time that the music can spare. Past that it slows down, and the music does not."""

import time
from functools import partial

from scaletor_engine.kinds import conditions_of, kinds_for

from ....music.fields.field import Field
from ....session.sender import Notify
from ..jobs import BackgroundJobs

_FIRST_VISITS = 512


class TimeBudget:
    def __init__(self, notify: Notify) -> None:
        self._jobs = BackgroundJobs(notify)
        self._deadline = 0.0

    def allow(self, seconds: float) -> None:
        """For the coming tick."""
        self._deadline = time.perf_counter() + seconds

    def visits(self, field: Field, done: int, wanted: int) -> int:
        may_run = time.perf_counter() <= self._deadline if done else self.has_tables(field)
        return min(wanted - done, max(_FIRST_VISITS, done)) * may_run

    def has_tables(self, field: Field) -> bool:
        """In a large field, those for a new condition are made on another thread while the chain waits."""
        self._jobs.collect()
        if field.has_tables:
            return True
        if self._jobs.idle:
            self._jobs.run(partial(kinds_for, field.chain.space, conditions_of(field.mix)), lambda _: None)
        return False
