"""What must hold on ALSA's sequencer. These run inside the virtual machine, where a start is slow."""

import subprocess
from contextlib import contextmanager
from functools import partial

import pytest

from tests import rig

from .device import AlsaDevice

until = partial(rig.until, seconds=120, interval=0.2)
BETA_FADER, FIRST_TRACK_BUTTON = 7, 0x30
KEYS_NOTE_ON = 0x93


@contextmanager
def playing(folder, *arguments):
    show = rig.Show(folder, "five-whole-tones", "--headless", "--audio", "none", *arguments)
    show.get = partial(show.get, seconds=600)
    try:
        show.get("beta")  # it answers once it has started
        # Sent again and again, since its socket may still be full of our questions.
        until(lambda: show.send("takeover", "jump") or show.get("takeover") == "jump")
        yield show
    finally:
        show.close()
    assert "restarting" not in show.said, show.said
    for log in (folder / "home" / "logs").glob("*.log"):
        assert "Traceback" not in log.read_text(), log.read_text()


@pytest.fixture
def plug():
    devices = []
    yield lambda name: devices.append(AlsaDevice(name)) or devices[-1]
    for device in devices:
        device.unplug()


@pytest.fixture(scope="class")
def show(tmp_path_factory):
    with playing(tmp_path_factory.mktemp("show"), "--midi-out", "Synth", "--keys", "Piano") as show:
        yield show


def note_ons(device):
    return [message for message in device.heard() if message[0] & 0xF0 == 0x90 and message[2]]


def connect(source, device):
    until(lambda: subprocess.run(["aconnect", source, device.address], **rig.QUIET).returncode == 0)


def sweep(surface, show, position, beta):
    until(surface.heard)  # its first lights show that its port is open
    surface.send([0xB0, BETA_FADER, position])
    until(lambda: show.get("beta") == beta)


class TestOnePerformance:
    """They share it, and the last ends it."""

    @pytest.fixture(autouse=True)
    def nothing_is_connected(self, show):
        until(lambda: show.said.count("is connected.") == show.said.count("is unplugged."))

    def test_a_known_controller_connects_and_its_fader_moves_beta(self, show, plug):
        surface = plug("nanoKONTROL2")
        until(lambda: "Korg nanoKONTROL2 is connected" in show.said)
        sweep(surface, show, 0, -5)
        sweep(surface, show, 127, 5)

    def test_a_button_is_answered_with_its_light(self, show, plug):
        surface = plug("nanoKONTROL2")
        until(lambda: bytes([0xB0, FIRST_TRACK_BUTTON, 0]) in surface.heard())
        surface.send([0xB0, FIRST_TRACK_BUTTON, 127], [0xB0, FIRST_TRACK_BUTTON, 0])
        until(lambda: bytes([0xB0, FIRST_TRACK_BUTTON, 127]) in surface.heard())
        assert show.get("track.interval1.on")

    @pytest.mark.parametrize("is_noticed", [True, False], ids=["after a while", "at once"])
    def test_a_controller_that_is_plugged_in_again_works(self, show, plug, is_noticed):
        surface = plug("nanoKONTROL2")
        sweep(surface, show, 0, -5)
        before = show.said.count("is unplugged")
        surface.unplug()
        if is_noticed:
            until(lambda: show.said.count("is unplugged") > before)
        sweep(plug("nanoKONTROL2"), show, 127, 5)

    def test_two_of_one_model_both_work_and_one_outlasts_the_other(self, show, plug):
        first, second = plug("nanoKONTROL2"), plug("nanoKONTROL2")
        sweep(first, show, 0, -5)
        sweep(second, show, 127, 5)
        before = show.said.count("is unplugged")
        first.unplug()
        until(lambda: show.said.count("is unplugged") > before)
        sweep(second, show, 0, -5)
        assert show.said.count("is unplugged") == before + 1

    def test_notes_and_keys_go_out_and_quitting_leaves_none_sounding(self, show, plug):
        synth, piano = plug("Synth"), plug("Piano")
        until(lambda: len(note_ons(synth)) >= 20)
        until(lambda: piano.send([0x90, 60, 99]) or (3, 60) in synth.sounding())  # and never let go
        assert show.quit() == 0
        print(f"{len(note_ons(synth))} notes, {len(synth.sounding())} left sounding", end=" ")
        assert not synth.sounding()


@pytest.mark.parametrize(
    ("midi_out", "keys", "address"),
    [("Midi Through", "Midi Through", "Midi Through:0"), ("virtual", "midi out", "scaletor-live:0")],
    ids=["Midi Through", "our own port"],
)
def test_our_notes_come_back_neither_as_keys_nor_as_a_lesson(tmp_path, plug, midi_out, keys, address):
    ear, pads, learnt = plug("Ear"), plug("Pads"), tmp_path / "home" / "learnt.toml"
    with playing(tmp_path, "--midi-out", midi_out, "--keys", keys) as show:
        connect(address, ear)
        show.send("learn", "next_preset")
        until(lambda: "Learning" in show.said)
        before = len(note_ons(ear))
        until(lambda: len(note_ons(ear)) >= before + 20)
        assert not learnt.exists(), learnt.read_text()
        assert not [note for note in note_ons(ear) if note[0] == KEYS_NOTE_ON]
        until(lambda: pads.send([0x99, 36, 100], [0x99, 36, 0]) or learnt.exists(), interval=3)
        assert "Pads" in learnt.read_text()
