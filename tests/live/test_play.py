"""The whole path, on a real JACK server, real MIDI ports and a real window."""

import os
import signal
import subprocess

import numpy as np
import pytest

from tests.rig import COMMAND, bare_environment, osc_bytes, until
from tests.support import chroma

MAJOR = [0, 2, 4, 5, 7, 9, 11]


def sweep(status, number, start, end):
    way = 1 if end > start else -1
    return [[status, number, value] for value in range(start, end + way, way)]


def test_a_fader_anneals_the_field_and_it_is_heard(launch, jack, display, plug, tmp_path):
    surface = plug("nanoKONTROL2")
    show = launch("five-whole-tones", on=[jack, display])
    until(display.window)
    until(surface.heard)
    surface.send(*sweep(0xB0, 7, 127, 64))
    until(lambda: show.get("beta") == 0 and 950 < show.get("on_count") < 1100)
    surface.send(*sweep(0xB0, 1, 64, 127), [0xB0, 33, 127], [0xB0, 33, 0], *sweep(0xB0, 16, 127, 100))
    until(lambda: show.get("track.interval2.eq.3") == pytest.approx(0.57, abs=0.01))
    assert show.get("track.interval2.volume") == 5
    surface.send(*sweep(0xB0, 7, 64, 127))
    until(lambda: show.get("on_count") == 21)
    show.wait_beats(4)
    shares = chroma(jack.record(tmp_path / "live.wav", 5))
    assert shares[MAJOR].sum() > 0.97
    assert shares[MAJOR].min() > 0.02


@pytest.mark.parametrize("how", ["quit", "Ctrl-C", "SIGTERM", "window", "launcher killed"])
def test_every_way_out_ends_every_note_and_every_process(how, launch, jack, display, plug):
    synth = plug("synth")
    show = launch("--midi-out", "synth", on=[jack, display])
    until(lambda: synth.sounding() and display.window() and show.role("sound"))
    if how == "quit":
        show.send("quit")
    elif how == "Ctrl-C":
        os.killpg(show.process.pid, signal.SIGINT)
    elif how == "SIGTERM":
        show.process.terminate()
    elif how == "window":
        display.close_window()
    else:
        show.role("window").suspend()
        show.process.kill()
    assert show.process.wait(30) == (-signal.SIGKILL if how == "launcher killed" else 0)
    if how == "launcher killed":
        until(lambda: not show.family())
    assert not show.family()
    until(lambda: not synth.sounding())
    assert "Traceback" not in show.said


def test_with_no_midi_no_sound_and_no_display_it_says_so_and_plays_on(launch):
    show = launch()
    show.wait_beats(1)
    until(
        lambda: all(
            words in show.said for words in ("no MIDI system", "no sound device", "no display", "bar 1.")
        )
    )
    assert len(show.said.splitlines()) < 12


def test_a_bare_first_run_with_nothing_to_play_on_renders_a_demonstration(home):
    done = subprocess.run(COMMAND, env=bare_environment(), capture_output=True, text=True)
    assert (done.returncode, "neither a display nor a sound device" in done.stderr) == (0, True)
    assert done.stdout.split() == [
        str(home / "demonstration" / f"anneal.{kind}") for kind in ("wav", "mid", "png")
    ]
    assert all(path.stat().st_size > 1000 for path in (home / "demonstration").iterdir())


def test_osc_answers_refuses_and_tells_subscribers(launch, tmp_path):
    show = launch("five-whole-tones", "--headless", "--audio", "none")
    (tmp_path / "by-path.toml").write_text("version = 1")
    show.send("subscribe")
    show.send("recall", "blue-hour")
    until(lambda: show.get("tonic") == "Bb")
    for message in (
        ("beta", 0.1),
        ("selected", 2, 2, 3, 2, 3),
        ("track.notes.hold", "1,2"),
        ("panic", 1.0),
    ):
        show.send(*message)
    until(lambda: show.get("track.notes.hold") == "1,2")
    assert (show.get("beta"), show.get("selected"), show.get("running")) == (
        np.float32(0.1),
        "2 2 3 2 3",
        True,
    )
    for message in (
        ("btea", 1),
        ("beta", float("nan")),
        ("beta", b"\1"),
        ("recall", "by-path.toml/"),
        ("divisions", 25),
        ("sweep", 10**9),
    ):
        show.send(*message)
    for packet in (
        b"",
        b"\xff" * 9,
        osc_bytes("/beta", 1.0)[:-3] + b"\0",
        b"#bundle\0" + bytes(8) + b"\xff\xff\xff\xfc",
    ):
        show.send_bytes(packet)
    until(
        lambda: (
            show.get("beat") and len(show.errors) >= 9 and {"/note", "/on_count"} <= {n[0] for n in show.news}
        )
    )
    assert 'did you mean "beta"' in show.errors[0]
    until(lambda: show.get("beat") and ("/scale", "2 2 3 2 3", "Bb", "Major Pentatonic") in show.news)
    assert show.get("divisions") == 12


def test_heavy_steps_are_spread_over_time(launch):
    show = launch("nineteen", "--headless", "--audio", "none")
    for message in (("speed", 1000), ("track.coupling.on", True), ("sweep", 30_000), ("freeze",)):
        show.send(*message)
    show.wait_beats(2)
    assert show.get("sweeps") < 2000
    assert show.quit() == 0
