"""Gives the chain only the time that the music can spare. Past that it slows down, and the music does not."""

import time
from functools import partial

from scaletor_engine.kinds import conditions_of, kinds_for, sorted_already
from scaletor_engine.space import space_of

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
        if not field.is_large:
            return True
        space = space_of(field.divisions)
        self._jobs.collect()
        if sorted_already(space, conditions := conditions_of(field.mix)):
            return True
        if self._jobs.idle:
            self._jobs.run(partial(kinds_for, space, conditions), lambda _: None)
        return False
