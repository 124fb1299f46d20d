"""What must hold of the archive. Logs and pictures of its windows are left in pytest's temporary folder."""

import base64
import re
import struct
import subprocess
import time
import urllib.request
from contextlib import closing, contextmanager, suppress
from functools import partial

import numpy as np
import pygame
import pytest
import soundfile
from Xlib import X
from Xlib.display import Display

from drills.common import saw
from scaletor_live.installation import BANKS, COMMAND, KERNELS, TITLE
from scaletor_live.window import theme
from tests import rig
from tests.support import midi_notes

until = partial(rig.until, seconds=120, interval=0.2)
AS_AN_EXPORT = "-m", "scaletor_live"
CANNOT_PLAY = "Scaletor Live cannot play"


def window_named(display, title):
    return until(lambda: display.xdotool("search", "--onlyvisible", "--name", title).split("\n")[0])


@contextmanager
def x_window(display, number):
    with closing(Display(display.env["DISPLAY"])) as server:
        yield server, server.create_resource_object("window", int(number))


def picture_of(display, number):
    with x_window(display, number) as (_, window):
        size = window.get_geometry().width, window.get_geometry().height
        pixels = np.frombuffer(window.get_image(0, 0, *size, X.ZPixmap, 0xFFFFFF).data, np.uint8)
    return pygame.image.frombytes(pixels.reshape(-1, 4)[:, 2::-1].tobytes(), size, "RGB")


def is_gold(colours):
    return (np.abs(colours.astype(int) - theme.ON).max(axis=-1) < 8).any()


def answer(computer, display, title):
    """Waits until the window of that title has been drawn, and presses its last button."""
    number = window_named(display, title)
    until(lambda: is_gold(pygame.surfarray.array3d(picture_of(display, number))))
    pygame.image.save(picture := picture_of(display, number), computer.folder / "failure.png")
    display.xdotool(
        "windowfocus", number, "mousemove", "--window", number, picture.width - 90, picture.height - 45
    )
    time.sleep(0.5)  # SDL ignores the click that gives a window the focus
    display.xdotool("click", 1)


@contextmanager
def without(path):
    """As if a virus scanner had taken it."""
    aside = path.rename(path.with_name("taken away"))
    try:
        yield
    finally:
        aside.rename(path)


def keys_in(listing):
    """Without the rules of tables, which depend on the code page."""
    return {line.split()[0] for line in listing.splitlines() if line[:1].isalnum()}


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*.nb?")}


def test_it_holds_its_notices_and_nothing_under_the_gpl(application):
    text = (application / "Licences.txt").read_text(encoding="utf-8")
    for name in (
        "pyo",
        "verovio",
        "pygame-ce",
        "soxr",
        "numba",
        "Python",
        "libsndfile",
        "PortAudio",
        "The bank",
    ):
        assert f"=\n{name}" in text
    assert "Version 2.1, February 1999" in text and "Version 3, 29 June 2007" in text
    paths = [path for path in application.rglob("*") if not path.is_symlink()]
    assert not [
        path for path in paths if any(word in path.name for word in ("readline", "ffmpeg-", "freesans"))
    ]
    saw(f"{sum(path.stat().st_size for path in paths) / 1e6:.0f} MB unpacked")


def test_a_double_click_plays_at_once_and_a_second_is_told_why_it_cannot(computer, speakers, display):
    assert not speakers.is_heard()
    opened, first = time.monotonic(), computer.open()
    until(speakers.is_heard, interval=0)
    saw(f"heard within {time.monotonic() - opened:.1f} s")
    saw(f"a peak of {np.abs(speakers.listen(seconds=2)).max():.2f} at the speakers")
    number = window_named(display, TITLE)
    with x_window(display, number) as (server, window):
        icon = np.array(window.get_full_property(server.intern_atom("_NET_WM_ICON"), X.AnyPropertyType).value)
    assert is_gold(icon[2:, None] >> [16, 8, 0] & 255)
    pygame.image.save(picture_of(display, number), computer.folder / "window.png")
    # A console would be another program: on Wine, conhost.exe.
    assert {each.info["name"].removesuffix("bwrap")[: len(TITLE)] for each in computer.processes()} <= {
        TITLE,
        "",
    }

    second = computer.open()
    answer(computer, display, CANNOT_PLAY)
    assert second.wait(60) == 2
    assert "already running" in computer.logs()

    assert speakers.is_heard()
    display.close_window()
    assert first.wait(60) == 0
    until(lambda: not computer.processes(), seconds=10)
    assert "Traceback" not in computer.logs() and "restarting" not in computer.logs(), computer.logs()
    assert files_in(computer.folder) == files_in(computer.resources / KERNELS), "something was compiled"


