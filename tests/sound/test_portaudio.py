"""Against a stand-in for PortAudio that answers as it does on Windows and on macOS."""

import ctypes
from types import SimpleNamespace
from unittest.mock import Mock

import numpy as np
import pytest

from scaletor_live.session.rig import Rig
from scaletor_live.session.rig_state import RigPart, RigState
from scaletor_live.sound import device, permission, pipewire, portaudio
from scaletor_live.sound import input as sound_input
from scaletor_live.sound.choice import OutputChoice
from scaletor_live.sound.output import NoDeviceError, Output
from scaletor_live.stage import listener, soundcheck
from scaletor_live.stage.child import Child
from scaletor_live.stage.instrument.inputs.input_watch import InputWatch
from scaletor_live.wires import Wires

INVALID_CHANNEL_COUNT, UNAVAILABLE = -9998, -9985
NAME = "Analogue 1 + 2 (Focusrite USB Audio)"
WASAPI = Output(NAME, "WASAPI", "0", latency=0.003, is_default=True, channels=8)
MME, WEBCAM = Output(NAME[:31], "MME", "1"), Output("Webcam", "WASAPI", "2")


class Cards:
    """`counts` has the numbers of channels with which each device opens. Channel n gives n times `level`."""

    def __init__(self):
        self.counts, self.will_not_start, self.level, self.opened = (
            {0: [8], 1: [1, 2], 2: [2]},
            (),
            0.125,
            None,
        )

    def library(self):
        return SimpleNamespace(
            Pa_OpenStream=self._open,
            Pa_StartStream=lambda stream: UNAVAILABLE * (self.opened.device in self.will_not_start),
            Pa_CloseStream=lambda stream: setattr(self, "opened", None),
            Pa_GetStreamInfo=lambda stream: Mock(contents=Mock(output_latency=self._latency)),
            Pa_GetStreamReadAvailable=lambda stream: 12_000,
            Pa_ReadStream=self._read,
        )

    def _open(self, stream, inward, outward, rate, block, flags, callback, _):
        assert self.opened is None and bool(callback) == bool(outward)
        wanted = (inward or outward)._obj
        if wanted.channels not in self.counts[wanted.device]:
            return INVALID_CHANNEL_COUNT
        self.opened, stream._obj.value = wanted, 1
        self._latency = max(0.01, wanted.latency) + block.value / rate.value
        return 0

    def _read(self, stream, buffer, frames):
        samples = np.tile(self.level * np.arange(1, self.opened.channels + 1, dtype=np.float32), frames.value)
        ctypes.memmove(buffer, samples.ctypes.data, samples.nbytes)
        return 0


@pytest.fixture
def cards(monkeypatch):
    cards = Cards()
    monkeypatch.setattr(portaudio, "load", cards.library)
    monkeypatch.setattr(portaudio, "_devices", lambda for_input: [WASAPI, MME, WEBCAM])
    for name in ("inputs", "outputs"):
        monkeypatch.setattr(pipewire, name, lambda: None)
    for module in (device, sound_input):
        monkeypatch.setattr(module, "servers", list)
    return cards


@pytest.mark.parametrize(("block", "width", "seconds"), [(240, 2, 0.015), (960, 4, 0.03)])
def test_the_latency_is_that_of_an_opened_stream(cards, monkeypatch, block, width, seconds):
    def new_server(audio, rate, block, outputs):
        assert cards.opened is None, "the card is free for pyo"
        return Mock(getBufferSize=lambda: block, getSamplingRate=lambda: rate)

    cards.counts[0] = [2 if width == 2 else 8]
    monkeypatch.setattr(device, "new_server", new_server)
    assert device.boot(OutputChoice("Focusrite"), block, width).latency == pytest.approx(seconds)


def test_an_input_that_opens_only_whole_is_heard_on_its_first_two_channels(cards):
    opened = sound_input.open_input(WASAPI.title)
    assert (opened.title, np.unique(opened.read(), axis=0).tolist()) == (WASAPI.title, [[0.125, 0.25]])


@pytest.mark.parametrize("asked", ["auto", WASAPI.title])
def test_an_input_that_one_host_refuses_is_tried_on_the_next_and_no_other_microphone_is(cards, asked):
    cards.will_not_start = [0]
    assert sound_input.open_input(asked).title == MME.title
    cards.opened, cards.counts[1] = None, []
    with pytest.raises(NoDeviceError, match=r"\(WASAPI\) will not open"):
        sound_input.open_input(asked)


def listen(cards, monkeypatch, levels):
    """Each level lasts a quarter of a second. Returns the lamp, and the notices about permission."""
    wires, said, levels = Wires(), [], list(levels)
    wires.rig.put(rig := Rig({"listen.device": "auto"}))
    watch = InputWatch(wires, said.append)
    watch.follow(rig)

    def sleep(_):
        watch.tend(None, wires.now())
        cards.level, wires.flags.closing = levels.pop(0), not levels

    monkeypatch.setattr(listener, "time", SimpleNamespace(sleep=sleep))
    listener._listen(Child("listener", None, wires), sound_input.open_input("auto"), "auto")
    watch.describe(state := RigState())
    return state.lamp(RigPart.INPUT), [text for text in said if "Privacy & Security" in text]


@pytest.mark.parametrize(
    ("platform", "levels", "is_well", "notices"),
    [
        ("darwin", [0] * 12, False, 1),
        ("darwin", [0] * 12 + [1e-5] * 3, True, 1),
        ("darwin", [0, 0, 1e-5] + [0] * 12, True, 0),
        ("linux", [0] * 12, True, 0),
    ],
)
def test_a_microphone_that_macos_has_refused_is_told_of(
    cards, monkeypatch, platform, levels, is_well, notices
):
    monkeypatch.setattr(permission, "sys", SimpleNamespace(platform=platform))
    lamp, said = listen(cards, monkeypatch, levels)
    assert (lamp.well, "Privacy & Security" not in lamp.remedy, len(said)) == (is_well, is_well, notices)


@pytest.mark.parametrize("level", [0, 1e-5])
def test_the_soundcheck_tries_the_microphone_on_macos(cards, monkeypatch, level):
    monkeypatch.setattr(permission, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(soundcheck, "apart", lambda probe: probe() if probe is soundcheck._microphone else "")
    cards.level = level
    line = next(line for line in soundcheck.report("auto") if line.startswith("Microphone:"))
    assert NAME in line and ("Privacy & Security" in line) == (level == 0)
