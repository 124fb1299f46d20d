"""What a live session and a take that is played back have in common."""

import math
from collections import deque
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from ..controls.control import Control, Step
from ..controls.declared.rig import QUIT
from ..controls.handling import handles
from ..controls.status import Status
from ..music.events import TICKS, Event, NoteOn
from ..music.instrument import Instrument
from .known_presets import KnownPresets
from .rig import Rig
from .sender import LOCAL, AtOnce, Jobs, Notify, Sender

TRACE_LENGTH = 256
_TRACE_STRIDE = TICKS // 4
ONSET_SECONDS = 2.5
_MOST_ONSETS = 128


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


class RecentNote(NamedTuple):
    """The start of a note, or a drum's stroke."""

    ago: float  # seconds
    pitch: float
    loudness: float  # from 0 to 1
    drum: int  # or 0
    scale: int  # the index of the one that gave it
    in_bar: float  # from 0 to 1


_Begun = tuple[float, float, float, int, int, float]
"""An onset with its time in place of its age. Plain tuples go on a wire many times faster than named ones."""


class RecentNotes(NamedTuple):
    now: float
    begun: tuple[_Begun, ...]

    @property
    def onsets(self) -> tuple[RecentNote, ...]:
        """The oldest first."""
        ages = ((max(0.0, self.now - each[0]), each) for each in self.begun)
        return tuple(RecentNote(ago, *each[1:]) for ago, each in ages if ago < ONSET_SECONDS)


class Trace(deque[int]):
    """How many scales have been On lately, and which notes have begun, since some end within a frame."""

    def __init__(self) -> None:
        super().__init__(maxlen=TRACE_LENGTH)
        self._begun = deque[_Begun](maxlen=_MOST_ONSETS)
        self._now = 0.0

    @property
    def recent_notes(self) -> RecentNotes:
        return RecentNotes(self._now, tuple(self._begun))

    def follow(self, instrument: Instrument) -> None:
        if instrument.transport.tick % _TRACE_STRIDE == 0:
            self.append(instrument.field.on_count)

    def hear(self, events: Iterable[Event], instrument: Instrument, now: float) -> None:
        """`now` is by the events' clock."""
        self._now, transport = now, instrument.transport
        for event in events:
            if isinstance(event, NoteOn):
                scale = instrument.voices[event.voice].scale_of(event.pitch)
                scale = instrument.tonality.scale.index if scale is None else scale
                loudness, in_bar = event.velocity / 127, transport.in_bar / transport.bar_ticks
                self._begun.append((event.seconds, event.pitch, loudness, event.drum, scale, in_bar))
