"""The real window: its events and its frames."""

import time
from collections.abc import Callable
from pathlib import Path

import pygame

from ..controls.control import Step
from ..controls.declared.field import FIRST_SYMBOL_RULE
from ..controls.declared.presets import RECALL, SET_LIST
from ..controls.declared.rig import TOUR
from ..controls.declared.takes import TAKE
from ..library import banks
from ..library.preset import shelf, sources
from ..library.set_list import set_file
from ..library.take.take_file import is_take
from ..session.snapshot import Snapshot
from . import keys, theme, tour
from .canvas import Canvas
from .display import open_window, start_display
from .follower import Follower
from .mouse import DOUBLE_CLICK_SECONDS, Mouse
from .projector import Projector
from .screen import Screen
from .shapes import Point
from .sheets import set_list
from .sheets.bank import BankChooser
from .sheets.lead_sheet import LeadSheetNotices
from .ui import ListDevices, Ui

TITLE = "Scaletor Live"
SIZE = 1440, 860
_LEAST_SIZE = 800, 450
_MOST_OF_DESKTOP = 0.9  # the title bar and the taskbar need the rest
_FRAME_SECONDS = 1 / 60
_REPEAT_MILLISECONDS = 400, 35
_KEY_EVENTS = pygame.KEYDOWN, pygame.TEXTINPUT
_BUTTON_EVENTS = pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP
_COMMAND = pygame.KMOD_CTRL | pygame.KMOD_GUI


class App:
    def __init__(
        self,
        window: pygame.Window,
        snapshot: Snapshot,
        send: Callable[[Step], None],
        list_devices: ListDevices | None = None,
    ) -> None:
        self._window = window
        self.ui = Ui(Canvas(window.get_surface().get_size()), snapshot, send, list_devices)
        self._screen = Screen(self.ui)
        self._mouse, self._follower = Mouse(self._screen), Follower(self.ui)
        self._projector: Projector | None = None
        self._is_full = self._was_typing = self.is_closed = False
        self._clicked_at = 0.0
        self._unshown: list[pygame.Rect] = []
        if self.ui[TOUR] and not snapshot.status.take:
            tour.start(self.ui)

    def handle(self, event: pygame.Event) -> None:
        if self._projector and self._projector.owns(event) and event.type not in _KEY_EVENTS:
            self._handle_projector(self._projector, event)
            return
        fine = bool(pygame.key.get_mods() & pygame.KMOD_SHIFT)
        match event.type:
            case pygame.QUIT | pygame.WINDOWCLOSE:
                self.is_closed = True
            case pygame.MOUSEMOTION:
                self._mouse.move(self._point(event.pos), fine)
            case pygame.MOUSEBUTTONDOWN if event.button in (pygame.BUTTON_LEFT, pygame.BUTTON_RIGHT):
                self._mouse.press(
                    self._point(event.pos), time.monotonic(), event.button == pygame.BUTTON_RIGHT
                )
            case pygame.MOUSEBUTTONUP if event.button == pygame.BUTTON_LEFT:
                self._mouse.release()
            case pygame.MOUSEWHEEL if event.y or event.x:
                self._mouse.wheel(event.y or -event.x, fine)
            case pygame.KEYDOWN:
                self._was_typing = self.ui.typing is not None
                keys.press(self.ui, _key_name(event), event.unicode)
            # The key that opens a text box is followed by its own letter, which is not meant for the box.
            case pygame.TEXTINPUT if self._was_typing:
                keys.type_text(self.ui, event.text)
            case pygame.DROPFILE:
                self._take_file(Path(event.file))
            case pygame.WINDOWEXPOSED | pygame.WINDOWSIZECHANGED:
                self._screen.forget()
        if event.type in (*_BUTTON_EVENTS, *_KEY_EVENTS):
            self._draw()  # the next event must find what this one has opened
        if event.type in (*_BUTTON_EVENTS, pygame.KEYUP):
            self._was_typing = self.ui.typing is not None

    def show(self) -> None:
        if self._is_full != self.ui.state.stage:
            self._is_full = self.ui.state.stage
            if self._is_full:
                self._window.set_fullscreen(desktop=True)
            else:
                self._window.set_windowed()
        surface = self._window.get_surface()
        if surface.get_size() != self.ui.canvas.surface.get_size():
            self.ui.canvas = Canvas(surface.get_size())
        self._mouse.hover()
        self._draw()
        if self._unshown:
            surface.blits([(self.ui.canvas.surface, rect, rect) for rect in self._unshown])
            self._window.flip()
            self._unshown = []
        self._show_projector()

    def _draw(self) -> None:
        self._follower.follow()
        self._unshown += self._screen.draw()
        # A key that is held repeats in a text box, and must not where it would toggle something.
        if bool(self.ui.typing) != any(pygame.key.get_repeat()):
            pygame.key.set_repeat(*(_REPEAT_MILLISECONDS if self.ui.typing else (0,)))

    def _show_projector(self) -> None:
        if self.ui.state.projector:
            self._projector = self._projector or Projector(self._window)
            self._projector.show(self.ui)
        elif self._projector:
            self._projector.close()
            self._projector = None

    def _handle_projector(self, projector: Projector, event: pygame.Event) -> None:
        if event.type == pygame.WINDOWCLOSE:
            self.ui.state.projector = False
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            before, self._clicked_at = self._clicked_at, time.monotonic()
            if self._clicked_at - before < DOUBLE_CLICK_SECONDS:
                projector.toggle_full_screen()
        elif event.type in (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED):
            projector.redraw()

    def _take_file(self, path: Path) -> None:
        if path.suffix.lower() == set_file.SUFFIX:
            set_list.take_in(self.ui, path)
        elif sources.is_lead_sheet(path):
            self.ui.sheet(LeadSheetNotices).take_in(path)
        elif path.suffix.lower() in banks.SUFFIXES:
            self.ui.sheet(BankChooser).take_in(path)
        elif is_take(path):
            self.ui.do(TAKE, str(path))
        elif path.name.lower().endswith((".toml", ".toml.txt")):
            if shelf.is_set_list(path):
                self.ui.do(SET_LIST, str(path))
            else:
                self.ui.do(RECALL, str(path))
        else:
            self.ui.do(FIRST_SYMBOL_RULE, str(path))

    def _point(self, position: tuple[int, int]) -> Point:
        """On a dense display there are more pixels than the mouse has places."""
        scale = self.ui.canvas.box.w / self._window.size[0]
        return position[0] * scale, position[1] * scale


