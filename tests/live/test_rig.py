"""The stored rig, and changing it while the music plays."""

import pytest

from scaletor_live.library.last_state import load_last_state
from tests.rig import until

SET = {"volume": 0.5, "takeover": "jump", "recall.beats": 4, "concert_pitch": 432, "audio.device": "none"}


def test_what_a_player_sets_comes_back_and_flags_and_the_transport_do_not(launch, home):
    show = launch("--headless", "--click", "--midi-out", "synth")
    for step in (*SET.items(), ("playing", False), ("keys.sustain", True)):
        show.send(*step)
    assert show.quit() == 0
    for flags in ((), ("--resume",)):
        show = launch("--headless", *flags)
        assert {address: show.get(address) for address in SET} == SET
        readings = [show.get(a) for a in ("playing", "keys.sustain", "click.level", "midi.out")]
        assert readings == [True, False, 0, "none"]
        assert show.quit() == 0
    (home / "rig.toml").write_text("volume = [")
    show = launch("--headless", "--audio", "none")
    assert "rig.toml" in show.said and show.get("takeover") == "scale"


def test_devices_change_while_it_plays_and_outlast_a_crash(launch, jack, plug, tmp_path):
    first, second, piano = plug("first"), plug("second"), plug("piano")
    show = launch("--headless", "--audio", "none", "--midi-out", "first", on=[jack])
    until(first.sounding)
    for step in (
        ("midi.out", "second"),
        ("midi.keys", "piano"),
        ("audio.device", "jack"),
        ("recall", "blue-hour"),
    ):
        show.send(*step)
    until(lambda: second.sounding() and not first.sounding())
    until(lambda: abs(jack.record(tmp_path / "a.wav", 1)).max() > 0.02)
    until(lambda: (saved := load_last_state(pytest.fail)) and saved.undo)
    show.role("instrument").kill()
    until(lambda: "Resumed" in show.said)
    until(lambda: piano.send([0x90, 60, 99]) or (3, 60) in second.sounding(), interval=0.2)
    show.send("undo")
    until(lambda: show.get("tonic") == "C")
    show.send("midi.out", "none")
    show.send("audio.device", "none")
    until(lambda: not second.sounding() and not show.role("sound"))


def test_the_block_size_changes_while_it_plays(launch, pipewire):
    show = launch("--headless", on=[pipewire])
    before = until(lambda: pipewire.is_heard() and show.role("sound"))
    show.send("audio.block", 1024)
    until(lambda: (after := show.role("sound")) and after.pid != before.pid and pipewire.is_heard())
    assert "stopped" not in show.said
