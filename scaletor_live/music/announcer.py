"""Gives out the events that are not notes: changes of scale, time and tone, the clock and the click."""

from dataclasses import replace

from .events import (
    TICKS,
    BarLine,
    ChordChange,
    Click,
    ClockPulse,
    Event,
    Expression,
    Meter,
    Motion,
    ScaleChange,
    Tone,
)
from .state import State

_PULSES = 24
_HEAT_STRIDE = 24
_WITHIN_A_GROUP = 0.35


class Announcer:
    """A new one announces everything afresh, for a listener who has just arrived."""

    def __init__(self) -> None:
        self._said: dict[type[Event], Event] = {}
        self._seen: tuple[object, int] | None = None
        self._motion: tuple[bool, int] | None = None
        self._chord: object = None

    def changes(self, state: State) -> None:
        """Announce what has changed of the meter, the scale and the tone."""
        transport = state.transport
        self._seen = state.console, state.console.revision
        for event in _standing(state):
            if self._said.get(type(event)) != event:
                self._said[type(event)] = event
                state.events.append(replace(event, tick=transport.tick, seconds=transport.now))

    def tick(self, state: State) -> None:
        console, transport, emit = state.console, state.transport, state.events.append
        tick, playing = transport.tick, console["playing"]
        if self._seen != (console, console.revision) or tick % _HEAT_STRIDE == 0:
            self.changes(state)
        if (chord := (state.tonality, state.moving_chord)) != self._chord:
            self._chord = chord
            emit(ChordChange(tick, transport.now, chord[1]))
        if (playing, state.relocations) != self._motion:
            self._motion = playing, state.relocations
            emit(Motion(tick, transport.now, playing, transport.position, transport.quarter_ticks))
        if playing and transport.in_bar == 0:
            emit(BarLine(tick, transport.now))
        # The clock runs on while stopped, so that followers keep the tempo.
        if (transport.position if playing else tick) % (transport.quarter_ticks // _PULSES) == 0:
            emit(ClockPulse(tick, transport.now))
        if playing and transport.in_bar % TICKS == 0 and console["click.level"]:
            level = console["click.level"] * (1 if transport.is_on_accent else _WITHIN_A_GROUP)
            emit(Click(tick, transport.now, transport.in_bar == 0, level))


def _standing(state: State) -> list[Event]:
    console = state.console
    tone = Tone(
        tick=0,
        seconds=0,
        levels={name: round(console[f"{name}.level"], 2) for name in state.voices},
        timbres={name: console[f"{name}.timbre"] for name in state.voices},
        registers={name: console[f"{name}.register"] for name in state.voices},
        heat=round(state.restlessness * 20) / 20,
        volume=console["volume"],
        reverb_mix=round(console["reverb.mix"], 2),
        reverb_seconds=console["reverb.seconds"],
        delay_mix=round(console["delay.mix"], 2),
        delay_seconds=console["delay.beats"] * 60 / console["tempo"],
        delay_feedback=round(console["delay.feedback"], 2),
        concert_pitch=console["concert_pitch"],
        audio_offset=console["audio_offset"] / 1000,
        divisions=console.divisions,
    )
    return [
        Meter(0, 0, console["tempo"], console["beats_per_bar"], console["beat_unit"]),
        ScaleChange(0, 0, state.tonality),
        tone,
        Expression(0, 0, console["keys.bend"], console["keys.wheel"], console["keys.pressure"]),
    ]
