"""What must hold on Windows, as far as Wine can show it. These run on Linux, and look in from outside."""

import json
import re
import subprocess
from functools import partial
from pathlib import Path

import numpy as np
import pygame
import pytest
import soundfile
from Xlib import X
from Xlib.display import Display

from drills.common import saw
from scaletor_live.session.rig_state import RigState
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.window.picture import screen_for
from tests import rig
from tests.support import begun, midi_notes

from .windows import Show

until = partial(rig.until, seconds=90, interval=0.1)
IN_A_CONSOLE = (Path(__file__).with_name("console.py"),)
SILENTLY = "--headless", "--audio", "none"
ASK_PORTAUDIO = """
import json, pyo
WASAPI = 2  # after MME and DirectSound
print(json.dumps(next(d for d in pyo.pa_get_devices_infos()[1].values() if d["host api index"] == WASAPI)))
"""


def line_with(part, text):
    return next((line for line in text.splitlines() if part in line), "")


def render_on_linux(folder, *arguments):
    subprocess.run([*rig.COMMAND, "render", *arguments], cwd=folder, check=True, **rig.QUIET)


@pytest.mark.parametrize("preset", ["first-light", "night-caravan"])
def test_render_writes_the_same_midi_as_on_linux(windows, tmp_path, preset):
    windows.run("-m", "scaletor_live", "render", preset, "--seed", "7", "--midi", "windows.mid")
    render_on_linux(tmp_path, preset, "--seed", "7", "--midi", "linux.mid")
    saw(f"{len(notes := midi_notes(tmp_path / 'windows.mid'))} notes")
    assert notes
    assert (tmp_path / "windows.mid").read_bytes() == (tmp_path / "linux.mid").read_bytes()


def test_soundcheck_names_wasapi_and_the_streams_latency(windows):
    windows.env["PULSE_PROP"] = "pulse.min.req=960/48000"  # or the latency happens to be one block's length
    saw(line := line_with("Sound:", windows.run("-m", "scaletor_live", "soundcheck")))
    driver = json.loads(windows.run("-c", ASK_PORTAUDIO).splitlines()[-1])
    saw(f"PortAudio gives {driver}")
    assert "WASAPI" in line
    assert f"{driver['default sr']} Hz" in line
    # The list of devices has the least period of exclusive mode, and a shared stream needs more.
    assert float(re.search(r"([\d.]+) ms", line)[1]) > 1000 * driver["latency"]
    assert driver["latency"] > 1.5 * int(re.search(r"blocks of (\d+)", line)[1]) / driver["default sr"]


def test_play_with_no_audio_flag_is_heard(windows, speakers):
    assert not speakers.is_heard()
    show = Show(windows, "--headless")
    until(speakers.is_heard, seconds=600)  # a first start compiles the sounds
    saw(f"a peak of {np.abs(speakers.listen(seconds=2)).max():.2f} at the speakers")
    assert show.quit() == 0


@pytest.mark.parametrize("port", ["No Such Synth", "virtual"])
def test_a_midi_port_that_cannot_be_had_costs_only_a_notice(windows, port):
    show = Show(windows, *SILENTLY, "--midi-out", port)
    ports = until(lambda: show.role("ports"))
    show.wait_beats(4)
    assert "Traceback" not in windows.log("ports"), windows.log("ports")
    saw(until(lambda: line_with("MIDI port", show.said), seconds=10))
    assert show.role("ports") == ports
    assert "process" not in show.said
    assert show.quit() == 0


def test_a_traceback_reaches_the_log_from_a_console(windows, tmp_path):
    # The folder that it starts in comes first in Python's path, and only the stands import this.
    (tmp_path / "segno.py").write_text("raise RuntimeError('a damaged library')\n")
    Show(windows, *SILENTLY, "--stands", "0", through=IN_A_CONSOLE)
    saw(until(lambda: line_with("RuntimeError: a damaged library", windows.log("stands")), seconds=30))
    assert "Traceback" in windows.log("stands")


