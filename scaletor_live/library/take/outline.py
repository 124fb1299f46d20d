"""A take from end to end: its bars, and the pieces and sections that they belong to."""

from bisect import bisect_right
from contextlib import closing
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from ...errors import printable
from ...music.events import SectionChange
from ...music.moments.capture import Restore
from ...music.moments.scene import Recall
from .bar_numbers import TakeBar, addressed
from .take_file import Bar, Journal

_KEYS = b'"bar"', b'"section"', b'"recall"', b'"restore"'
_Marks = list[tuple[int, str]]
"""Names, each with the tick from which it holds."""


class BarSpan(NamedTuple):
    name: str
    first: int  # places among the take's bars, from 0
    last: int


class TakeOutline(NamedTuple):
    bars: tuple[TakeBar, ...] = ()
    pieces: tuple[BarSpan, ...] = ()
    sections: tuple[BarSpan, ...] = ()  # bars that are in none make one with no name


def read_outline(folder: Path) -> TakeOutline:
    """A change in the middle of a bar counts from the next."""
    ticks, numbers = [], []
    with closing(Journal(folder)) as journal:
        pieces, sections = [(-1, journal.start.scene.name)], [(-1, "")]
        for tick, happening in journal.lines_with(*_KEYS):
            match happening:
                case Bar(number=number):
                    ticks.append(tick)
                    numbers.append(number)
                case SectionChange(name=name):
                    sections.append((tick, name))
                case Recall(scene=scene):
                    pieces.append((tick, scene.name))
                    sections.append((tick, ""))  # until the new piece names one
                case Restore(capture=capture) if capture.scene.name != pieces[-1][1]:
                    pieces.append((tick, capture.scene.name))
    bars = addressed(numbers)
    in_piece = [(bar.run, _mark_at(pieces, tick)) for bar, tick in zip(bars, ticks, strict=True)]
    in_section = [(*piece, _mark_at(sections, tick)) for piece, tick in zip(in_piece, ticks, strict=True)]
    return TakeOutline(bars, _spans(pieces, [*in_piece]), _spans(sections, [*in_section]))


def _mark_at(marks: _Marks, tick: int) -> int:
    return bisect_right(marks, tick, key=lambda mark: mark[0]) - 1


def _spans(marks: _Marks, keys: list[tuple[int, ...]]) -> tuple[BarSpan, ...]:
    """Each bar has a key, which ends with its mark."""
    groups = ((key, [*places]) for key, places in groupby(range(len(keys)), keys.__getitem__))
    return tuple(BarSpan(printable(marks[key[-1]][1]), places[0], places[-1]) for key, places in groups)
