"""Choosing an output, on lists as Windows, macOS and PipeWire give them."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_live.sound.choice import OutputChoice
from scaletor_live.sound.output import JACK, PIPEWIRE, NoDeviceError, Output
from scaletor_live.sound.pipewire import read_dump

WINDOWS = [
    Output("Microsoft Sound Mapper - Output", "MME", "1", 44_100, 0.09),
    Output("Speakers (Scarlett 2i2 USB Audi", "MME", "2", 44_100, 0.09, is_default=True),
    Output("Primary Sound Driver", "DirectSound", "4", 44_100, 0.12, is_default=True),
    Output("Speakers (Realtek)", "WASAPI", "7", 48_000, 0.003),
    Output("Speakers (Scarlett 2i2 USB Audio)", "WASAPI", "8", 96_000, 0.003, is_default=True),
]
BUILT_IN, INTERFACE = Output("MacBook Speakers", "Core Audio", "1"), Output("Scarlett", "Core Audio", "2")


def default(output):
    return output._replace(is_default=True)


@pytest.mark.parametrize(
    ("asked", "keys"), [("auto", "824"), ("scarlett", "82"), ("realtek", "7"), ("Audi (MME)", "2")]
)
def test_wasapi_comes_first_unless_another_host_is_named(asked, keys):
    assert "".join(output.key for output in OutputChoice(asked).candidates(WINDOWS)).startswith(keys)


def test_a_whole_name_wins_and_a_wrong_one_is_answered():
    outputs = [Output("sysdefault", "ALSA", "0"), Output("default", "ALSA", "1")]
    assert OutputChoice("default").candidates(outputs)[0].key == "1"
    with pytest.raises(NoDeviceError, match='did you mean "Scarlett"'):
        OutputChoice("scarlet 2").candidates([BUILT_IN, INTERFACE])


@pytest.mark.parametrize(
    ("first", "again"),
    [
        (INTERFACE, INTERFACE._replace(key="5")),
        (Output("USB: Audio (hw:1,0)", "ALSA"), Output("USB: Audio (hw:2,0)", "ALSA")),
        (Output("Speakers (USB)", "WASAPI"), Output("Speakers (2- USB)", "WASAPI")),
        (Output(JACK, JACK), Output(JACK, JACK)),
    ],
)
def test_another_output_only_stands_in_for_the_first(first, again):
    choice = OutputChoice("auto", first)
    assert choice.candidates([default(BUILT_IN)])[0].name == BUILT_IN.name
    assert not choice.see([default(BUILT_IN), Output("Headset", "Core Audio")])
    assert choice.see([default(BUILT_IN), again])
    assert choice.candidates([default(BUILT_IN), again])[0] == again
    assert not choice.see([default(BUILT_IN), again])  # so one that will not open is not tried for ever


def sink(name, kind="Audio/Sink"):
    return {"info": {"props": {"media.class": kind, "node.name": name, "node.description": name.title()}}}


def test_pipewire_lists_sinks_with_the_default_and_the_rate():
    settings = [
        {"key": "default.audio.sink", "value": {"name": "usb"}},
        {"key": "clock.rate", "value": 44100},
    ]
    dump = [
        sink("auto_null"),
        sink("usb"),
        sink("mic", "Audio/SoundSource"),
        {"info": None},
        {"metadata": settings},
    ]
    assert read_dump(json.dumps(dump) + "\n[]") == [Output("Usb", PIPEWIRE, "usb", 44_100, is_default=True)]


WORDS = st.sampled_from(
    ["info", "props", "metadata", "key", "value", "media.class", "Audio/Sink", "clock.rate"]
)
TREES = st.recursive(
    WORDS | st.none() | st.floats(),
    lambda inner: st.lists(inner) | st.dictionaries(WORDS, inner),
    max_leaves=12,
)


@given(TREES.map(json.dumps) | st.text())
def test_no_dump_is_a_crash(text):
    assert all(isinstance(output, Output) for output in read_dump(text) or ())