@pytest.mark.parametrize("complete", ["notes.mid", "notes-complete.mid"], ids=["for a while", "to the end"])
def test_a_take_survives_a_program_that_holds_its_midi_file(windows, tmp_path, complete):
    show, notes = Show(windows, *SILENTLY, "--record", "take"), tmp_path / "take" / "notes.mid"
    until(notes.exists)
    holder = windows.start("-uc", "file = open('take/notes.mid', 'rb'); print('held'); input()")
    until(lambda: "held" in holder.said)
    held = notes.read_bytes()
    show.wait_beats(6)
    assert notes.read_bytes() == held  # or Wine is not refusing as Windows does
    if complete == notes.name:
        holder.tell()
        until(lambda: notes.read_bytes() != held)
    assert show.quit() == 0
    assert "Recording has stopped" not in show.said
    render_on_linux(tmp_path, "take", "--midi", "journal.mid")
    saw(f"{len(played := midi_notes(tmp_path / 'journal.mid'))} notes in the journal and in {complete}")
    assert midi_notes(notes.with_name(complete)) == played


def test_closing_the_console_ends_the_performance_tidily(windows, tmp_path):
    show = Show(windows, "--headless", "--record", "take", through=IN_A_CONSOLE)
    until((tmp_path / "take" / "audio.wav").exists)
    show.send("beta", 1.25)
    until(lambda: show.get("beta") == 1.25)
    show.process.tell()
    assert show.process.wait(60) == 0, show.said
    saw(line_with("closed in", show.said))
    until(lambda: not show.family(), seconds=10)
    assert json.loads((windows.home / "last-state.json").read_text(encoding="utf-8"))["ended"]
    render_on_linux(tmp_path, "take", "--midi", "journal.mid")
    assert midi_notes(tmp_path / "take" / "notes.mid") == midi_notes(tmp_path / "journal.mid")
    assert soundfile.info(tmp_path / "take" / "audio.wav").frames
    assert Show(windows, *SILENTLY, "--resume").get("beta") == 1.25


@pytest.mark.parametrize(
    ("desktop_size", "dpi", "size"),
    [("1920x1080", 96, (1440, 860)), ("2560x1600", 144, (2160, 1290)), ("1920x1080", 144, (1728, 972))],
    ids=["100%", "150%", "150% on a small screen"],
)
def test_the_window_is_sharp_fits_and_is_hit_by_the_mouse(windows, display, desktop_size, dpi, size):
    windows.set_dpi(dpi)
    show = Show(windows, "paper-startup", "--audio", "none")

    def takes_keys():
        display.xdotool("windowfocus", until(display.window), "key", "h")
        return show.get("arp.rate") != 2

    until(takes_keys)  # so it has finished warming up
    server = Display(display.env["DISPLAY"])
    window = server.create_resource_object("window", int(display.window()))
    place = window.get_geometry()
    saw(f"{place.width}x{place.height} at {place.x},{place.y}")
    desktop = pygame.Rect(0, 0, *map(int, desktop_size.split("x")))
    assert desktop.contains(place.x, place.y, place.width, place.height)
    assert (place.width, place.height) == size

    session = begun("paper-startup")
    layout = screen_for(take_snapshot(session, RigState(), 0), (place.width, place.height))
    layout.draw()
    box = next(spot.box for spot in layout.spots if spot.name == "focus=interpolation")
    button = pygame.Rect([round(length * layout.ui.canvas.zoom) for length in box])

    def pixels():
        return np.frombuffer(window.get_image(*button, X.ZPixmap, 0xFFFFFF).data, np.uint32) & 0xFFFFFF

    until(lambda: np.ptp(pixels()))  # it takes keys before it has drawn its first frame
    shown = pixels()
    # Letters are hinted otherwise on Linux, so the picture to compare with is drawn on Windows.
    picture = "--png", "picture.png", "--size", f"{place.width}x{place.height}", "--bars", 1
    windows.run("-m", "scaletor_live", "render", "paper-startup", *picture)
    drawn = pygame.surfarray.array3d(pygame.image.load(windows.folder / "picture.png").subsurface(button))
    drawn = (drawn @ [1 << 16, 1 << 8, 1]).T.ravel()
    saw(f"{np.mean(shown == drawn):.1%} of a button's pixels are those of a picture drawn at that size")
    assert np.mean(shown == drawn) > 0.99

    display.xdotool("mousemove", "--window", window.id, *button.center, "click", 1)
    until(lambda: show.get("focus") == "interpolation", seconds=20)
    server.close()
    assert "restarting" not in show.said, windows.log("window")
    assert show.quit() == 0
