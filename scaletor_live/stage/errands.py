"""Slow work, such as reading and writing files, done in order on a thread of its own."""

import time
import traceback
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple

from ..errors import UserError
from .child import log_path

_MOST_WAITING = 256
_PATIENCE_SECONDS = 0.25


@contextmanager
def survived(refuse: Callable[[str], None]) -> Iterator[None]:
    """Whatever goes wrong with one step, the music goes on."""
    try:
        yield
    except UserError as error:
        refuse(str(error))
    except Exception:
        traceback.print_exc()
        refuse(f"That failed by a fault of ours; see {log_path('instrument')}.")


class _Errand(NamedTuple):
    future: Future[Any]
    then: Callable[[Any], None]
    refuse: Callable[[str], None]
    sent: float


class Errands:
    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(max_workers=1)
        self._waiting: deque[_Errand] = deque()

    @property
    def idle(self) -> bool:
        return not self._waiting

    @property
    def worth_waiting_for(self) -> bool:
        """Steps sent after a recall are held for a moment, so that they act on what was recalled."""
        return bool(self._waiting) and time.monotonic() - self._waiting[0].sent < _PATIENCE_SECONDS

    def send(
        self, refuse: Callable[[str], None], work: Callable[[], Any], then: Callable[[Any], None]
    ) -> None:
        if len(self._waiting) >= _MOST_WAITING:
            raise UserError("too many files are waiting to be read or written; try again in a moment")
        self._waiting.append(_Errand(self._pool.submit(work), then, refuse, time.monotonic()))

    def collect(self) -> None:
        while self._waiting and self._waiting[0].future.done():
            errand = self._waiting.popleft()
            with survived(errand.refuse):
                errand.then(errand.future.result())

    def finish(self) -> None:
        self._pool.shutdown()
        self.collect()
