"""A place in the window that a hand can use."""

from collections.abc import Callable
from dataclasses import dataclass

from ..controls.control import Control
from .canvas import Box
from .shapes import Point


@dataclass
class Spot:
    """A place that answers the mouse. `target` is what MIDI learn would bind to it."""

    name: str
    box: Box
    help: str | Callable[[Point], str] = ""
    click: Callable[[Point], None] | None = None
    wheel: Callable[[float], None] | None = None
    drags: Control | None = None  # then `click` waits for the button to come up with no drag
    travel: Point = 0, -120  # the drag that takes it from bottom to top
    target: str | None = None
    carry: Callable[[Point], None] | None = None  # told where the pointer is, while the button stays down
    release: Callable[[], None] | None = None  # told when the button comes up after that
    resets: bool = False  # a double click gives what it drags its default
    is_stop: bool = True  # of the Tab key, if it is on a sheet
