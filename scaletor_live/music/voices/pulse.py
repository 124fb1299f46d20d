"""Pulse: the selected scale as a rhythm, one pulse to a division. Ionian is the standard bell pattern."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...controls.control import Control
from .voice import RATE, InstrumentView, Voice, onset

# Semitones from the root, General MIDI drum, loudness and place. All are the tonic, so all fit the scale.
_FIRST = -12, 64, 0.92, 0.58  # low conga
_LONG = 0, 63, 0.7, 0.68  # open high conga
_SHORT = 12, 62, 0.52, 0.78  # muted high conga


@dataclass
class Pulse(Voice):
    name = "pulse"
    channel = 10
    polyphony = 6
    default_level = 0.0
    default_timbre = "wood"
    gain = 0.42
    low_cut = 70.0
    ambience = 0.6

    @classmethod
    def controls(cls, divisions: int) -> Iterator[Control]:
        yield from super().controls(divisions)
        yield Control("pulse.rate", RATE, 3.0, "Pulses a beat; at 3, twelve divisions fill a bar of four")

    def play(self, view: InstrumentView) -> None:
        due = onset(view.transport, view.value("pulse.rate"))
        if due is None:
            return
        scale = view.tonality.scale
        pulse = due.number % scale.divisions
        if pulse not in scale.notes:
            return
        is_long = scale.steps[scale.notes.index(pulse)] * scale.length >= scale.divisions
        interval, drum, loudness, pan = _FIRST if pulse == 0 else _LONG if is_long else _SHORT
        pitch = view.tonality.pitch(0) + interval + self.transposition(view)
        loudness += 0.08 * due.weight
        view.sounding.start(
            self.name, pitch, loudness, due.ticks * 0.9, offset=due.offset, pan=pan, drum=drum
        )
