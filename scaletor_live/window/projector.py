"""The stage view in a window of its own, for the audience, while the console stays with the player."""

import pygame

from .audience.stage_picture import StagePicture
from .canvas import Canvas
from .display import open_window
from .ui import Ui

TITLE = "Scaletor projector"
_SIZE, _LEAST_SIZE = (960, 540), (480, 270)


class Projector:
    """It fills a second screen if there is one. A double click fills the screen that it is on."""

    def __init__(self, beside: pygame.Window) -> None:
        self._window = open_window(TITLE, _SIZE)
        self._window.minimum_size = _LEAST_SIZE
        self._canvas, self._picture = Canvas(_SIZE), StagePicture()
        self._shown: object = None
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
        self._shown = None

    def toggle_full_screen(self) -> None:
        self._is_full = not self._is_full
        if self._is_full:
            self._window.set_fullscreen(desktop=True)
        else:
            self._window.set_windowed()

    def show(self, ui: Ui) -> None:
        surface = self._window.get_surface()
        if surface.get_size() != self._canvas.surface.get_size():
            self._canvas = Canvas(surface.get_size())
        # The console is also drawn whenever the mouse moves, and the picture need not be.
        if self._shown != (shown := (ui.snapshot.time, self._canvas, ui.state.lattice, ui.state.figures)):
            self._shown = shown
            self._picture.draw(self._canvas, ui.snapshot, ui.state, ui.order_curve)
            surface.blit(self._canvas.surface)
            self._window.flip()

    def close(self) -> None:
        self._window.destroy()
