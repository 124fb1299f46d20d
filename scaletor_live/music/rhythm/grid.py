"""The pulses on which rhythms lie, in any metre."""

from functools import cache
from typing import NamedTuple

from ...theory.chart import Metre
from ...theory.metre import groups
from ...theory.rhythm_names import MOST_PULSES
from ..events import TICKS
from ..transport import Transport


class Grid(NamedTuple):
    """One cycle: a bar, two short bars, or a part of a long one."""

    beats: tuple[int, ...]  # of one bar as they are felt, each of two or three eighths
    halves: int  # 2 if a pulse is a sixteenth, and 1 if it is an eighth
    pulse_ticks: int
    bars: int = 1

    @property
    def pulses(self) -> int:
        return sum(self.beats) * self.halves * self.bars

    @property
    def ticks(self) -> int:
        return self.pulses * self.pulse_ticks

    @property
    def is_in_triplets(self) -> bool:
        return self.pulse_ticks % 3 != 0

    @property
    def depths(self) -> tuple[int, ...]:
        """For each pulse: 0 on a beat, 1 on another eighth, and 2 between eighths."""
        return _depths(self)

    def place(self, transport: Transport, later: int = 0) -> int:
        """Ticks into the cycle. In a long bar, cycles start afresh at the bar line."""
        return (transport.in_meter + later) % (self.bars * transport.bar_ticks) % self.ticks


@cache
def grid_of(metre: Metre, grouping: str, to_a_quarter: int) -> Grid:
    """The finest that a style of so many pulses to a quarter note can have."""
    quarter = TICKS * metre.unit // 4
    if metre.unit == 8:
        beats, eighth = groups(metre.beats, 8, grouping), TICKS
    else:
        count, eighths = metre.beats * 4 // metre.unit, 3 if to_a_quarter == 3 else 2
        if count * eighths > MOST_PULSES or (count % 2 == 0 and count * to_a_quarter > MOST_PULSES):
            count = next((part for part in (4, 3, 5) if count % part == 0), 4)
        beats, eighth = (eighths,) * count, quarter // eighths
    halves = 2 if to_a_quarter == 4 and 2 * sum(beats) <= MOST_PULSES else 1
    is_short = halves == 1 and 2 * sum(beats) <= MOST_PULSES and sum(beats) * eighth == metre.beats * TICKS
    return Grid(beats, halves, eighth // halves, 1 + is_short)


@cache
def _depths(grid: Grid) -> tuple[int, ...]:
    places = (place for beat in grid.beats * grid.bars for place in range(beat * grid.halves))
    return tuple(2 if place % grid.halves else min(1, place) for place in places)
