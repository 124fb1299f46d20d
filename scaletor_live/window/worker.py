"""Does slow work on other threads, and hands each result back between two frames."""

import traceback
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any, TypeVar

from ..errors import UserError, reason

_Result = TypeVar("_Result")


class WindowWorker:
    """Without threads, all is done at once."""

    def __init__(self, say: Callable[[str], None], has_threads: bool) -> None:
        self._say = say
        # Quick work is done in order. An export, or a look at the sound devices, must not hold it up.
        self._quick, self._slow = (ThreadPoolExecutor(n) if has_threads else None for n in (1, 3))
        self._waiting: list[tuple[Future[Any], Callable[[Any], None]]] = []

    def run(self, work: Callable[[], _Result], then: Callable[[_Result], None]) -> None:
        self._start(self._quick, work, then)

    def run_slowly(self, work: Callable[[], _Result], then: Callable[[_Result], None]) -> None:
        self._start(self._slow, work, then)

    def collect(self) -> None:
        for job in [job for job in self._waiting if job[0].done()]:
            self._waiting.remove(job)
            self._finish(job[0].result, job[1])

    def close(self) -> None:
        """What was asked for is still written."""
        if self._quick:
            self._quick.shutdown()

    def _start(self, threads: Executor | None, work: Callable[[], Any], then: Callable[[Any], None]) -> None:
        if threads:
            self._waiting.append((threads.submit(work), then))
        else:
            self._finish(work, then)

    def _finish(self, result: Callable[[], Any], then: Callable[[Any], None]) -> None:
        try:
            then(result())
        except UserError as error:
            self._say(str(error))
        except OSError as error:
            self._say(f"{error.filename}: {reason(error)}; check that it is still there.")
        except Exception:
            if not self._quick:
                raise
            traceback.print_exc()
            self._say("That failed by a fault of ours; see logs/window.log in the data folder.")
