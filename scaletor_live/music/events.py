"""What the instrument gives out. Each event has its tick, which may hold a fraction, and its time."""

from dataclasses import dataclass
from enum import Flag, auto
from typing import ClassVar, NamedTuple

from ..theory.tonality import Tonality

TICKS = 192
"""Ticks to a beat: a multiple of MIDI clock's 24, and of every usual subdivision."""
PULSES = 24
"""Of MIDI clock, to a quarter note."""
BEND_SEMITONES = 2


class Outlet(Flag):
    NONE = 0
    SOUND = auto()
    NOTES_OUT = auto()
    CLOCK_OUT = auto()


@dataclass(frozen=True, slots=True)
class Event:
    outlets: ClassVar[Outlet] = Outlet.NONE  # that need it

    tick: float
    seconds: float


@dataclass(frozen=True, slots=True)
class NoteOn(Event):
    outlets = Outlet.SOUND | Outlet.NOTES_OUT

    voice: str
    pitch: float  # a MIDI note number, with a fraction outside 12 divisions
    velocity: int
    pan: float = 0.5
    drum: int = 0  # the General MIDI drum that is struck, or stands for a note of Pulse


@dataclass(frozen=True, slots=True)
class NoteOff(Event):
    outlets = Outlet.SOUND | Outlet.NOTES_OUT

    voice: str
    pitch: float


@dataclass(frozen=True, slots=True)
class ScaleChange(Event):
    tonality: Tonality


@dataclass(frozen=True, slots=True)
class Meter(Event):
    tempo: float
    beats_per_bar: int
    beat_unit: int = 4


@dataclass(frozen=True, slots=True)
class BarLine(Event):
    pass


@dataclass(frozen=True, slots=True)
class ChordChange(Event):
    """Notes above the tonic, root first. There are none while the band keeps to one chord."""

    notes: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class SectionChange(Event):
    name: str


@dataclass(frozen=True, slots=True)
class Feel(Event):
    """The style, and the swing: of each `pair` of ticks, the second note comes `lag` ticks late."""

    style: str = "none"
    pair: int = TICKS
    lag: int = 0


@dataclass(frozen=True, slots=True)
class Motion(Event):
    """The transport has started, stopped or moved, and is at this many ticks after bar 1."""

    outlets = Outlet.CLOCK_OUT

    playing: bool
    position: int
    quarter_ticks: int = TICKS


@dataclass(frozen=True, slots=True)
class ClockPulse(Event):
    """One of MIDI clock's 24 to a quarter note."""

    outlets = Outlet.CLOCK_OUT


@dataclass(frozen=True, slots=True)
class Click(Event):
    outlets = Outlet.SOUND

    downbeat: bool
    level: float


@dataclass(frozen=True, slots=True)
class TestTone(Event):
    """A note that no voice's level can silence."""

    outlets = Outlet.SOUND

    pitch: float
    pan: float


class VoiceTone(NamedTuple):
    """One voice's controls of those names."""

    level: float
    timbre: str
    program: str = "none"
    register: int = 0
    brightness: float = 0.0
    attack: float = 0.0
    decay: float = 0.0
    pan: float = 0.0
    reverb: float = 0.0
    delay: float = 0.0


@dataclass(frozen=True, slots=True)
class Tone(Event):
    """All that shapes the sound apart from notes. `heat` runs from 0, at rest, to 1, noise."""

    outlets = Outlet.SOUND | Outlet.NOTES_OUT

    voices: dict[str, VoiceTone]
    heat: float
    volume: float
    reverb_mix: float
    reverb_seconds: float
    delay_mix: float
    delay_seconds: float
    delay_feedback: float
    concert_pitch: float
    divisions: int
    filter: float = 0.0

    @property
    def levels(self) -> dict[str, float]:
        return {name: voice.level for name, voice in self.voices.items()}


@dataclass(frozen=True, slots=True)
class FieldReading(Event):
    """Heat, and the share of the scales that are On, as a MIDI controller's values from 0 to 127."""

    outlets = Outlet.NOTES_OUT

    heat: int
    on_share: int


@dataclass(frozen=True, slots=True)
class Expression(Event):
    """The wheels and the aftertouch of Keys. `bend` runs from -1 to 1, and the others from 0."""

    outlets = Outlet.SOUND | Outlet.NOTES_OUT

    bend: float = 0.0
    wheel: float = 0.0
    pressure: float = 0.0


@dataclass(frozen=True, slots=True)
class Hush(Event):
    """Panic: silence at once, with no tails."""

    outlets = Outlet.SOUND | Outlet.NOTES_OUT
