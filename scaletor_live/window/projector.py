"""The stage view in a window of its own, for the audience, while the console stays with the player."""

import pygame

from ..session.snapshot import Snapshot
from .canvas import Canvas
from .screen import Screen
from .ui import Ui

TITLE = "Scaletor projector"
_SIZE = 960, 540


class Projector:
    """It fills a second screen if there is one. A double click fills the screen that it is on."""

    def __init__(self, snapshot: Snapshot, beside: pygame.Window) -> None:
        self._window = pygame.Window(TITLE, _SIZE, resizable=True, allow_high_dpi=True)
        self._screen = Screen(Ui(Canvas(_SIZE), snapshot, lambda step: None))
        self._screen.ui.state.stage = self._screen.ui.state.projector = self._screen.is_for_audience = True
        self._is_full = False
        if len(sizes := pygame.display.get_desktop_sizes()) > 1:
            console_is_on_first = (
                0 <= beside.position[0] < sizes[0][0] and 0 <= beside.position[1] < sizes[0][1]
            )
            centred = pygame.WINDOWPOS_CENTERED | console_is_on_first  # SDL takes the screen's number here
            self._window.position = centred, centred
            self.toggle_full_screen()
        beside.focus()

    def owns(self, event: pygame.Event) -> bool:
        return getattr(event, "window", None) is self._window

    def redraw(self) -> None:
        self._screen.forget()

    def toggle_full_screen(self) -> None:
        self._is_full = not self._is_full
        if self._is_full:
            self._window.set_fullscreen(desktop=True)
        else:
            self._window.set_windowed()

    def show(self, snapshot: Snapshot, lattice: bool) -> None:
        ui, surface = self._screen.ui, self._window.get_surface()
        if surface.get_size() != ui.canvas.surface.get_size():
            ui.canvas = Canvas(surface.get_size())
        ui.state.lattice = lattice
        ui.see(snapshot)
        if changed := self._screen.draw():
            surface.blits([(ui.canvas.surface, rect, rect) for rect in changed])
            self._window.flip()

    def close(self) -> None:
        self._window.destroy()
