"""Gives the chain only the time that the music can spare. Past that it slows down, and the music does not."""

import time
from functools import partial

from scaletor_engine.kinds import conditions_of, kinds_for, sorted_already
from scaletor_engine.space import space_of

from ....music.fields.field import Field
from ....session.sender import Notify
from ..jobs import BackgroundJobs

_FIRST_VISITS = 512
_MOST_GROWTH = 8  # from the visits made to the next part, since a few may not tell what the rest will cost


class TimeBudget:
    def __init__(self, notify: Notify) -> None:
        self._jobs = BackgroundJobs(notify)
        self._deadline = self._began = 0.0

    def allow(self, seconds: float) -> None:
        """For the coming tick."""
        self._deadline = time.perf_counter() + seconds

    def visits(self, field: Field, done: int, wanted: int) -> int:
        """A few at first, and then what would fill half of the time left. Each part costs a call."""
        now = time.perf_counter()
        if not done:
            self._began = now
            return min(wanted, _FIRST_VISITS) * self.has_tables(field)
        if now > self._deadline:
            return 0
        spent, spare = now - self._began, (self._deadline - now) / 2
        growth = _MOST_GROWTH if spare >= _MOST_GROWTH * spent else spare / spent
        return min(wanted - done, max(_FIRST_VISITS, int(growth * done)))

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
