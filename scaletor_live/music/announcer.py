"""Gives out the events that are not notes: changes of scale, time and tone, the clock and the click."""

from dataclasses import replace
from typing import TYPE_CHECKING

from .events import TICKS, Click, ClockPulse, Event, Meter, Motion, ScaleChange, Tone

if TYPE_CHECKING:
    from .instrument import Instrument

_TICKS_TO_A_PULSE = TICKS // 24
_HEAT_STRIDE = 24


class Announcer:
    """A new one announces everything afresh, for a listener who has just arrived."""

    def __init__(self) -> None:
        self._said: dict[type[Event], Event] = {}
        self._seen: tuple[object, int] | None = None
        self._playing: bool | None = None

    def relocated(self) -> None:
        self._playing = None

    def state(self, instrument: "Instrument") -> None:
        """Announce what has changed of the meter, the scale and the tone."""
        transport = instrument.transport
        self._seen = instrument.console, instrument.console.revision
        for state in _states(instrument):
            if self._said.get(type(state)) != state:
                self._said[type(state)] = state
                instrument.events.append(replace(state, tick=transport.tick, seconds=transport.now))

    def tick(self, instrument: "Instrument") -> None:
        console, transport, emit = instrument.console, instrument.transport, instrument.events.append
        tick, playing = transport.tick, console["playing"]
        if self._seen != (console, console.revision) or tick % _HEAT_STRIDE == 0:
            self.state(instrument)
        if playing != self._playing:
            self._playing = playing
            emit(Motion(tick, transport.now, playing, transport.position))
        # The clock runs on while stopped, so that followers keep the tempo.
        if (transport.position if playing else tick) % _TICKS_TO_A_PULSE == 0:
            emit(ClockPulse(tick, transport.now))
        if playing and transport.in_bar % TICKS == 0 and console["click.level"]:
            emit(Click(tick, transport.now, transport.in_bar == 0, console["click.level"]))


def _states(instrument: "Instrument") -> list[Event]:
    console = instrument.console
    tone = Tone(
        tick=0,
        seconds=0,
        levels={name: round(console[f"{name}.level"], 2) for name in instrument.voices},
        timbres={name: console[f"{name}.timbre"] for name in instrument.voices},
        heat=round(instrument.restlessness * 20) / 20,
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
        ScaleChange(0, 0, instrument.tonality),
        tone,
    ]
