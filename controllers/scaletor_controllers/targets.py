"""What a surface plays. A target is text from a profile, such as `beta` or `playing=true`."""

from enum import IntEnum
from typing import NamedTuple, Protocol


class Light(IntEnum):
    OFF = 0
    DIM = 1
    ON = 2


class Reading(NamedTuple):
    address: str  # what the target means just now, which focus and order can change
    label: str
    text: str = ""
    position: float | None = None  # from 0 to 1, if a fader can set it
    light: Light = Light.OFF
    centred: bool = False
    gliding: bool = False


class Targets(Protocol):
    @property
    def takeover(self) -> str:
        """`scale`, `pickup` or `jump`."""

    @property
    def strip_count(self) -> int: ...

    def read(self, target: str) -> Reading | None:
        """None if the target is idle, as a track beyond the tuning is."""

    def move(self, target: str, position: float) -> None: ...

    def nudge(self, target: str, clicks: int) -> None: ...

    def press(self, target: str) -> None: ...
