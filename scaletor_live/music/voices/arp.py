"""Arp: the selected scale, or the band's chord, note by note."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ...controls.control import Control
from ...controls.declared.ranges import SHARE
from ...controls.group import Group
from ...controls.kinds import Choice, Number, Switch, Whole
from ..events import TICKS
from ..moments.schema import WHOLE, stored
from ..notes.energy import draw, rub_energy
from .voice import RATE, InstrumentView, Voice, is_duple, onset

# From the number of a note and the number of notes in the span, to a degree of the scale.
_PATTERNS: dict[str, Callable[[int, int], int]] = {
    "up": lambda number, span: number % span,
    "down": lambda number, span: span - 1 - number % span,
    "updown": lambda number, span: span - abs(number % (2 * span) - span),
    "thirds": lambda number, span: number // 2 % span + 2 * (number % 2),
}
_PASSING_GATE = 0.3
_PASSING_ENERGY = 3.0  # of cutting a note short, against that of letting it rub
_MOST_FORESEEN = 3

_OWN = Group("Voices", "Arp")
ARP_PATTERN = _OWN.add(
    Control("arp.pattern", Choice((*_PATTERNS, "random")), "up", "The order of Arp's notes")
)
ARP_RATE = _OWN.add(Control("arp.rate", RATE, 2.0, "Arp's notes a beat"))
ARP_OCTAVES = _OWN.add(Control("arp.octaves", Whole(1, 4), 2, "How many octaves Arp spans"))
ARP_GATE = _OWN.add(Control("arp.gate", Number(0.05, 1), 0.8, "How much of its time a note of Arp is held"))
ARP_SWING = _OWN.add(Control("arp.swing", SHARE, 0.0, "Swings Arp and Pad while the band is straight"))
ARP_NOTES = _OWN.add(
    Control("arp.notes", Choice(("scale", "chord")), "scale", "Whether Arp keeps to the band's chord")
)
ARP_RESTART = _OWN.add(
    Control("arp.restart", Switch(), False, "Whether Arp starts its pattern afresh at each bar")
)


@dataclass
class Arp(Voice):
    name = "arp"
    own = _OWN
    channel = 2
    polyphony = 12
    default_level = 0.7
    default_timbre = "pluck"
    gain = 0.5
    turn = 2
    low_cut, high_cut = 120.0, 6500.0

    last_degree: int = stored("last_degree", WHOLE, 0)

    def swings(self, view: InstrumentView) -> bool:
        return is_duple(view[ARP_RATE])

    def play(self, view: InstrumentView) -> None:
        due = onset(view.transport, view[ARP_RATE], own_swing(view))
        if due is None:
            return
        luck, span = view.chance("arp", view.transport.tick), _span(view)
        held = view.pitches_within(0, but=self.name)
        degree = _in_pattern(view, due.number)
        if degree is None:
            energies = [rub_energy(self._pitch(view, each), held) for each in range(span)]
            energies = [energy + 1e3 * (each == self.last_degree) for each, energy in enumerate(energies)]
            degree = draw(energies, max(0.01, view.coldness), luck)
        self.last_degree, pitch, gate = degree, self._pitch(view, degree), view[ARP_GATE]
        loudness = 0.58 + 0.3 * due.weight + luck.uniform(-0.04, 0.04)
        # The pattern gives the note, so one that rubs can only be touched lightly, in passing.
        if (rub := rub_energy(pitch, held)) and draw([rub, _PASSING_ENERGY], view.coldness, luck):
            gate, loudness = min(gate, _PASSING_GATE), 0.85 * loudness
        pan = 0.24 + 0.2 * degree / span
        view.sounding.start(self.name, pitch, loudness, due.ticks * gate, offset=due.offset, pan=pan)

    def land(self, view: InstrumentView, ticks: int) -> None:
        pitch = self.within(view, view.tonality.pitch(view.chord.root))
        view.sounding.start(self.name, pitch, 0.75, ticks, pan=0.34)

    def coming_pitches(self, view: InstrumentView, ticks: float) -> list[float]:
        spacing, now = TICKS / view[ARP_RATE], view.transport.in_meter
        numbers = range(math.floor(now / spacing) + 1, math.ceil((now + 0.9 * ticks) / spacing))[
            :_MOST_FORESEEN
        ]
        degrees = (_in_pattern(view, number) for number in numbers)
        return [self._pitch(view, degree) for degree in degrees if degree is not None]

    def _pitch(self, view: InstrumentView, degree: int) -> float:
        notes = _notes(view)
        octave, place = divmod(degree, len(notes))
        pitch = view.tonality.pitch(octave * view.tonality.scale.divisions + notes[place])
        return self.within(view, pitch - 12 * (view[ARP_OCTAVES] > 2))


def own_swing(view: InstrumentView) -> float:
    return 0.0 if view.is_swinging else view[ARP_SWING]


def _notes(view: InstrumentView) -> list[int]:
    return sorted(view.chord.notes if view[ARP_NOTES] == "chord" else view.tonality.scale.notes)


def _span(view: InstrumentView) -> int:
    return view[ARP_OCTAVES] * len(_notes(view))


def _in_pattern(view: InstrumentView, number: int) -> int | None:
    """The degree of a note of the grid, or None if it is left to chance."""
    if not (pattern := _PATTERNS.get(view[ARP_PATTERN])):
        return None
    if view[ARP_RESTART]:
        to_a_bar = view[ARP_RATE] * view.transport.beats_per_bar
        number -= math.ceil(math.floor(number / to_a_bar + 1e-9) * to_a_bar - 1e-9)
    return pattern(number, _span(view))
