"""Gives out the events that are not notes: changes of scale, time and tone, the clock and the click."""

from dataclasses import replace

from .events import TICKS, Click, ClockPulse, Event, Meter, Motion, ScaleChange, Tone
from .state import State

_TICKS_TO_A_PULSE = TICKS // 24
_HEAT_STRIDE = 24


class Announcer:
    """A new one announces everything afresh, for a listener who has just arrived."""

    def __init__(self) -> None:
        self._said: dict[type[Event], Event] = {}
        self._seen: tuple[object, int] | None = None
        self._motion: tuple[bool, int] | None = None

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
        if (playing, state.relocations) != self._motion:
            self._motion = playing, state.relocations
            emit(Motion(tick, transport.now, playing, transport.position))
        # The clock runs on while stopped, so that followers keep the tempo.
        if (transport.position if playing else tick) % _TICKS_TO_A_PULSE == 0:
            emit(ClockPulse(tick, transport.now))
        if playing and transport.in_bar % TICKS == 0 and console["click.level"]:
            emit(Click(tick, transport.now, transport.in_bar == 0, console["click.level"]))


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
        Meter(0, 0, console["tempo"], console["beats_per_bar"]),
        ScaleChange(0, 0, state.tonality),
        tone,
    ]
