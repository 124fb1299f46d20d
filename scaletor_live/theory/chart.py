"""A tune's chart: its bars as they are written, and the order in which they are played."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ..errors import UserError
from .chord_symbols import Symbol
from .tonality import Tonality

SEGNO, CODA, TO_CODA, FINE = "Segno", "Coda", "To Coda", "Fine"
MOST_LETTERS = 8000
MOST_BARS = 2000  # when the repeats are unfolded

Span = tuple[int, int]
"""A slice of a chart's text."""


class ChartError(UserError):
    """A mistake in a chart, and where it stands in the text."""

    def __init__(self, message: str, span: Span = (0, 0)) -> None:
        super().__init__(message)
        self.span = span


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
    span: Span = (0, 0)  # bars that were written as one, such as "4 bars", share it
    repeat_start: bool = False
    repeat_end: int = 0  # how often the passage that ends here is played, or 0 with no sign
    endings: tuple[int, ...] = ()  # the numbers of the ending that starts here
    signs: tuple[str, ...] = ()  # Segno and Coda at its start; To Coda, Fine and "D.S. al Coda" at its end

    @property
    def jump(self) -> str:
        """Its D.C. or D.S., with the words that follow."""
        return next((sign for sign in self.signs if sign.startswith("D.")), "")

    def mistake(self, message: str) -> ChartError:
        return ChartError(f"bar {self.number}: {message}", self.span)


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
