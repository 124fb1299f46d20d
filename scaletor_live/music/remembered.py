"""A result that is asked for several times in a tick, and seldom changes."""

from collections.abc import Callable
from typing import Generic, TypeVar

_Result = TypeVar("_Result")


class Remembered(Generic[_Result]):
    def __init__(self, work_out: Callable[[], _Result]) -> None:
        self._work_out = work_out
        self._last: tuple[tuple[object, ...], _Result] | None = None

    def given(self, *inputs: object) -> _Result:
        """Worked out afresh if the inputs are not those of the last call."""
        if self._last is None or self._last[0] != inputs:
            self._last = inputs, self._work_out()
        return self._last[1]
