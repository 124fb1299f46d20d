"""What a live session and a take that is played back have in common."""

import math
from collections import deque
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Any, Protocol

from ..controls.control import Control, Step
from ..controls.declared.rig import QUIT
from ..controls.handling import handles
from ..controls.status import Status
from ..music.events import TICKS, Event
from ..music.instrument import Instrument
from .known_presets import KnownPresets
from .rig import Rig
from .sender import LOCAL, AtOnce, Jobs, Notify, Sender

TRACE_LENGTH = 256
_TRACE_STRIDE = TICKS // 4


@dataclass
class Surroundings:
    """What a performance is handed. The defaults are those of one with no stage."""

    notify: Notify = lambda text: None
    rig: Rig = field(default_factory=Rig)
    jobs: Jobs = field(default_factory=AtOnce)
    wall_clock: Callable[[], float] | None = None  # if it is not the music's own time
    prepare: Callable[[int], None] = lambda divisions: None  # makes the tables of a tuning
    most_visits: float = math.inf  # that settling a preset may take
    is_quitting: bool = False

    def __post_init__(self) -> None:
        self.presets = KnownPresets(self.jobs, self.notify)

    @handles(QUIT)
    def _quit(self, _: None, sender: Sender) -> None:
        self.is_quitting = True


class Performance(Protocol):
    around: Surroundings
    trace: "Trace"

    @property
    def instrument(self) -> Instrument: ...

    @property
    def unused(self) -> Collection[Control]:
        """The inputs of the rig that it has no use for."""

    @property
    def now(self) -> float:
        """The time of the next tick, in seconds."""

    @property
    def seconds_a_tick(self) -> float: ...

    @property
    def length(self) -> int | None:
        """In ticks, if it ends by itself."""

    @property
    def is_over(self) -> bool: ...

    @property
    def status(self) -> Status: ...

    @property
    def values(self) -> dict[str, Any]:
        """Of every control, as a player should see them."""

    def do(self, step: Step, sender: Sender = LOCAL) -> None: ...

    def tick(self) -> list[Event]: ...

    def restate(self) -> None:
        """Say everything again in the next tick, for a listener who has just arrived."""

    def end(self) -> list[Event]:
        """The ends of the notes that are sounding."""


class Trace(deque[int]):
    """How many scales have been On lately."""

    def __init__(self) -> None:
        super().__init__(maxlen=TRACE_LENGTH)

    def follow(self, instrument: Instrument) -> None:
        if instrument.transport.tick % _TRACE_STRIDE == 0:
            self.append(instrument.field.on_count)
