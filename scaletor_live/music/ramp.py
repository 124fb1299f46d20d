"""A value on its way: β in an anneal, a level in a morph, or the morph's own progress."""

from dataclasses import dataclass, replace
from typing import Self


@dataclass(frozen=True)
class Ramp:
    start: float
    end: float
    first_tick: int
    ticks: int

    def at(self, tick: int) -> float:
        done = (tick - self.first_tick) / self.ticks
        return self.end if done >= 1 else self.start + (self.end - self.start) * done

    def is_over(self, tick: int) -> bool:
        return tick >= self.first_tick + self.ticks

    def later_by(self, ticks: int) -> Self:
        return replace(self, first_tick=self.first_tick + ticks)