def run_window(
    fresh: Callable[[], Snapshot | None],
    send: Callable[[Step], None],
    goes_on: Callable[[], bool],
    list_devices: ListDevices | None = None,
) -> None:
    """Returns when the window is closed, or is to go on no longer."""
    window, clock = _open(), pygame.Clock()
    while not (first := fresh()):
        if not goes_on() or any(
            event.type in (pygame.QUIT, pygame.WINDOWCLOSE) for event in pygame.event.get()
        ):
            return
        _show_warming_up(window)
        time.sleep(0.1)
    app = App(window, first, send, list_devices)
    while goes_on() and not app.is_closed:
        events, snapshot = pygame.event.get(), fresh()
        if snapshot:
            app.ui.see(snapshot)
        for event in events:
            app.handle(event)
        if events or snapshot:
            app.show()
        clock.tick(1 / _FRAME_SECONDS)
    app.ui.worker.close()


def _key_name(event: pygame.Event) -> str:
    # Ctrl with Alt is how some keyboards type brackets.
    commands = bool(event.mod & _COMMAND) and not event.mod & pygame.KMOD_ALT
    return "ctrl+" * commands + "shift+" * bool(event.mod & pygame.KMOD_SHIFT) + pygame.key.name(event.key)


def _open() -> pygame.Window:
    desktop = start_display()
    size = min(SIZE[0], desktop[0]), min(SIZE[1], desktop[1])
    window = open_window(TITLE, size)
    window.minimum_size = _LEAST_SIZE
    if pygame.display.get_driver() == "windows":
        _keep_on_desktop(window, desktop)
    return window


def _keep_on_desktop(window: pygame.Window, desktop_pixels: tuple[int, int]) -> None:
    """Windows gives its desktop's size in pixels, and only an open window tells how many make a point."""
    scale = window.get_surface().get_width() / window.size[0]
    width, height = (round(_MOST_OF_DESKTOP * pixels / scale) for pixels in desktop_pixels)
    if width < window.size[0] or height < window.size[1]:
        window.size = min(width, window.size[0]), min(height, window.size[1])
        window.position = pygame.WINDOWPOS_CENTERED


def _show_warming_up(window: pygame.Window) -> None:
    canvas = Canvas(window.get_surface().get_size())
    canvas.fill(canvas.box, theme.BACKDROP)
    x, y = canvas.box.centre
    canvas.text(TITLE, (x, y - 20), 34, theme.ON, align=0.5, bold=True)
    canvas.text(
        "Warming up. The first start compiles the sweeps, which takes a few seconds.",
        (x, y + 24),
        14,
        theme.QUIET,
        align=0.5,
    )
    window.get_surface().blit(canvas.surface)
    window.flip()
