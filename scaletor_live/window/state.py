"""The state of the window itself, as apart from the instrument's. Each sheet keeps its own."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from ..controls.control import Control
from .canvas import Box
from .scroll import Scroll
from .text_box import TextBox
from .watching import Watched


@dataclass(eq=False)
class Question(Watched):
    """It stands over the screen until it is answered. With `typed`, the answer is a text."""

    title: str
    explanation: str
    yes: str
    then: Callable[[str], None]  # may refuse the answer with a UserError, and is then asked again
    typed: TextBox | None = None
    other: tuple[str, Callable[[], None]] | None = None  # a button beside Yes and Cancel
    problem: str = ""


class MenuItem(NamedTuple):
    label: str
    take: Callable[[], None]
    is_present: bool = False
    help: str = ""
    target: str | None = None  # for MIDI learn


@dataclass(eq=False)
class Menu(Watched):
    name: str  # of the spot that opened it
    anchor: Box
    items: Callable[[], Sequence[MenuItem]]  # asked as it is drawn, so that the mark follows the music
    cursor: int = 0
    scroll: Scroll = field(default_factory=Scroll)


@dataclass(eq=False)
class TypedNumber(Watched):
    name: str  # of the spot that opened it
    anchor: Box
    control: Control
    typed: TextBox
    then: Callable[[float], None]
    problem: str = ""


class AnySheet(Watched, ABC):
    """What the window knows of a sheet."""

    name: ClassVar[str]  # by which declarations and spots know it
    title: ClassVar[str]
    tab_help: ClassVar[str] = ""  # with this it gets a tab, and Ctrl with the tab's number
    tab_label: ClassVar[str] = ""  # if the title is too long for it
    _window: "WindowState"

    @abstractmethod
    def draw(self, box: Box) -> None:
        """It is called again whenever anything that it has read has changed."""

    @property
    def is_open(self) -> bool:
        return self._window.sheet is self

    @property
    def is_in_view(self) -> bool:
        """It, or another page of the same tab."""
        return self.is_open

    def open(self) -> None:
        self._window.show(self)

    def close(self) -> None:
        """For Esc and the Close button."""
        self._window.show(None)

    def toggle(self) -> None:
        if self.is_in_view:
            self._window.show(None)
        else:
            self.open()

    def typed_in(self, text: TextBox) -> None:
        """Called when the player has changed a text while it is open."""

    def leave_text(self) -> None:
        """Called before a click or a shortcut takes effect, which may rely on what has been typed."""

    def follow(self) -> None:
        """Called before every frame, whether it is open or not."""


@dataclass(eq=False)
class WindowState(Watched):
    rhythms: bool = False  # the panels show that field, and not the scales
    lattice: bool = False
    stage: bool = False
    stage_hint_until: float = 0.0
    figures: bool = False  # on the stage view and the projector
    order_plot: bool = False  # beside the bell, in place of the count over time
    projector: bool = False
    gallery: str = "On"
    gallery_scroll: Scroll = field(default_factory=Scroll)
    sheet: AnySheet | None = None  # what is open in place of the bell
    question: Question | None = None
    popup: Menu | TypedNumber | None = None  # a click anywhere else closes it
    focus: str = ""  # the spot that Tab has reached
    tour: int | None = None  # the step in hand
    tour_start: dict[Control, float] = field(default_factory=dict)  # where that step found the faders
    choosing: Callable[[str], None] | None = None  # is given the target of the next control that is clicked
    pointed_at: Control | None = None  # the fader under the mouse
    help: str = ""
    # Each with the time until which it is news: the last control that moved alone, and a notice of our own.
    moved: tuple[Control | None, float] = None, 0.0
    notice: tuple[str, float] = "", 0.0

    def show(self, sheet: AnySheet | None) -> None:
        self.sheet, self.focus, self.question, self.popup = sheet, "", None, None

    def ask(self, question: Question | None) -> None:
        self.question, self.focus, self.popup = question, "", None

    def close_popup(self) -> None:
        self.popup = None
