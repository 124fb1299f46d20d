"""Devices that have two modes under one name, and the lights of the X-Touch Compact."""

import pytest

from scaletor_controllers.hub import recognise
from scaletor_controllers.profile import ProfileError, read_row
from scaletor_live.library import layouts
from tests.controllers.bench import PROFILES, Bench
from tests.controllers.gear import CompactOnItsGlobalChannel
from tests.support import do


def presses(*notes, channel=1):
    return [f"{0x8F + channel:X}{note:02X}{velocity}" for note in notes for velocity in ("7F", "00")]


def turns(*numbers, channel=1):
    return [f"{0xAF + channel:X}{number:02X}{value}" for number in numbers for value in ("01", "41", "00")]


def bends(*channels):
    return [f"{0xDF + channel:X}0040" for channel in channels]


# The port, a move that proves the mode, and all that the device can send in it, on either layer.
MODES = {
    "x-touch-compact": (
        "X-TOUCH COMPACT",
        "B00140",
        presses(*range(110)) + turns(*range(1, 53), 63, 64, *range(101, 120)),
    ),
    "x-touch-compact-mc": (
        "X-TOUCH COMPACT",
        "E00040",
        presses(*range(113)) + turns(*range(16, 26), 46, 60) + bends(*range(1, 10)),
    ),
    "x-touch-mini": (
        "X-TOUCH MINI",
        "BA0940",
        presses(*range(48), channel=11) + turns(*range(1, 19), channel=11),
    ),
    "x-touch-mini-mc": (
        "X-TOUCH MINI",
        "B01001",
        presses(*range(32, 46), *range(84, 96)) + turns(*range(16, 24)) + bends(9),
    ),
    "nanokontrol2": ("nanoKONTROL2", "B00040", turns(*range(8), *range(16, 24), *range(32, 72))),
    "nanokontrol2-daw": (
        "nanoKONTROL2",
        "E00040",
        presses(*range(96)) + turns(*range(16, 24)) + bends(*range(1, 9)),
    ),
    "minilab-3": (
        "Minilab3 MIDI",
        "B04A40",
        presses(*range(128))
        + bends(1)
        + turns(1, 9, 16, 17, 18, 19, 64, 71, 74, 76, 77, 82, 83, 85, 93, *range(112, 116)),
    ),
    "minilab-3-daw": (
        "Minilab3 MIDI",
        "B05640",
        presses(*range(128))
        + bends(1)
        + turns(1, 14, 15, *range(27, 32), 64, 86, 87, 89, 90, *range(105, 112), *range(116, 120)),
    ),
}


def test_every_profile_with_another_mode_is_tried():
    assert {p.key for p in PROFILES if any(p is not other and p.is_mode_of(other) for other in PROFILES)} == {
        *MODES
    }


@pytest.mark.parametrize("key", MODES)
def test_a_mode_is_proved_from_the_other_and_nothing_that_it_sends_leaves_it(key, monkeypatch):
    port, proof, messages = MODES[key]
    bench = Bench(port)
    monkeypatch.setattr(bench.desk, "press", lambda target: None)
    bench.send(*(other[1] for other in MODES.values() if other[0] == port and other[1] != proof), proof)
    for message in messages:
        bench.send(message)
        assert bench.surface.profile.key == key, message


def test_the_pushes_and_layer_b_of_a_compact_do_nothing():
    bench = Bench("X-TOUCH COMPACT")
    done = bench.send(
        *presses(*range(16), 48, *range(55, 110)), *turns(*range(26, 53), 63, 64, *range(111, 120))
    )
    assert (set(done), bench.said) == ({None}, ["Behringer X-Touch Compact is connected."])


def test_a_copy_made_before_the_factory_knew_more_ports_keeps_its_other_mode():
    path = layouts.copy_to_edit("minilab-3")
    path.write_text(path.read_text().replace(', "Minilab3", "Minilab 3"]', "]"))
    profiles = layouts.load_profiles(pytest.fail)
    copy = recognise("Minilab3 MIDI", profiles)
    assert copy.ports == ("minilab3 midi",)
    assert [other.key for other in profiles if copy.is_mode_of(other)] == ["minilab-3", "minilab-3-daw"]


def test_a_compact_shows_lights_rings_and_faders_by_its_makers_table():
    bench, compact = Bench("X-TOUCH COMPACT", "recall=five-whole-tones"), CompactOnItsGlobalChannel()

    def after(*steps):
        do(bench.session, *steps)
        bench.wait(0.5)
        while bench.sent:
            compact.obey(bytes.fromhex(bench.sent.pop(0)))

    after("track.interval2.on=true", "focus=interval3", "track.focus.eq.1=-1", "track.focus.eq.9=1", "beta=5")
    assert (compact.layer, compact.rings[1], compact.rings[9], compact.faders[9]) == ("A", 1, 13, 127)
    assert {1, 10, 38} <= compact.lights and not compact.styles  # On 2, Focus 3 and Play
    after("track.interval2.on=false", "track.focus.eq.1=0")
    assert (1 in compact.lights, compact.rings[1]) == (False, 7)
    compact.lights.discard(38)  # as a press of Rewind beside it does
    bench.send("90 33 7F", "80 33 00")
    after()
    assert 38 in compact.lights


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"feedback": "light", "also": {"note": [1]}}, "also: give 2 numbers"),
        ({"feedback": "light", "also": {"note": [1, 2], "also": {}}}, "also: 'also' is unknown"),
        ({"feedback": "light", "also": 3}, "use a table"),
        ({"also": {"note": [1, 2]}}, "give the row its feedback"),
    ],
)
def test_a_wrong_second_address_is_named(row, words):
    with pytest.raises(ProfileError, match=words):
        read_row("pad", {"note": [5, 6]} | row, {})
