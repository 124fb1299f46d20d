"""A bank's program, and a device's outputs, as the values of controls."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from .kinds import Kind, Ladder

MOST_OUTPUTS = 32


class Program(NamedTuple):
    """As a SoundFont numbers it, but with the program counted from 1."""

    bank: int
    number: int

    def __str__(self) -> str:
        return f"{self.bank}:{self.number}" if self.bank else str(self.number)


@dataclass(frozen=True)
class Programs(Kind[str]):
    """The value is text, so that `none` needs no other kind. `program_in` reads it."""

    allowed = "none, a program from 1 to 128, or a variation and a program, such as 8:5"

    def read(self, given: object) -> str:
        text = str(given).strip().lower() if isinstance(given, str) or given in range(129) else ""
        if text in ("none", "0"):
            return "none"
        if not (program := program_in(text)):
            raise self._refuse(given)
        return str(program)


def program_in(text: str) -> Program | None:
    found = re.fullmatch(r"(?:([0-9]{1,5}) ?: ?)?([0-9]{1,3})", text)
    program = found and Program(int(found[1] or 0), int(found[2]))
    return program if program and program.bank < 1 << 14 and 1 <= program.number <= 128 else None


@dataclass(frozen=True)
class OutputPlaces(Ladder[str]):
    """`channels_in` reads the value."""

    allowed = f"main, one output from 3 to {MOST_OUTPUTS}, or a pair such as 3-4"
    rungs = (
        "main",
        *(place for n in range(3, MOST_OUTPUTS, 2) for place in (f"{n}-{n + 1}", f"{n}", f"{n + 1}")),
    )

    def read(self, given: object) -> str:
        is_plain = isinstance(given, str) or given in range(MOST_OUTPUTS + 1)
        text = re.sub(r"\s*[-–+/,&]\s*", "-", str(given).strip().lower()) if is_plain else ""
        if (text := "main" if text == "1-2" else text.removesuffix(".0")) not in self.rungs:
            raise self._refuse(given)
        return text


def channels_in(place: str) -> tuple[int, ...]:
    """Counted from 0. The main mix has none of its own."""
    return tuple(int(number) - 1 for number in re.findall("[0-9]+", place))
