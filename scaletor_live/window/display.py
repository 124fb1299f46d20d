"""How SDL is started on each system, and what all our windows have in common."""

import locale
import os

import pygame

from .icon import icon

_ICON_PIXELS = 128


class NoDisplayError(Exception):
    pass


def open_window(title: str, size: tuple[int, int], resizable: bool = True) -> pygame.Window:
    if pygame.display.get_driver() == "x11":
        # Otherwise SDL copies every frame through OpenGL, which is slow where that runs in software.
        os.environ.setdefault("SDL_FRAMEBUFFER_ACCELERATION", "0")
        # In a UTF-8 locale SDL gives the title a type that X tools cannot read.
        locale.setlocale(locale.LC_CTYPE, "C")
    window = pygame.Window(title, size, resizable=resizable, allow_high_dpi=True)
    window.set_icon(icon(_ICON_PIXELS))
    return window


def describe_display() -> str:
    width, height = start_display()
    return f"{pygame.display.get_driver()}, {width}x{height}"


def start_display() -> tuple[int, int]:
    """Returns the desktop's size."""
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
