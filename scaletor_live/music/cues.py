"""All that can be done to the instrument. A cue needs no file, so a take can hold every one."""

from typing import NamedTuple

from ..controls.control import Step
from .capture import Restore
from .scene import Recall, SetField


class Key(NamedTuple):
    """A key of the keyboard; a velocity of 0 lets it go.

    Live, the instrument works ahead of what is heard, so the key went down some ticks `ago`.
    """

    number: int
    velocity: int
    ago: int = 0


Cue = Step | Key | SetField | Recall | Restore
