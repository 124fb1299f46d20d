"""A Linux desktop: a real PipeWire, whose outputs come and go."""

import subprocess

import numpy as np
import pytest
import soundfile

from scaletor_live.library.take.take import Take
from scaletor_live.music.events import TICKS
from tests.pipewire_device import PipeWireDevice
from tests.rig import COMMAND, bare_environment, until
from tests.support import chroma


def under_pw_jack(pipewire):
    return {"LD_LIBRARY_PATH": pipewire.run("pw-jack", "printenv", "LD_LIBRARY_PATH").strip()}


def is_only_on(pipewire, heard, *silent):
    return pipewire.is_heard(heard) and not any(map(pipewire.is_heard, silent))


@pytest.mark.parametrize("way", ["no flags", "pw-jack"])
def test_it_plays_on_the_default_output_and_returns_to_it(way, launch, pipewire):
    pipewire.plug("laptop")
    if way == "pw-jack":
        show = launch("--headless", "--audio", "jack", on=[pipewire], env=under_pw_jack(pipewire))
    else:
        show = launch("--headless", on=[pipewire])
    until(lambda: is_only_on(pipewire, "speakers", "laptop"))
    pipewire.unplug("speakers")
    until(lambda: pipewire.is_heard("laptop"))
    pipewire.plug("speakers")
    until(lambda: is_only_on(pipewire, "speakers", "laptop"))
    pipewire.make_default("laptop")
    until(lambda: is_only_on(pipewire, "laptop", "speakers"))
    assert show.quit() == 0
    assert "stopped and is restarting" not in show.said


def test_under_pw_jack_it_asks_for_a_block_size_of_its_own(launch, pipewire):
    launch("--headless", "--audio", "jack", on=[pipewire], env=under_pw_jack(pipewire))
    until(pipewire.is_heard)
    assert '"node.latency": "256/48000"' in pipewire.run("pw-dump")


def test_with_no_flags_there_is_a_window_and_a_fader_changes_what_is_heard(launch, pipewire, display):
    def share_in_scale():
        return chroma(pipewire.listen(seconds=3))[[0, 2, 4, 5, 7, 9, 11]].sum()

    surface = PipeWireDevice(pipewire, "nanoKONTROL2")
    try:
        show = launch("five-whole-tones", on=[pipewire, display])
        until(lambda: display.window() and surface.heard() and pipewire.is_heard())
        until(lambda: share_in_scale() > 0.97)
        surface.send(*([0xB0, 7, position] for position in range(127, 63, -1)))
        until(lambda: show.get("beta") == 0 and share_in_scale() < 0.93)
    finally:
        surface.unplug()


@pytest.mark.parametrize("held_by", ["clock.force-quantum", "clock.min-quantum", "a JACK client"])
def test_it_is_heard_where_pipewire_is_held_to_long_blocks(held_by, launch, pipewire):
    if held_by.startswith("clock"):
        pipewire.run("pw-metadata", "--name", "settings", "0", held_by, "1024")
    client = PipeWireDevice(pipewire, "another program")
    try:
        launch("--headless", on=[pipewire])
        until(pipewire.is_heard)
    finally:
        client.unplug()


def test_it_returns_to_an_output_that_the_desktop_has_forgotten(launch, pipewire):
    pipewire.plug("laptop")
    show = launch("--headless", on=[pipewire])
    until(pipewire.is_heard)
    pipewire.unplug("speakers")
    pipewire.make_default("laptop")
    until(lambda: "Sound is on laptop (PipeWire)" in show.said)
    pipewire.plug("speakers")
    until(lambda: is_only_on(pipewire, "speakers", "laptop"))


def test_a_named_output_is_waited_for_and_no_other_stands_in(launch, pipewire):
    pipewire.plug("usb", "Scarlett 2i2")
    show = launch("--headless", "--audio", "scarlett", on=[pipewire])
    until(lambda: is_only_on(pipewire, "usb", "speakers"))
    pipewire.unplug("usb")
    until(lambda: "no sound device" in show.said)
    assert not pipewire.is_heard("speakers")
    pipewire.plug("usb", "Scarlett 2i2")
    until(lambda: is_only_on(pipewire, "usb", "speakers"))


def test_a_recording_keeps_its_time_and_pitch_when_the_sound_returns_at_another_rate(
    launch, pipewire, tmp_path
):
    drone = 'tonic = "A"', 'selected = "12"', "running = false", "field.level = 0", "arp.octaves = 1"
    (tmp_path / "drone.toml").write_text("\n".join([*drone, 'arp.timbre = "reed"']))
    show = launch("drone.toml", "--headless", "--record", "take", on=[pipewire])
    until(pipewire.is_heard)
    pipewire.halt()
    until(lambda: "no sound device" in show.said)
    pipewire.start(rate=44_100)
    until(pipewire.is_heard)
    show.wait_beats(3)
    assert show.quit() == 0
    audio, rate = soundfile.read(tmp_path / "take" / "audio.wav")
    take = Take(tmp_path / "take")
    assert len(audio) / rate == pytest.approx((take.last_tick - take.first_tick) / TICKS * 60 / 96, abs=0.6)
    spectrum = np.abs(np.fft.rfft(audio[-3 * rate // 2 :][:rate].mean(axis=1)))
    assert (rate, 150 + spectrum[150:300].argmax()) == (48_000, pytest.approx(220, abs=2))


def test_soundcheck_names_the_host_and_the_outputs(pipewire):
    said = subprocess.run(
        [*COMMAND, "soundcheck"], env=bare_environment() | pipewire.env, capture_output=True, text=True
    ).stdout
    assert "Sound:       speakers (PipeWire), 48000 Hz" in said
    assert '--audio "speakers (PipeWire)"' in said
