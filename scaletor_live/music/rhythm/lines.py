"""What the drums have to play in the present cycle, as the voices see it."""

from typing import NamedTuple, Protocol

from ..notes.drums import Drum
from .grid import Grid
from .style import Style

SELECTED_PART, FILL_PART = -1, -2


class DrumLine(NamedTuple):
    part: int  # its place among the style's drums, or one of the two above
    drum: Drum
    ticks: tuple[int, ...]  # of its strokes, in the cycle
    rhythm: int = -1  # the index of the On rhythm
    entry: int = 0  # the pulse on which that starts


class GrooveView(Protocol):
    @property
    def style(self) -> Style: ...
    @property
    def grid(self) -> Grid: ...
    @property
    def lines(self) -> tuple[DrumLine, ...]: ...
    @property
    def grip(self) -> float: ...
