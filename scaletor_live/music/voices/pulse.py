"""Pulse: the selected scale as a rhythm, one pulse to a division. Ionian is the standard bell pattern."""

from dataclasses import dataclass

from ...controls.control import Control
from ...controls.group import Group
from ..events import TICKS
from .voice import RATE, InstrumentView, Voice, is_duple, onset

# Semitones from the root, General MIDI drum, loudness and place. All are the tonic, so all fit the scale.
_FIRST = -12, 64, 0.92, 0.58  # low conga
_LONG = 0, 63, 0.7, 0.68  # open high conga
_SHORT = 12, 62, 0.52, 0.78  # muted high conga

_OWN = Group("Voices", "Pulse")
PULSE_RATE = _OWN.add(
    Control("pulse.rate", RATE, 3.0, "Pulses a beat; at 3, twelve divisions fill a bar of four")
)


@dataclass
class Pulse(Voice):
    name = "pulse"
    own = _OWN
    channel = 10
    polyphony = 6
    default_level = 0.0
    default_timbre = "wood"
    gain = 0.42
    low_cut = 70.0
    ambience = 0.6

    def swings(self, view: InstrumentView) -> bool:
        return is_duple(view[PULSE_RATE])

    def land(self, view: InstrumentView, ticks: int) -> None:
        interval, drum, loudness, pan = _FIRST
        pitch = self.within(view, view.tonality.pitch(0) + interval)
        view.sounding.start(self.name, pitch, loudness, TICKS, pan=pan, drum=drum)

    def play(self, view: InstrumentView) -> None:
        due = onset(view.transport, view[PULSE_RATE])
        if due is None:
            return
        scale = view.tonality.scale
        pulse = due.number % scale.divisions
        if pulse not in scale.notes:
            return
        is_long = scale.steps[scale.notes.index(pulse)] * scale.length >= scale.divisions
        interval, drum, loudness, pan = _FIRST if pulse == 0 else _LONG if is_long else _SHORT
        pitch = self.within(view, view.tonality.pitch(0) + interval)
        loudness += 0.08 * due.weight
        view.sounding.start(
            self.name, pitch, loudness, due.ticks * 0.9, offset=due.offset, pan=pan, drum=drum
        )
