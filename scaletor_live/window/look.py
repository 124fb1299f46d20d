"""What the window shows, as apart from what the instrument plays."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ..session.rig_state import Part
from .text_field import TextField


@dataclass
class Question:
    """It stands in front of any sheet until it is answered. With a `field`, the answer is typed."""

    title: str
    explanation: str
    yes: str
    then: Callable[[str], None]  # may refuse the answer with a UserError, and is then asked again
    field: TextField | None = None
    other: tuple[str, Callable[[], None]] | None = None  # a button beside Yes and Cancel
    problem: str = ""


@dataclass
class Look:
    lattice: bool = False
    stage: bool = False
    projector: bool = False
    gallery: str = "On"
    sheet: str | None = None  # what is open in place of the bell
    question: Question | None = None
    search: TextField = field(default_factory=TextField)
    cursor: int = 0  # in the sheet's list
    focus: str = ""  # the spot that Tab has reached
    scrolls: dict[str, int] = field(default_factory=dict)
    part: Part = Part.SOUND  # that Set-up shows
    surface: int = 0  # that Controllers shows
    written_for: tuple[str, str, str] = "C", "treble", ""  # a take's part: its key, its clef and its voice
    tour: int | None = None  # the step in hand
    tour_start: dict[str, Any] = field(default_factory=dict)  # the controls as that step found them
    choosing: Callable[[str], None] | None = None  # is given the target of the next control that is clicked
    hover: str = ""
    help: str = ""
    # Each with the time until which it is news: the last control that moved alone, and a notice of our own.
    moved: tuple[str, float] = "", 0.0
    notice: tuple[str, float] = "", 0.0

    def open(self, sheet: str | None, cursor: int = 0) -> None:
        self.sheet, self.search, self.cursor, self.focus, self.question = sheet, TextField(), cursor, "", None
        self.scrolls.pop("rows", None)
        self.scrolls.pop("cursor seen", None)

    def toggle(self, sheet: str) -> None:
        self.open(None if sheet == self.sheet else sheet)

    def ask(self, question: Question | None) -> None:
        self.question, self.focus = question, ""
