"""One line of text that is being typed, with its caret and its selection."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import pygame

from ..errors import printable
from .watching import Watched

_LONGEST = 200
_WORD_STARTS = re.compile(r"\b\w")


@dataclass(eq=False)
class TextBox(Watched):
    """The selection lies between `anchor` and `caret`."""

    text: str = ""
    caret: int = 0
    anchor: int = 0

    @classmethod
    def selected(cls, text: str) -> "TextBox":
        """So that typing replaces it."""
        return cls(text, len(text))

    @property
    def span(self) -> tuple[int, int]:
        return min(self.caret, self.anchor), max(self.caret, self.anchor)

    def insert(self, typed: str) -> None:
        """An accent that is typed or pasted after its letter joins it."""
        start, end = self.span
        rest = self.text[end:]
        before = unicodedata.normalize("NFC", self.text[:start] + printable(typed))[
            : max(start, _LONGEST - len(rest))
        ]
        self.text = before + rest
        self.go_to(len(before))

    def go_to(self, place: int, selects: bool = False) -> None:
        self.caret = min(len(self.text), max(0, place))
        self.anchor = self.anchor if selects else self.caret

    def press(self, name: str) -> bool:
        """Takes a key as `keys.press` names it, and says whether it was one for editing."""
        by_word, selects, key = "ctrl+" in name, "shift+" in name, name.rpartition("+")[2]
        start, end = self.span
        if key in ("left", "right", "home", "end"):
            ends_selection = start < end and not selects and key in ("left", "right")
            self.go_to(
                (start if key == "left" else end) if ends_selection else self._beyond(key, by_word), selects
            )
        elif key in ("backspace", "delete"):
            if start == end:
                self.go_to(self._beyond("left" if key == "backspace" else "right", by_word), selects=True)
            self.insert("")
        elif by_word and (command := self._commands().get(key)):
            with suppress(pygame.error):  # there may be no clipboard
                command()
        else:
            return False
        return True

    def _commands(self) -> dict[str, Callable[[], None]]:
        return {"a": self.select_all, "c": self._copy, "x": self._cut, "v": self._paste}

    def _beyond(self, key: str, by_word: bool) -> int:
        if key in ("home", "end"):
            return 0 if key == "home" else len(self.text)
        stops = (
            [word.start() for word in _WORD_STARTS.finditer(self.text)] if by_word else range(len(self.text))
        )
        if key == "left":
            return max((stop for stop in stops if stop < self.caret), default=0)
        return min((stop for stop in stops if stop > self.caret), default=len(self.text))

    def select_all(self) -> None:
        self.anchor, self.caret = 0, len(self.text)

    def _copy(self) -> None:
        if self.anchor != self.caret:
            pygame.scrap.put_text(self.text[slice(*self.span)])

    def _cut(self) -> None:
        self._copy()
        self.insert("")

    def _paste(self) -> None:
        self.insert(" ".join(pygame.scrap.get_text().splitlines()))
