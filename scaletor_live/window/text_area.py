"""Several lines of text that are being typed, wrapped to a width, with an undo of their own."""

import unicodedata
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import pygame

from ..errors import printable
from .lettering import letter_width
from .text_box import TextBox

_UNDO_DEPTH = 200


class TextRow(NamedTuple):
    start: int
    text: str
    edges: tuple[float, ...]  # in pixels: before each letter, and after the last

    def x_of(self, place: int) -> float:
        return self.edges[min(len(self.text), max(0, place - self.start))]

    def place_at(self, x: float) -> int:
        return self.start + min(range(len(self.edges)), key=lambda place: abs(self.edges[place] - x))


@dataclass(eq=False)
class TextArea(TextBox):
    longest: int = 10_000
    lettering: tuple[int, int] = 14, 300  # the size of the letters and the width of a row, in pixels
    _undo: list[tuple[str, int]] = field(default_factory=list)
    _redo: list[tuple[str, int]] = field(default_factory=list)

    @property
    def rows(self) -> tuple[TextRow, ...]:
        return _wrapped(self.text, *self.lettering)

    @property
    def caret_row(self) -> int:
        return bisect_right(self.rows, self.caret, key=lambda row: row.start) - 1

    def place_at(self, row: int, x: float) -> int:
        rows = self.rows
        if not 0 <= row < len(rows):
            return 0 if row < 0 else len(self.text)
        # The end of a wrapped row is the start of the next.
        return min(rows[row].place_at(x), rows[row + 1].start - 1 if row + 1 < len(rows) else len(self.text))

    def insert(self, typed: str) -> None:
        start, end = self.span
        lines = typed.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        before = unicodedata.normalize("NFC", self.text[:start] + "\n".join(map(printable, lines)))
        before = before[: max(start, self.longest - len(self.text) + end)]
        self.become(before + self.text[end:], len(before))

    def become(self, text: str, caret: int) -> None:
        """Ctrl+Z takes it back."""
        if text != self.text:
            self._undo, self._redo = [*self._undo[1 - _UNDO_DEPTH :], (self.text, self.caret)], []
        self.text = text
        self.go_to(caret)

    def forget(self) -> None:
        self._undo, self._redo = [], []

    def press(self, name: str) -> bool:
        key, selects = name.rpartition("+")[2], "shift+" in name
        if key in ("return", "enter"):
            self.insert("\n")
        elif key in ("up", "down"):
            row = self.caret_row
            x = self.rows[row].x_of(self.caret)
            self.go_to(self.place_at(row + (1 if key == "down" else -1), x), selects)
        elif key in ("home", "end") and "ctrl+" not in name:
            self.go_to(self.place_at(self.caret_row, 0 if key == "home" else 2 * self.lettering[1]), selects)
        elif name == "ctrl+z":
            self._go_back(self._undo, self._redo)
        elif name in ("ctrl+y", "ctrl+shift+z"):
            self._go_back(self._redo, self._undo)
        else:
            return super().press(name)
        return True

    def _go_back(self, source: list[tuple[str, int]], other: list[tuple[str, int]]) -> None:
        if source:
            other.append((self.text, self.caret))
            self.text, caret = source.pop()
            self.go_to(caret)

    def _paste(self) -> None:
        self.insert(pygame.scrap.get_text())


@lru_cache(maxsize=4)
def _wrapped(text: str, size: int, width: int) -> tuple[TextRow, ...]:
    """A row breaks after a bar line if it can, else after a space, and else where it is full."""
    rows, start = [], 0
    for line in text.replace("\r", "\n").split("\n"):
        edges, first = list(accumulate((letter_width(letter, size) for letter in line), initial=0.0)), 0
        while True:
            end = max(first + 1, bisect_right(edges, edges[first] + width) - 1)
            if end < len(line):
                gaps = (at + len(gap) for gap in ("| ", " ") if (at := line.rfind(gap, first, end)) > first)
                end = next(gaps, end)
            own = tuple(edge - edges[first] for edge in edges[first : end + 1])
            rows.append(TextRow(start + first, line[first:end], own))
            if (first := end) >= len(line):
                break
        start += len(line) + 1
    return tuple(rows)
