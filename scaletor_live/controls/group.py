"""Controls that stand together."""

from collections.abc import Callable
from typing import NamedTuple

from .control import Control, Value

_USUAL_DIVISIONS = 12


class TunedGroup(NamedTuple):
    """A group as it is in one tuning: in a `chapter` of the reference, and on a `sheet` of the window."""

    chapter: str
    title: str
    sheet: str | None  # None if its controls have a panel of their own
    controls: tuple[Control, ...]


class Group:
    """A control is declared by adding it to a group, which gives back its handle."""

    def __init__(self, chapter: str, title: str, sheet: str | None = None) -> None:
        self._heading = chapter, title, sheet
        self._makers: list[Callable[[int], Control]] = []

    def add(self, control: Control[Value]) -> Control[Value]:
        return self.tuned(lambda _: control)

    def tuned(self, make: Callable[[int], Control[Value]]) -> Control[Value]:
        """For a control whose range depends on the divisions."""
        self._makers.append(make)
        return make(_USUAL_DIVISIONS)

    def at(self, divisions: int) -> TunedGroup:
        return TunedGroup(*self._heading, tuple(make(divisions) for make in self._makers))
