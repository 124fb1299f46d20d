"""Gives out the events that are not notes: changes of scale, time and tone, the clock and the click."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from operator import itemgetter
from typing import Any

from ..controls.declared.sound import (
    CONCERT_PITCH,
    DELAY_BEATS,
    DELAY_FEEDBACK,
    DELAY_MIX,
    FILTER,
    REVERB_MIX,
    REVERB_SECONDS,
    VOLUME,
)
from ..controls.declared.time import CLICK_LEVEL, PLAYING
from ..controls.values import Values
from .events import (
    PULSES,
    TICKS,
    BarLine,
    ChordChange,
    Click,
    ClockPulse,
    Event,
    Expression,
    Feel,
    FieldReading,
    Meter,
    ScaleChange,
    SectionChange,
    Tone,
    VoiceTone,
)
from .state import State
from .voices import VOICES
from .voices.keys import BEND, PRESSURE, WHEEL
from .voices.voice import Voice

_HEAT_STRIDE = 24
_HEAT_LAG = TICKS * 5 // 4  # the measured heat takes so long to forget an earlier mix
_WITHIN_A_GROUP = 0.35


class Announcer:
    """A new one announces everything afresh, for a listener who has just arrived."""

    def __init__(self) -> None:
        self._said: dict[type[Event], Event] = {}
        self._seen: int | None = None
        self._motion: tuple[bool, int] | None = None
        self._metre: object = None
        self._chord: object = None
        self._section: tuple[str, int] | None = None
        self._heat_lags_until = 0

    def foresee_heat(self, tick: int) -> None:
        """The mix has been changed. Until the measured heat has followed, the settled one is heard."""
        self._heat_lags_until = tick + _HEAT_LAG

    def coming_tone(self, state: State) -> Tone | None:
        """The tone as the controls stand, if it is new. The next tick still announces it."""
        if self._seen == state.console.revision or (tone := self._tone(state)) == self._said.get(Tone):
            return None
        self._said.pop(Tone, None)
        return tone

    def changes(self, state: State) -> None:
        """Announce what has changed of the meter, the scale and the tone."""
        transport = state.transport
        self._seen, self._metre = state.console.revision, state.form.metre
        for event in _standing(state, self._tone(state)):
            if self._said.get(type(event)) != event:
                self._said[type(event)] = event
                state.events.append(replace(event, tick=transport.tick, seconds=transport.now))

    def tick(self, state: State) -> None:
        console, transport, emit = state.console, state.transport, state.events.append
        tick, playing = transport.tick, console[PLAYING]
        if self._seen != console.revision or tick % _HEAT_STRIDE == 0 or self._metre != state.form.metre:
            self.changes(state)
        if (chord := (state.tonality, state.moving_chord)) != self._chord:
            self._chord = chord
            emit(ChordChange(tick, transport.now, chord[1]))
        if playing and (section := (state.form.section, state.form.now.entrances)) != self._section:
            self._section = section
            if section[0]:
                emit(SectionChange(tick, transport.now, section[0]))
        if (playing, state.relocations) != self._motion:
            self._motion = playing, state.relocations
            emit(state.motion)
        if playing and transport.in_bar == 0:
            emit(BarLine(tick, transport.now))
        # The clock runs on while stopped, so that followers keep the tempo.
        if (transport.position if playing else tick) % (transport.quarter_ticks // PULSES) == 0:
            emit(ClockPulse(tick, transport.now))
        if playing and transport.in_bar % TICKS == 0 and console[CLICK_LEVEL]:
            level = console[CLICK_LEVEL] * (1 if transport.is_on_accent else _WITHIN_A_GROUP)
            emit(Click(tick, transport.now, transport.in_bar == 0, level))

    def _tone(self, state: State) -> Tone:
        heat_lags = state.transport.tick < self._heat_lags_until
        return _tone_at(state, state.field.settled_heat if heat_lags else state.heat)


def _tone_at(state: State, heat: float) -> Tone:
    console = state.console
    return Tone(
        tick=0,
        seconds=0,
        voices={voice.name: _tone_of(voice, console) for voice in VOICES},
        filter=round(console[FILTER], 3),
        heat=round(heat * 20) / 20,
        volume=console[VOLUME],
        reverb_mix=round(console[REVERB_MIX], 2),
        reverb_seconds=console[REVERB_SECONDS],
        delay_mix=round(console[DELAY_MIX], 2),
        delay_seconds=console[DELAY_BEATS] * 60 / state.transport.tempo,
        delay_feedback=round(console[DELAY_FEEDBACK], 2),
        concert_pitch=console[CONCERT_PITCH],
        divisions=console.divisions,
    )


def _standing(state: State, tone: Tone) -> list[Event]:
    console = state.console
    return [
        Meter(0, 0, state.transport.tempo, *state.form.metre),
        ScaleChange(0, 0, state.tonality),
        Feel(0, 0, state.groove.style.name, state.swing.pair, state.swing.lag),
        tone,
        FieldReading(0, 0, round(127 * state.heat), round(127 * state.field.on_count / state.field.size)),
        Expression(0, 0, console[BEND], console[WHEEL], console[PRESSURE]),
    ]


def _tone_of(voice: type[Voice], values: Values) -> VoiceTone:
    return _rounded(*_reader_of(voice)(values.values))


@cache
def _reader_of(voice: type[Voice]) -> Callable[[Mapping[str, Any]], tuple[Any, ...]]:
    return itemgetter(*(getattr(voice, name).address for name in VoiceTone._fields))


@lru_cache(maxsize=4 * len(VOICES))
def _rounded(level: float, timbre: str, program: str, register: int, *shaping: float) -> VoiceTone:
    """So that a glide is told in a hundred steps and not in every tick."""
    return VoiceTone(round(level, 2), timbre, program, register, *(round(each, 2) for each in shaping))
