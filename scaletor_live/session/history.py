"""Undo and redo, for recalls and for the operations that lose something."""

import secrets
from collections import deque
from collections.abc import Iterable
from dataclasses import replace

from ..controls.control import Undo
from ..errors import UserError
from ..music.moments.capture import Capture, Change

DEPTH = 64


class History:
    def __init__(self, undo: Iterable[Change] = (), redo: Iterable[Change] = ()) -> None:
        self.undo, self.redo = deque(undo, DEPTH), deque(redo, DEPTH)

    def note(self, before: Capture, reach: Undo) -> None:
        self.undo.append(_change(before, reach))
        self.redo.clear()

    def go_back(self, now: Capture) -> Change | None:
        """What to restore. None if a recall is waiting, which is then all that there is to take back."""
        if now.place.waiting:
            self.redo.append(_change(now, None))
            return None
        if not self.undo:
            raise UserError("there is nothing to undo")
        self.redo.append(_change(now, self.undo[-1].reach))
        return self.undo.pop()

    def go_forward(self, now: Capture) -> Change:
        if not self.redo:
            raise UserError("there is nothing to redo")
        if reach := self.redo[-1].reach:
            self.undo.append(_change(now, reach))
        return self.redo.pop()

    def forget_upcoming(self) -> None:
        """A scene that was settled ahead may be of a preset that has changed since."""
        for stack in (self.undo, self.redo):
            for number, (_, moment, reach) in enumerate([*stack]):
                if moment.place.upcoming:
                    stack[number] = _change(
                        replace(moment, place=replace(moment.place, upcoming=None)), reach
                    )


def _change(capture: Capture, reach: Undo | None) -> Change:
    return Change(secrets.token_hex(8), capture, reach)
