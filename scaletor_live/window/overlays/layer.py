"""Draws the overlays over the panels, and takes them off again with no trace."""

from collections.abc import Callable

from pygame import Rect

from .. import theme
from ..spot import Spot
from ..state import Menu
from ..text_box import TextBox
from ..ui import Ui
from ..watching import Reads, noting
from . import menu, number, question


class OverlayLayer:
    """The topmost overlay has the keys, which the open sheet gets back when it is lifted."""

    def __init__(self, ui: Ui) -> None:
        self._ui = ui
        self.spots: list[Spot] = []
        self._reads: Reads | None = None
        self._of_the_sheet: tuple[dict[str, Callable[[], None]], list[Spot], TextBox | None] | None = None

    def lift(self) -> list[Rect]:
        """To be called before anything is drawn under it. Returns the parts that have changed."""
        if not self._of_the_sheet:
            return []
        ui, rects = self._ui, self._ui.covered.rects
        ui.covered.restore()
        ui.sheet_keys, ui.sheet_spots, ui.typing = self._of_the_sheet
        self.spots, self._reads, self._of_the_sheet = [], None, None
        return rects

    def draw(self) -> list[Rect]:
        if self._reads and not self._reads.have_changed:
            return []
        ui, state, lifted = self._ui, self._ui.state, self.lift()
        with noting() as self._reads:
            if state.question:
                self._begin()
                question.draw(ui, state.question)
                for spot in [spot for spot in ui.spots if spot.name == state.focus][:1]:
                    ui.canvas.outline(spot.box, theme.WARNING)
                self.spots += ui.spots
            if popup := state.popup:
                self._begin()
                menu.draw(ui, popup) if isinstance(popup, Menu) else number.draw(ui, popup)
                self.spots += ui.spots
        return lifted + ui.covered.rects

    def _begin(self) -> None:
        ui = self._ui
        self._of_the_sheet = self._of_the_sheet or (ui.sheet_keys, ui.sheet_spots, ui.typing)
        ui.spots = []
        ui.sheet_keys, ui.sheet_spots, ui.typing = {}, ui.spots, None
