"""Clicks before the music starts."""

from dataclasses import dataclass

from ..events import TICKS, Click
from ..moments.captured import CapturedData
from ..moments.schema import COUNT, optional, stored
from ..transport import Transport

COUNT_IN_LEVEL = 0.8


@dataclass
class CountIn(CapturedData):
    key = "count_in"
    undone_by = ()

    left: int | None = stored("left", optional(COUNT), None)  # ticks

    def start(self, bars: int, transport: Transport) -> None:
        """From the middle of a bar, it goes on to count the beats of that bar that have been played."""
        self.left = bars * transport.bar_ticks + transport.in_bar

    def tick(self, transport: Transport) -> Click | None:
        assert self.left
        beat, within = divmod((transport.in_bar - self.left) % transport.bar_ticks, TICKS)
        self.left -= 1
        return None if within else Click(transport.tick, transport.now, beat == 0, COUNT_IN_LEVEL)
