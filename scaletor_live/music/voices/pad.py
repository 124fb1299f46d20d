"""Pad: the selected scale as a held chord over the tonic."""

from dataclasses import dataclass, field

from ...theory.tonality import Tonality
from ..timbres import TIMBRES
from .voice import InstrumentView, Voice

_PARTS = 4
_LOW, _HIGH = -3, 17  # the upper parts' compass, in semitones from the root


@dataclass
class Pad(Voice):
    name = "pad"
    channel = 3
    polyphony = 14
    default_level = 0.0
    default_timbre = "warm"
    gain = 0.25
    holds_notes = True

    chord: list[float] = field(default_factory=list)  # the upper parts, before the register
    voiced_for: list[object] = field(default_factory=list)

    def play(self, view: InstrumentView) -> None:
        tonality, shift, timbre = view.tonality, self.transposition(view), view.word("pad.timbre")
        occasion: list[object] = [
            tonality.tonic,
            tonality.scale.divisions,
            tonality.scale.index,
            shift,
            timbre,
        ]
        held = view.sounding.pitches(self.name)
        strikes_again = view.transport.in_bar == 0 and not TIMBRES[timbre].sustain
        if held and occasion == self.voiced_for and not strikes_again:
            return
        keeps = not strikes_again and occasion[-1:] == self.voiced_for[-1:]
        self.voiced_for, self.chord = occasion, lead(self.chord, tonality)
        wanted = [round(pitch + shift, 6) for pitch in (tonality.pitch(0) - 12, *self.chord)]
        for pitch in held:
            if pitch not in wanted or not keeps:
                view.sounding.stop(self.name, pitch)
        for part, pitch in enumerate(wanted):
            if pitch not in held or not keeps:
                pan = 0.5 + 0.09 * part * (-1) ** part
                view.sounding.start(self.name, pitch, 0.55 if part else 0.72, pan=pan)


def lead(chord: list[float], tonality: Tonality) -> list[float]:
    """Keep the common tones, and move each other part to the nearest note that is not yet taken."""
    ladder = tonality.pitches(tonality.root + _LOW, tonality.root + _HIGH)
    parts = min(_PARTS, tonality.scale.length)
    led = [pitch for pitch in chord if pitch in ladder][:parts]
    # New parts head for a third, a fifth, a seventh and a ninth.
    aims = [pitch for pitch in chord if pitch not in ladder]
    aims += [tonality.root + interval for interval in (3.6, 7, 10.4, 14)]
    for aim in aims[: parts - len(led)]:
        taken = set(map(tonality.note_at, led))
        free = [pitch for pitch in ladder if tonality.note_at(pitch) not in taken]
        led.append(min(free, key=lambda pitch: (abs(pitch - aim), _rubs(pitch, led), pitch)))
    return sorted(led)


def _rubs(pitch: float, others: list[float]) -> bool:
    return any(abs(pitch - other) < 1.5 for other in others)
