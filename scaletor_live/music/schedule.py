"""Events that have been sent ahead, and wait for their time."""

import heapq
import math
from collections.abc import Iterator
from itertools import count

from .events import Event, Tone
from .fader_move import FaderMove


class Schedule:
    """Times may be in any one unit. Events of the same time keep their order."""

    def __init__(self) -> None:
        self._waiting: list[tuple[float, int, Event]] = []
        self._order = count()

    @property
    def next_time(self) -> float:
        return self._waiting[0][0] if self._waiting else math.inf

    def add(self, time: float, event: Event) -> None:
        heapq.heappush(self._waiting, (time, next(self._order), event))

    def take_to(self, last: float) -> Iterator[tuple[float, Event]]:
        while self._waiting and self._waiting[0][0] <= last:
            time, _, event = heapq.heappop(self._waiting)
            yield time, event

    def drop(self, *kinds: type[Event]) -> None:
        self._waiting = sorted(entry for entry in self._waiting if not isinstance(entry[2], kinds))

    def follow(self, move: FaderMove) -> None:
        """The tones that wait are older than the move, and would take it back."""
        self._waiting = [
            (time, order, move.onto(event) if isinstance(event, Tone) else event)
            for time, order, event in self._waiting
        ]
