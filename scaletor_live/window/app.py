"""The real window: its events and its frames."""

import locale
import os
import time
from collections.abc import Callable
from pathlib import Path

import pygame

from ..controls.control import Step
from ..session.snapshot import Snapshot
from . import keys, theme
from .canvas import Canvas
from .mouse import Mouse
from .screen import Screen
from .shapes import Point
from .ui import Ui

TITLE = "Scaletor Live"
SIZE = 1440, 860
_LEAST_SIZE = 800, 450
_MOST_OF_DESKTOP = 0.9  # the title bar and the taskbar need the rest
_FRAME_SECONDS = 1 / 60
_COMMAND = pygame.KMOD_CTRL | pygame.KMOD_GUI


class NoDisplayError(Exception):
    pass


class App:
    def __init__(self, window: pygame.Window, snapshot: Snapshot, send: Callable[[Step], None]) -> None:
        self._window = window
        self.ui = Ui(Canvas(window.get_surface().get_size()), snapshot, send)
        self._screen = Screen(self.ui)
        self._mouse = Mouse(self._screen)
        self._is_full = False
        self._unshown: list[pygame.Rect] = []

    def handle(self, event: pygame.Event) -> None:
        fine = bool(pygame.key.get_mods() & pygame.KMOD_SHIFT)
        match event.type:
            case pygame.MOUSEMOTION:
                self._mouse.move(self._point(event.pos), fine)
            case pygame.MOUSEBUTTONDOWN if event.button in (pygame.BUTTON_LEFT, pygame.BUTTON_RIGHT):
                self._mouse.press(
                    self._point(event.pos), time.monotonic(), event.button == pygame.BUTTON_RIGHT
                )
                self._unshown += self._screen.draw()  # a quick second click must find what the first opened
            case pygame.MOUSEBUTTONUP if event.button == pygame.BUTTON_LEFT:
                self._mouse.release()
            case pygame.MOUSEWHEEL if event.y or event.x:
                self._mouse.wheel(event.y or -event.x, fine)
            case pygame.KEYDOWN:
                # Ctrl with Alt is how some keyboards type brackets.
                commands = event.mod & _COMMAND and not event.mod & pygame.KMOD_ALT
                prefix = "ctrl+" + "shift+" * bool(event.mod & pygame.KMOD_SHIFT) if commands else ""
                keys.press(self.ui, prefix + pygame.key.name(event.key), event.unicode)
            case pygame.DROPFILE:
                self.ui.do(
                    "recall" if Path(event.file).suffix.lower() == ".toml" else "first_symbol_rule",
                    event.file,
                )
            case pygame.WINDOWEXPOSED | pygame.WINDOWSIZECHANGED:
                self._screen.forget()

    def show(self) -> None:
        if self._is_full != self.ui.look.stage:
            self._is_full = self.ui.look.stage
            if self._is_full:
                self._window.set_fullscreen(desktop=True)
            else:
                self._window.set_windowed()
        surface = self._window.get_surface()
        if surface.get_size() != self.ui.canvas.surface.get_size():
            self.ui.canvas = Canvas(surface.get_size())
        self._mouse.hover()
        changed, self._unshown = self._unshown + self._screen.draw(), []
        if changed:
            surface.blits([(self.ui.canvas.surface, rect, rect) for rect in changed])
            self._window.flip()

    def _point(self, position: tuple[int, int]) -> Point:
        """On a dense display there are more pixels than the mouse has places."""
        scale = self.ui.canvas.box.w / self._window.size[0]
        return position[0] * scale, position[1] * scale


def run_window(
    fresh: Callable[[], Snapshot | None], send: Callable[[Step], None], goes_on: Callable[[], bool]
) -> None:
    """Returns when the window is closed, or is to go on no longer."""
    window, app, clock = _open(), None, pygame.Clock()
    while goes_on():
        events, snapshot = pygame.event.get(), fresh()
        if any(event.type in (pygame.QUIT, pygame.WINDOWCLOSE) for event in events):
            return
        if app is None and snapshot:
            app = App(window, snapshot, send)
        if app is None:
            _show_warming_up(window)
            time.sleep(0.1)
        elif events or snapshot:
            if snapshot:
                app.ui.see(snapshot)
            for event in events:
                app.handle(event)
            app.show()
        clock.tick(1 / _FRAME_SECONDS)


def describe_display() -> str:
    width, height = _desktop()
    return f"{pygame.display.get_driver()}, {width}x{height}"


def _desktop() -> tuple[int, int]:
    # Sizes and the mouse are then in points and the surface is in pixels, as on macOS and Wayland.
    os.environ.setdefault("SDL_WINDOWS_DPI_SCALING", "1")
    os.environ.setdefault("SDL_VIDEO_WAYLAND_WMCLASS", "scaletor-live")
    os.environ.setdefault("SDL_NO_SIGNAL_HANDLERS", "1")  # or SIGTERM would look like the close button
    os.environ.setdefault("SDL_MOUSE_FOCUS_CLICKTHROUGH", "1")
    os.environ.setdefault("SDL_VIDEO_X11_WMCLASS", "scaletor-live")
    if os.environ.get("WAYLAND_DISPLAY") and not os.environ.get("SDL_VIDEODRIVER"):
        _start_on_wayland()
    try:
        pygame.display.init()
    except pygame.error:
        raise NoDisplayError from None
    if pygame.display.get_driver() in ("offscreen", "dummy") and not os.environ.get("SDL_VIDEODRIVER"):
        raise NoDisplayError
    return pygame.display.get_desktop_sizes()[0]


def _start_on_wayland() -> None:
    """SDL would choose XWayland, whose windows a scaled desktop stretches. It still does if this fails."""
    os.environ["SDL_VIDEODRIVER"] = "wayland"
    try:
        pygame.display.init()
        # Here a window's surface needs OpenGL, and SDL crashes if it is asked for one without.
        pygame.Window(hidden=True, opengl=True).destroy()
    except pygame.error:
        pygame.display.quit()
        del os.environ["SDL_VIDEODRIVER"]


def _open() -> pygame.Window:
    desktop = _desktop()
    if pygame.display.get_driver() == "x11":
        # Otherwise SDL copies every frame through OpenGL, which is slow where that runs in software.
        os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0")
        # In a UTF-8 locale SDL gives the title a type that X tools cannot read.
        locale.setlocale(locale.LC_CTYPE, "C")
    size = min(SIZE[0], desktop[0]), min(SIZE[1], desktop[1])
    window = pygame.Window(TITLE, size, resizable=True, allow_high_dpi=True)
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
