"""A rhythm as the value of a control."""

from dataclasses import dataclass

from ..theory.rhythm_names import MOST_PULSES, Gaps, read_rhythm, rhythm_name
from .kinds import Kind, Text, Whole


@dataclass(frozen=True)
class AnyRhythm(Kind[Gaps]):
    allowed = "none, a rhythm's name, its gaps such as 3 3 2, or boxes such as x..x..x."

    def read(self, given: object) -> Gaps:
        if isinstance(given, list | tuple):
            given = " ".join(str(Whole(1, MOST_PULSES).read(gap)) for gap in given) or "none"
        text = Text(self.allowed).read(given)
        return () if text.strip().lower() == "none" else read_rhythm(text)

    def store(self, value: Gaps) -> str:
        return " ".join(map(str, value)) or "none"

    def show(self, value: Gaps) -> str:
        return (value and rhythm_name(value)) or self.store(value)
