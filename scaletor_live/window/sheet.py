"""What opens in place of the bell. The scale and the console stay in view, so the player can play on."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, ClassVar

from .canvas import Box
from .text_box import TextBox
from .watching import Watched

if TYPE_CHECKING:
    from .ui import Ui


class Sheet(Watched, ABC):
    """A window has one of each kind for as long as it is open. Its attributes are its state."""

    name: ClassVar[str]  # by which declarations and spots know it
    title: ClassVar[str]
    tab_help: ClassVar[str] = ""  # with this it gets a tab, and Ctrl with the tab's number
    tab_label: ClassVar[str] = ""  # if the title is too long for it

    def __init__(self, ui: "Ui") -> None:
        vars(self)["ui"] = ui  # which is not watched itself, since all that changes in it is

    if TYPE_CHECKING:
        ui: Ui

    @abstractmethod
    def draw(self, box: Box) -> None:
        """It is called again whenever anything that it has read has changed."""

    @property
    def is_open(self) -> bool:
        return self.ui.state.sheet is self

    def open(self) -> None:
        self.ui.state.show(self)

    def close(self) -> None:
        """For Esc and the Close button."""
        self.ui.state.show(None)

    def toggle(self) -> None:
        if self.is_open:
            self.ui.state.show(None)
        else:
            self.open()

    def typed_in(self, text: TextBox) -> None:
        """Called when the player has changed a text while it is open."""
