"""Arp: the selected scale, note by note."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ...controls.control import Control
from ...controls.kinds import Choice, Number, Whole
from ..sounding import in_range
from .voice import RATE, SHARE, InstrumentView, Voice, onset

# From the number of a note and the number of notes in the span, to a degree of the scale.
_PATTERNS: dict[str, Callable[[int, int], int]] = {
    "up": lambda number, span: number % span,
    "down": lambda number, span: span - 1 - number % span,
    "updown": lambda number, span: span - abs(number % (2 * span) - span),
    "thirds": lambda number, span: number // 2 % span + 2 * (number % 2),
}


@dataclass
class Arp(Voice):
    name = "arp"
    channel = 2
    polyphony = 12
    default_level = 0.7
    default_timbre = "pluck"
    gain = 0.5

    last_degree: int = 0

    @classmethod
    def controls(cls, divisions: int) -> Iterator[Control]:
        yield from super().controls(divisions)
        yield Control("arp.pattern", Choice((*_PATTERNS, "random")), "up", "The order of Arp's notes")
        yield Control("arp.rate", RATE, 2.0, "Arp's notes a beat")
        yield Control("arp.octaves", Whole(1, 4), 2, "How many octaves Arp spans")
        yield Control("arp.gate", Number(0.05, 1), 0.8, "How much of its time a note of Arp is held")
        yield Control("arp.swing", SHARE, 0.0, "Delays every other note; 1 is a triplet feel")

    def play(self, view: InstrumentView) -> None:
        due = onset(view.transport, view.value("arp.rate"), view.value("arp.swing"))
        if due is None:
            return
        octaves = int(view.value("arp.octaves"))
        span = octaves * view.tonality.scale.length
        luck = view.chance("arp", view.transport.tick)
        if pattern := _PATTERNS.get(view.word("arp.pattern")):
            degree = pattern(due.number, span)
        else:
            degree = (self.last_degree + luck.randrange(1, max(2, span))) % span
        self.last_degree = degree
        pitch = in_range(view.tonality.degree(degree) + self.transposition(view) - 12 * (octaves > 2))
        loudness = 0.58 + 0.3 * due.weight + luck.uniform(-0.04, 0.04)
        ticks, pan = due.ticks * view.value("arp.gate"), 0.38 + 0.24 * degree / span
        view.sounding.start(self.name, pitch, loudness, ticks, offset=due.offset, pan=pan)