def test_it_has_an_icon_and_opens_no_terminal(computer):
    if computer.suffix == ".exe":
        program = (computer.application / f"{TITLE}.exe").read_bytes()
        [header] = struct.unpack_from("<I", program, 0x3C)
        assert struct.unpack_from("<H", program, header + 0x5C) == (2,)  # the graphical subsystem
        assert (computer.resources / "icon.png").read_bytes() in program
    else:
        assert computer.open("--version").wait(60) == 0
        entry = (computer.home.with_name("applications") / f"{COMMAND}.desktop").read_text(encoding="utf-8")
        assert f'Exec="{computer.application / TITLE}"' in entry and "Terminal=false" in entry
        assert f"Icon={computer.resources / 'icon.png'}" in entry


def test_the_same_seed_gives_the_notes_that_the_source_gives(computer):
    render = "render", "night-caravan", "--seed", "7", "--midi"
    assert "Compiling" not in computer.command(*render, "application.mid")
    subprocess.run([*rig.COMMAND, *render, "source.mid"], cwd=computer.folder, check=True, **rig.QUIET)
    saw(f"{len(notes := midi_notes(computer.folder / 'application.mid'))} notes")
    assert notes
    assert (computer.folder / "application.mid").read_bytes() == (computer.folder / "source.mid").read_bytes()


def test_exports_work_and_play_from_the_bank_that_it_holds(computer):
    [bank] = (computer.resources / BANKS).glob("*.sf?")
    render = "render", "first-light", "--seed", 1, "--bars", 2, "--do", "pad.program=53"
    computer.command(*render, "--wav", "built-in.wav", "--png", "picture.png")
    for words in (
        (*render, "--wav", "sampled.wav", "--bank", bank.name),
        ("sheet", "first-light", "--as", "scales", "-o", "a.html"),
    ):
        export = computer.open(*AS_AN_EXPORT, *words)
        assert export.wait() == 0, export.said
    built_in, sampled = (
        soundfile.read(computer.folder / f"{name}.wav")[0] for name in ("built-in", "sampled")
    )
    saw(f"peaks of {np.abs(built_in).max():.2f} and {np.abs(sampled).max():.2f}")
    assert (
        np.abs(built_in).max() > 0.05
        and np.abs(sampled[: len(built_in)] - built_in[: len(sampled)]).max() > 0.02
    )
    staves = re.findall(r'svg\+xml;base64,([^"]+)', (computer.folder / "a.html").read_text(encoding="utf-8"))
    assert staves and all(b"<use" in base64.b64decode(staff) for staff in staves), "a staff has no notes"
    assert files_in(computer.folder) == files_in(computer.resources / KERNELS), "something was compiled"


def test_the_command_line_finds_the_devices_and_the_data(computer):
    report = computer.command("soundcheck")
    saw(sound := next(line for line in report.splitlines() if line.startswith("Sound:")))
    assert " Hz" in sound and "Display:     none" not in report
    for command in ("presets", "controllers"):
        listed = subprocess.run([*rig.COMMAND, command], capture_output=True, text=True, check=True).stdout
        assert keys_in(listed) and keys_in(listed) <= keys_in(computer.command(command))


def test_the_stands_are_served(computer):
    def page():
        with suppress(OSError), urllib.request.urlopen(f"http://127.0.0.1:{port}/", timeout=30) as response:
            return response.read()

    port = rig.free_port()
    computer.open("play", "--headless", "--audio", "none", "--stands", port)
    assert b"<script" in until(page)
    assert "Traceback" not in computer.logs(), computer.logs()


@pytest.mark.parametrize(
    ("lost", "title", "logged", "code"),
    [
        (KERNELS, CANNOT_PLAY, "Traceback", 1),
        ("numba/_dispatcher*", CANNOT_PLAY, "The instrument process keeps failing", 1),
        ("pygame/surfarray.pyc", "The window keeps failing", "The window process keeps failing", 0),
    ],
    ids=["the launcher", "the instrument", "the window"],
)
def test_a_failure_is_shown_in_a_window(computer, display, lost, title, logged, code):
    with without(next(computer.resources.glob(lost))):
        program = computer.open()
        answer(computer, display, title)
        assert program.wait(60) == code
    assert logged in computer.logs()
