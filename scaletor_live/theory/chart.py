"""A tune's chart: its bars as they are written, and the order in which they are played."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from .chord_symbols import Symbol
from .tonality import Tonality


class Metre(NamedTuple):
    beats: int
    unit: int


class ChartChange(NamedTuple):
    """A chord or a scale, from this share of its bar on. With neither, the band finds its own harmony."""

    start: Fraction
    chord: Symbol | None = None
    scale: Tonality | None = None


@dataclass(frozen=True)
class ChartBar:
    """Its first change is at its start, even if that only goes on from the bar before."""

    number: int  # as it is written, from 1; a pickup is 0
    changes: tuple[ChartChange, ...]
    metre: Metre | None = None  # None while the piece's own holds
    mark: str = ""  # the section that starts here


@dataclass(frozen=True)
class Chart:
    """`order` holds places in `bars`: what is played once at the start, a chorus, and what ends the tune."""

    text: str = ""
    bars: tuple[ChartBar, ...] = field(default=(), compare=False)
    order: tuple[int, ...] = field(default=(), compare=False)
    # Places in `order`: where a chorus starts, where it has ended, and where the last one leaves it.
    chorus_start: int = field(default=0, compare=False)
    chorus_end: int = field(default=0, compare=False)
    last_exit: int = field(default=0, compare=False)

    def __str__(self) -> str:
        return self.text

    def __bool__(self) -> bool:
        return bool(self.bars)
