"""Slow work, such as reading files and settling presets, done in order on a thread of its own."""

import time
import traceback
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple

from ...controls.control import Step
from ...errors import UserError
from ...session.sender import LOCAL, Notify, Sender
from ...session.show import Show
from ..child import log_path

_MOST_WAITING = 256
_PATIENCE_SECONDS = 0.25


def attempt(show: Show, step: Step, sender: Sender = LOCAL) -> None:
    with _survived(sender.refuse or show.around.notify):
        show.do(step, sender)


@contextmanager
def _survived(refuse: Notify) -> Iterator[None]:
    """Whatever goes wrong with one step, the music goes on."""
    try:
        yield
    except UserError as error:
        refuse(str(error))
    except Exception:
        traceback.print_exc()
        refuse(f"That failed by a fault of ours; see {log_path('instrument')}.")


class _Job(NamedTuple):
    future: Future[Any]
    then: Callable[[Any], None]
    refuse: Notify
    sent: float


class BackgroundJobs:
    def __init__(self, notify: Notify) -> None:
        self._notify = notify
        self._pool = ThreadPoolExecutor(max_workers=1)
        self._waiting: deque[_Job] = deque()

    @property
    def idle(self) -> bool:
        return not self._waiting

    @property
    def worth_waiting_for(self) -> bool:
        """Steps sent after a recall are held for a moment, so that they act on what was recalled."""
        return bool(self._waiting) and time.monotonic() - self._waiting[0].sent < _PATIENCE_SECONDS

    @property
    def are_slow(self) -> bool:
        return not (self.idle or self.worth_waiting_for)

    def run(self, work: Callable[[], Any], then: Callable[[Any], None], sender: Sender = LOCAL) -> None:
        refuse = sender.refuse or self._notify
        if len(self._waiting) < _MOST_WAITING:
            self._waiting.append(_Job(self._pool.submit(work), then, refuse, time.monotonic()))
        else:
            refuse("too many files are waiting to be read or written; try again in a moment")

    def collect(self) -> None:
        while self._waiting and self._waiting[0].future.done():
            job = self._waiting.popleft()
            with _survived(job.refuse):
                job.then(job.future.result())

    def wait(self) -> None:
        while self._waiting:
            self._waiting[0].future.exception()
            self.collect()

    def finish(self) -> None:
        self._pool.shutdown()
        self.collect()
