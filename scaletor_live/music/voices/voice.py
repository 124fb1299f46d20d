"""What every voice has, and what it may ask of the instrument."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import ClassVar, NamedTuple, Protocol, Self

from scaletor_engine import Mix
from scaletor_engine.space import Indices, Mask
from scaletor_engine.tables import Floats

from ...controls.control import Control, Value, of_rig
from ...controls.declared.ranges import SHARE
from ...controls.declared.rig import MAIN_PORT
from ...controls.group import Group
from ...controls.kinds import Choice, Number, Switch, Text, Whole
from ...controls.sound_kinds import OutputPlaces, Programs
from ...theory.chords import Chord
from ...theory.tonality import Tonality
from ..events import TICKS
from ..moments.captured import CapturedData
from ..notes.sounding import Sounding
from ..notes.timbres import TIMBRES
from ..rhythm.lines import GrooveView
from ..transport import Transport

GLANCE = 8
"""Ticks between looks at what has changed, for voices that need not look in every one."""
RATE = Number(0.0625, 32, notches=(0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8))


class BandChord(NamedTuple):
    """In divisions above the tonic. The root comes first in `notes`, and the rest as Bass wants them."""

    notes: tuple[int, ...]
    bass: int
    upper: tuple[int, ...]  # what Pad plays; none where the chart says N.C., and then Bass rests too
    is_written: bool = False

    @classmethod
    def of(cls, chord: Chord) -> Self:
        return cls(chord.notes, chord.root, chord.notes)

    @property
    def root(self) -> int:
        return self.notes[0]


class NextChord(NamedTuple):
    chord: BandChord
    tonality: Tonality
    ticks: int


class FieldView(Protocol):
    """A field, as a voice sees it."""

    @property
    def divisions(self) -> int: ...
    @property
    def size(self) -> int: ...
    @property
    def on(self) -> Mask: ...
    @property
    def on_by_length(self) -> list[int]: ...
    def in_play(self) -> Indices: ...
    def pulls(self, scales: Indices, mix: Mix | None = None) -> Floats: ...


class InstrumentView(Protocol):
    """The instrument, as a voice sees it."""

    transport: Transport
    sounding: Sounding

    @property
    def field(self) -> FieldView: ...
    @property
    def groove(self) -> GrooveView: ...
    @property
    def starts_a_section(self) -> bool: ...
    @property
    def ends_a_section(self) -> bool: ...
    @property
    def is_swinging(self) -> bool: ...
    @property
    def tonality(self) -> Tonality: ...
    @property
    def heat(self) -> float: ...
    @property
    def coldness(self) -> float: ...
    @property
    def chord(self) -> BandChord: ...
    @property
    def next_chord(self) -> NextChord | None: ...
    def pitches_within(self, ticks: float, but: str = "") -> list[float]: ...
    def __getitem__(self, control: Control[Value]) -> Value: ...
    def is_heard(self, voice: "type[Voice]") -> bool: ...
    def chance(self, *about: object) -> Random: ...


class Onset(NamedTuple):
    number: int
    offset: float  # how far into this tick it falls
    ticks: float  # until the next
    weight: float  # 1 on the downbeat, less on other beats, least between them


@dataclass
class Voice(CapturedData):
    undone_by = ()

    name: ClassVar[str]
    own: ClassVar[Group] = Group("Voices", "")  # the controls that only this voice has
    channel: ClassVar[int]
    polyphony: ClassVar[int]
    default_level: ClassVar[float]
    timbres: ClassVar[tuple[str, ...]] = tuple(TIMBRES)
    default_timbre: ClassVar[str]
    gain: ClassVar[float] = 0.4  # at full level, which balances it against the others
    turn: ClassVar[int] = 2  # within a tick, voices with earlier turns choose first
    # Its room in the spectrum, in Hz, and how much of it usually goes to the echo and the reverb.
    low_cut: ClassVar[float] = 30.0
    high_cut: ClassVar[float | None] = None
    ambience: ClassVar[float] = 1.0
    echo: ClassVar[float | None] = None  # if it is not the same
    holds_notes: ClassVar[bool] = False  # for so long that a listener who joins must be told of them
    is_played_by_hand: ClassVar[bool] = False  # so its notes never wait, and outlast a stop

    # The handles of the controls that every voice has.
    title: ClassVar[str]
    level: ClassVar[Control[float]]
    mute: ClassVar[Control[bool]]
    solo: ClassVar[Control[bool]]
    register: ClassVar[Control[int]]
    timbre: ClassVar[Control[str]]
    program: ClassVar[Control[str]]
    brightness: ClassVar[Control[float]]
    attack: ClassVar[Control[float]]
    decay: ClassVar[Control[float]]
    pan: ClassVar[Control[float]]
    reverb: ClassVar[Control[float]]
    delay: ClassVar[Control[float]]
    output: ClassVar[Control[str]]
    port: ClassVar[Control[str]]
    midi_channel: ClassVar[Control[int]]

    def __init_subclass__(cls) -> None:
        name = cls.name
        cls.title = title = name.title()
        about = f"The level of {title}; at 0 it rests"
        cls.level = Control(
            f"{name}.level", SHARE, cls.default_level, about, label=title, glides=True, during_takes=True
        )
        cls.mute = Control(
            f"{name}.mute", Switch(), False, f"Whether {title} is muted", label=title, during_takes=True
        )
        cls.solo = Control(
            f"{name}.solo",
            Switch(),
            False,
            f"Whether only {title} and other soloists are heard",
            label=title,
            during_takes=True,
        )
        cls.register = Control(
            f"{name}.register", Whole(-2, 2), 0, f"Octaves up or down for {title}", label=title
        )
        cls.timbre = Control(
            f"{name}.timbre", Choice(cls.timbres), cls.default_timbre, f"The sound of {title}"
        )
        cls.program = Control(
            f"{name}.program",
            Programs(),
            "none",
            f"A program of the bank that {title} plays in place of its timbre",
        )
        shaping = partial(Control[float], kind=Number(-1, 1), default=0.0, glides=True)
        cls.brightness = shaping(f"{name}.brightness", help=f"Makes {title} duller or brighter")
        cls.attack = shaping(
            f"{name}.attack", help=f"Makes the notes of {title} start more sharply or more softly"
        )
        cls.decay = shaping(f"{name}.decay", help=f"Makes the notes of {title} die sooner or ring longer")
        cls.pan = shaping(f"{name}.pan", help=f"Moves {title} to the left or the right", during_takes=True)
        cls.reverb = Control(
            f"{name}.reverb", SHARE, cls.ambience, f"How much of {title} goes to the reverb", glides=True
        )
        cls.delay = Control(
            f"{name}.delay",
            SHARE,
            cls.ambience if cls.echo is None else cls.echo,
            f"How much of {title} goes to the echo",
            glides=True,
        )
        about = f"The outputs of the sound device on which {title} is heard"
        cls.output = of_rig(f"{name}.output", OutputPlaces(), MAIN_PORT, about, local_only=True)
        about = f"Where {title} is sent while MIDI out is on"
        cls.port = of_rig(
            f"{name}.port", Text("main, or part of a MIDI port's name"), MAIN_PORT, about, local_only=True
        )
        about = f"The channel of {title} on MIDI out"
        cls.midi_channel = of_rig(f"{name}.channel", Whole(1, 16), cls.channel, about, local_only=True)

    @classmethod
    def controls(cls, divisions: int) -> Iterator[Control]:
        yield from (cls.level, cls.mute, cls.solo, cls.register)
        yield from cls.sound_controls()
        yield from cls.own.at(divisions).controls

    @classmethod
    def sound_controls(cls) -> tuple[Control, ...]:
        return cls.timbre, cls.program, cls.brightness, cls.attack, cls.decay, cls.pan, cls.reverb, cls.delay

    @property
    def key(self) -> str:
        return f"voice.{self.name}"

    def retune(self) -> None:
        self.forget()

    def play(self, view: InstrumentView) -> None:
        """Start the notes of this tick. Called while the transport plays and the level is up."""

    def swings(self, view: InstrumentView) -> bool:
        """False while it plays triplets, which the band's swing would make lame."""
        return True

    def land(self, view: InstrumentView, ticks: int) -> None:
        """Play its part in the last chord of a piece, which rings for so many ticks."""

    def coming_pitches(self, view: InstrumentView, ticks: float) -> list[float]:
        """What it knows that it will play within so many ticks, for the others to keep clear of."""
        return []

    def scale_of(self, pitch: float) -> int | None:
        """The index of the scale that a sounding note came from, unless that is the selected one."""
        return None

    def playing_scales(self) -> list[int]:
        """The On scales that it is playing, which the window marks."""
        return []

    def within(self, view: InstrumentView, pitch: float) -> float:
        """In its register, and then in the range of its instrument."""
        return TIMBRES[view[self.timbre]].within(pitch + self.transposition(view))

    def transposition(self, view: InstrumentView) -> float:
        return 12 * view[self.register]


def is_duple(rate: float) -> bool:
    """Whether so many notes to a beat fall on eighths or sixteenths."""
    return (4 / rate).is_integer() or math.log2(rate).is_integer()


def onset(transport: Transport, rate: float, swing: float = 0.0) -> Onset | None:
    """The note of a grid of `rate` to a beat that falls in this tick. Full swing is a triplet feel."""
    spacing, now = TICKS / rate, transport.in_meter
    count = math.ceil((now + 1) / spacing - 1e-9) - 1
    lag = swing * spacing / 3
    offset = round(count * spacing + lag * (count % 2) - now, 6)
    if not 0 <= offset < 1:
        return None
    if transport.in_bar == 0:
        weight = 1.0
    elif transport.beat_unit == 8:
        weight = 0.9 if transport.is_on_accent else 0.1 * (now % TICKS == 0)
    else:
        weight = 0.6 if now % TICKS == 0 else 0.3 * (now % (TICKS // 2) == 0)
    return Onset(count, offset, spacing - lag if count % 2 else spacing + lag, weight)
