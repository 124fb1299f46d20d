"""Values on their way: β in an anneal, a level in a morph, or the morph's own progress."""

from dataclasses import dataclass, replace
from typing import Self

from ...controls.control import Control
from ...controls.declared.time import TEMPO
from ...controls.kinds import Whole
from ..moments.captured import Captured, Recalling, Restoring
from ..moments.schema import NUMBER, WHOLE, checked, row, table_of
from ..transport import Transport
from .console import Console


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


RAMP = row(Ramp, start=NUMBER, end=NUMBER, first_tick=WHOLE, ticks=checked(Whole(1, 1 << 40)))


class Ramps(Captured[dict[str, Ramp]]):
    """The controls that are moving by themselves."""

    key = "ramps"
    schema = table_of(RAMP)

    def __init__(self, console: Console, transport: Transport) -> None:
        self._console, self._transport = console, transport
        self._moving: dict[str, Ramp] = {}

    def __contains__(self, control: Control) -> bool:
        return control.address in self._moving

    def __bool__(self) -> bool:
        return bool(self._moving)

    @property
    def goals(self) -> dict[str, float]:
        """Of the controls that glide. An anneal counts where it is."""
        return {
            a: ramp.end
            for a, ramp in self._moving.items()
            if self._console.controls[a].glides or a == TEMPO.address
        }

    def start(self, control: Control[float], start: float, end: float, ticks: int) -> None:
        self.end(control)
        self._console.set(control, end)  # widens the fader for the whole way
        if ticks:
            self._console.set(control, start)
            self._moving[control.address] = Ramp(start, end, self._transport.tick, ticks)

    def end(self, control: Control) -> float | None:
        """Returns where it was going, if it was."""
        ramp = self._moving.pop(control.address, None)
        return ramp.end if ramp else None

    def tick(self) -> bool:
        """Says whether any has arrived."""
        tick, before = self._transport.tick, len(self._moving)
        for address, ramp in list(self._moving.items()):
            self._console.set(self._console.controls[address], ramp.at(tick))
            if ramp.is_over(tick):
                del self._moving[address]
        return len(self._moving) < before

    def capture(self) -> dict[str, Ramp]:
        return dict(self._moving)

    def restore(self, kept: dict[str, Ramp], how: Restoring) -> None:
        self._moving = {address: ramp.later_by(how.ticks_since) for address, ramp in kept.items()}

    def recall(self, how: Recalling) -> None:
        self._moving = {}
        for address, value in how.scene.values.items() if how.ticks else ():
            control = self._console.controls[address]
            if (control.glides or (control == TEMPO and how.glides_tempo)) and value != how.before[control]:
                self.start(control, how.before[control], value, how.ticks)

    def retune(self) -> None:
        self._moving = {a: ramp for a, ramp in self._moving.items() if a in self._console.controls}
