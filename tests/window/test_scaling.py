"""On a scaled desktop a window's size and the mouse are in points, and its surface is in pixels."""

import subprocess
import sys
import tempfile
from pathlib import Path

import pygame
import pytest

from scaletor_live.session.rig_state import RigState
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.window import app
from scaletor_live.window.picture import screen_for
from tests.conftest import need
from tests.rig import QUIET, TETHER, bare_environment, until
from tests.support import begun


class ScaledWindow:
    def __init__(self, size, scale):
        self.size = size
        self._surface = pygame.Surface([round(length * scale) for length in size])

    def get_surface(self):
        return self._surface

    def flip(self):
        pass


@pytest.mark.parametrize("scale", [1, 1.25, 1.5, 2])
def test_every_pixel_is_drawn_and_a_click_hits_what_it_points_at(scale, monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    session, window = begun(None, "tour=false"), ScaledWindow(app.SIZE, scale)
    snapshot = take_snapshot(session, RigState(), 0)
    in_pixels, in_points = screen_for(snapshot, window.get_surface().size), screen_for(snapshot, app.SIZE)
    in_pixels.draw()
    in_points.draw()
    pygame.display.init()
    try:
        shown = app.App(window, snapshot, session.do)
        shown.show()
        assert pygame.image.tobytes(window.get_surface(), "RGB") == pygame.image.tobytes(
            in_pixels.ui.canvas.surface, "RGB"
        )
        place = next(spot.box.centre for spot in in_points.spots if spot.name == "focus=interpolation")
        shown.handle(pygame.Event(pygame.MOUSEBUTTONDOWN, pos=place, button=pygame.BUTTON_LEFT))
    finally:
        pygame.display.quit()
    assert session.instrument.read("focus") == "interpolation"


@pytest.mark.parametrize(
    ("desktop", "scale", "fits"),
    [
        ((1920, 1080), 1, True),
        ((2560, 1600), 1.5, True),
        ((1920, 1080), 1.25, False),
        ((1920, 1080), 1.5, False),
    ],
)
def test_on_windows_a_window_too_large_for_the_desktop_is_made_to_fit(desktop, scale, fits):
    window = ScaledWindow(app.SIZE, scale)
    app._keep_on_desktop(window, desktop)
    assert (window.size == app.SIZE) == fits
    assert all(points * scale < pixels for points, pixels in zip(window.size, desktop, strict=True))


@pytest.fixture
def wayland():
    """A desktop of 1600 by 1000 points, at 200%."""
    need("weston")
    with tempfile.TemporaryDirectory() as folder:
        env = bare_environment() | {"XDG_RUNTIME_DIR": folder}
        options = (
            "--backend=headless-backend.so --no-config --width=1600 --height=1000 --scale=2 --socket=desk"
        )
        with subprocess.Popen([*TETHER, "weston", *options.split()], env=env, **QUIET) as desktop:
            until(Path(folder, "desk").exists)
            yield env | {"WAYLAND_DISPLAY": "desk"}
            desktop.terminate()


def opened(env):
    code = "import pygame; from scaletor_live.window.app import _open; window = _open()\n"
    code += "for _ in range(5): pygame.event.get(); window.get_surface(); window.flip()\n"
    code += "print(pygame.display.get_driver(), window.size, window.get_surface().size)"
    return subprocess.check_output([sys.executable, "-c", code], env=env, text=True).splitlines()[-1]


def test_wayland_is_preferred_to_x_and_gives_every_pixel(wayland, display):
    assert opened(wayland | display.env) == "wayland (1440, 860) (2880, 1720)"


@pytest.mark.parametrize(
    "change",
    [{"WAYLAND_DISPLAY": "gone"}, {"SDL_VIDEO_EGL_DRIVER": "absent.so"}, {"SDL_VIDEODRIVER": "x11"}],
    ids=["no compositor", "no OpenGL", "asked for"],
)
def test_x_is_used_where_wayland_will_not_do(wayland, display, change):
    assert opened(wayland | display.env | change) == "x11 (1440, 860) (1440, 860)"
