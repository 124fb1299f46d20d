"""What every voice has, and what it may ask of the instrument."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import ClassVar, NamedTuple, Protocol

from scaletor_engine import Blend, Chain, Mix

from ...controls.control import Control
from ...controls.kinds import Choice, Number, Whole
from ...theory.chords import Chord
from ...theory.tonality import Tonality
from ..events import TICKS
from ..sounding import Sounding
from ..timbres import TIMBRES
from ..transport import Transport

GLANCE = 8
"""Ticks between looks at what has changed, for voices that need not look in every one."""
SHARE = Number(0, 1)
RATE = Number(0.0625, 32, notches=(0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8))


class NextChord(NamedTuple):
    chord: Chord
    tonality: Tonality
    ticks: int


class InstrumentView(Protocol):
    """The instrument, as a voice sees it."""

    transport: Transport
    sounding: Sounding

    @property
    def chain(self) -> Chain: ...
    @property
    def tonality(self) -> Tonality: ...
    @property
    def restlessness(self) -> float: ...
    @property
    def coldness(self) -> float: ...
    @property
    def mix(self) -> Mix | Blend: ...
    @property
    def chord(self) -> Chord: ...
    @property
    def next_chord(self) -> NextChord | None: ...
    def pitches_within(self, ticks: float, but: str = "") -> list[float]: ...
    def value(self, address: str) -> float: ...
    def word(self, address: str) -> str: ...
    def chance(self, *about: object) -> Random: ...


class Onset(NamedTuple):
    number: int
    offset: float  # how far into this tick it falls
    ticks: float  # until the next
    weight: float  # 1 on the downbeat, less on other beats, least between them


@dataclass
class Voice:
    """A voice's fields are all that it remembers, and are plain data, so that a take can hold them."""

    name: ClassVar[str]
    channel: ClassVar[int]
    polyphony: ClassVar[int]
    default_level: ClassVar[float]
    default_timbre: ClassVar[str]
    gain: ClassVar[float] = 0.4  # at full level, which balances it against the others
    turn: ClassVar[int] = 2  # within a tick, voices with earlier turns choose first
    # Its room in the spectrum, in Hz, and how much of it goes to the echo and the reverb.
    low_cut: ClassVar[float] = 30.0
    high_cut: ClassVar[float | None] = None
    ambience: ClassVar[float] = 1.0
    holds_notes: ClassVar[bool] = False  # for so long that a listener who joins must be told of them
    is_played_by_hand: ClassVar[bool] = False  # so its notes never wait, and outlast a stop

    @classmethod
    def controls(cls, divisions: int) -> Iterator[Control]:
        title = cls.name.title()
        about_level = f"The level of {title}; at 0 it rests"
        yield Control(
            f"{cls.name}.level", SHARE, cls.default_level, about_level, glides=True, during_takes=True
        )
        yield Control(f"{cls.name}.register", Whole(-2, 2), 0, f"Octaves up or down for {title}")
        yield Control(
            f"{cls.name}.timbre", Choice(tuple(TIMBRES)), cls.default_timbre, f"The sound of {title}"
        )

    def play(self, view: InstrumentView) -> None:
        """Start the notes of this tick. Called while the transport plays and the level is up."""

    def coming_pitches(self, view: InstrumentView, ticks: float) -> list[float]:
        """What it knows that it will play within so many ticks, for the others to keep clear of."""
        return []

    def scale_of(self, pitch: float) -> int | None:
        """The index of the scale that a sounding note came from, unless that is the selected one."""
        return None

    def playing_scales(self) -> list[int]:
        """The On scales that it is playing, which the window marks."""
        return []

    def transposition(self, view: InstrumentView) -> float:
        return 12 * view.value(f"{self.name}.register")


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
