"""Drills against the real processes."""

import resource
import socket
import subprocess
from collections import Counter

import pytest
import soundfile

from scaletor_live.library.last_state import load_last_state
from scaletor_live.library.take.take import Take
from tests.conftest import need
from tests.rig import COMMAND, Jack, bare_environment, until
from tests.support import midi_notes

QUIETLY = "--headless", "--audio", "none"


def is_heard(jack, path):
    return abs(jack.record(path, 1)).max() > 0.02


def replaced(show, role):
    old = until(lambda: show.role(role))
    old.kill()
    return until(lambda: (new := show.role(role)) and new.pid != old.pid)


def test_killed_sound_and_ports_come_back_and_no_note_sticks(launch, jack, plug, tmp_path):
    synth = plug("synth")
    show = launch("--headless", "--midi-out", "synth", on=[jack])
    until(synth.sounding)
    replaced(show, "sound")
    until(lambda: "Sound is on JACK" in show.said and is_heard(jack, tmp_path / "a.wav"))
    replaced(show, "ports")
    heard = len(synth.heard())
    until(lambda: len(synth.heard()) > heard + 20)
    assert show.quit() == 0
    until(lambda: not synth.sounding())


def test_the_sound_moves_with_the_block_size_of_jack_and_does_not_crash(launch, tmp_path):
    need("jackd")
    jack = Jack("scaletor-blocks", 256)
    try:
        show = launch("--headless", on=[jack])
        for size in (2048, 512):
            before = until(lambda: is_heard(jack, tmp_path / "a.wav") and show.role("sound"))
            jack.run("jack_bufsize", str(size))
            until(lambda old=before: (new := show.role("sound")) and new.pid != old.pid)
        until(lambda: is_heard(jack, tmp_path / "a.wav"))
        assert "stopped" not in show.said
        assert show.quit() == 0
    finally:
        jack.stop()


def test_quitting_while_the_ports_hang_still_ends_every_note(launch, jack, plug):
    synth = plug("synth")
    show = launch(*QUIETLY, "--midi-out", "synth", on=[jack])
    until(synth.sounding)
    show.role("ports").suspend()
    assert show.quit() == 0
    until(lambda: not synth.sounding())
    assert not show.family()


def test_sound_and_midi_come_back_with_the_jack_server(launch, tmp_path):
    need("jackd")
    server = Jack("scaletor-drill")
    try:
        show = launch("--headless", "--midi-out", "virtual", on=[server])
        server.process.kill()
        until(lambda: "no sound device" in show.said)
        show.wait_beats(1)
        server.start()
        until(lambda: "scaletor-live:midi out" in server.ports() and is_heard(server, tmp_path / "a.wav"))
        assert show.quit() == 0
    finally:
        server.stop()


def test_note_offs_are_sent_again_after_a_jack_dropout(launch, jack, plug):
    synth = plug("synth")
    show = launch("--headless", "--midi-out", "synth", on=[jack])
    until(lambda: any(message[0] >> 4 == 8 for message in synth.heard()))
    show.role("sound").suspend()  # JACK waits for it in vain, until the launcher replaces it

    def has_a_repeat():
        counts = Counter((status, key) for status, key, _ in synth.heard())
        return any(n > counts[status + 16, key] + 1 for (status, key), n in counts.items() if status < 0x90)

    until(has_a_repeat)
    assert show.quit() == 0
    until(lambda: not synth.sounding())


def test_a_frozen_window_holds_nothing_up_and_a_killed_one_comes_back(launch, display):
    show = launch("--audio", "none", on=[display])
    until(display.window)
    show.role("window").suspend()
    show.wait_beats(2)
    replaced(show, "window")
    until(display.window)
    assert show.quit() == 0


def test_a_killed_instrument_resumes_and_its_notes_are_ended(launch, jack, plug, tmp_path):
    synth = plug("synth")
    show = launch(*QUIETLY, "--midi-out", "synth", "--record", "take", on=[jack])
    for message in (
        ("field.level", 0),
        ("arp.level", 0),
        ("advance.rule", "stay"),
        ("beta", 1.5),
        ("freeze_selected",),
    ):
        show.send(*message)
    until(lambda: (tmp_path / "take" / "notes.mid").exists() and Take(tmp_path / "take").last_tick > 192)
    until(lambda: (saved := load_last_state(pytest.fail)) and any(saved.capture.pieces["field"].state.frozen))
    held, heard = until(synth.sounding), len(synth.heard())
    replaced(show, "instrument")
    assert (show.get("beta"), show.get("frozen_count")) == (1.5, 1)
    until(lambda: held <= {(m[0] & 15, m[1]) for m in synth.heard()[heard:] if m[0] & 0xF0 == 0x80})
    assert Take(tmp_path / "take").last_tick > 192
    assert midi_notes(tmp_path / "take" / "notes.mid")
    until((tmp_path / "take-2" / "notes.mid").exists)


def test_a_full_disk_stops_the_recording_and_not_the_music(launch, jack, tmp_path):
    show = launch("--headless", "--record", "take", on=[jack])
    show.role("instrument").rlimit(resource.RLIMIT_FSIZE, (600_000, 600_000))
    until(lambda: "Recording has stopped" in show.said and not show.get("recording"))
    show.wait_beats(1)
    assert soundfile.info(tmp_path / "take" / "audio.wav").duration > 1
    assert Take(tmp_path / "take").bars


def test_a_flood_of_midi_ends_on_the_last_value(launch, jack, plug):
    surface = plug("nanoKONTROL2")
    show = launch(*QUIETLY, on=[jack])
    show.send("takeover", "jump")
    until(surface.heard)
    for _ in range(100):
        surface.send(*([0xB0, 7, position] for position in range(1, 101)))
        show.get("beat")
    until(lambda: surface.send([0xB0, 7, 0]) or show.get("beta") == -5)


def refusal(*arguments, **env):
    done = subprocess.run(
        [*COMMAND, "play", *QUIETLY, "--seconds", "1", *arguments],
        env=bare_environment() | env,
        capture_output=True,
        text=True,
    )
    return done.returncode, done.stderr


def test_a_second_instance_a_port_in_use_and_a_folder_that_cannot_be_written(launch, tmp_path):
    show = launch(*QUIETLY)
    code, said = refusal()
    assert (code, "already running" in said) == (2, True)
    assert refusal("--osc", str(show.port)) == (
        2,
        f"scaletor-live: --osc: port {show.port} is in use by another program; choose another\n",
    )
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "is in use" in refusal("--stands", str(taken.getsockname()[1]))[1]
    (tmp_path / "file").touch()
    code, said = refusal(SCALETOR_HOME=str(tmp_path / "file" / "home"))
    assert (code, "the data folder cannot be written" in said) == (0, True)
