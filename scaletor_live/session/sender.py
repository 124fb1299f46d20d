"""Where a step came from, and how the slow work that it asks for is done."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, Protocol, TypeVar

Notify = Callable[[str], None]
Result = TypeVar("Result")


class Sender(NamedTuple):
    """Paths count from `folder`; without one, only names are allowed."""

    folder: Path | None = Path()
    is_file: bool = False
    refuse: Notify | None = None  # told of a mistake that is found only later, if not the player


LOCAL = Sender()


class Jobs(Protocol):
    def run(self, work: Callable[[], Result], then: Callable[[Result], None], sender: Sender) -> None:
        """Do slow work, then hand on its result. Live, the work is done away from the music."""

    @property
    def idle(self) -> bool: ...

    def wait(self) -> None:
        """Until all has been done and handed on."""


class AtOnce:
    idle = True

    def run(self, work: Callable[[], Result], then: Callable[[Result], None], sender: Sender) -> None:
        then(work())

    def wait(self) -> None:
        pass
