"""What becomes of keys and pedals that were down when MIDI was lost."""

import pytest

from scaletor_live.music.cues import Key
from scaletor_live.stage.instrument.inputs.keyboards import Keyboards

LOSS = "loss"
CHORD = {0: "903040 903440 903740"}


def melody(start, end):
    return {
        second + half: text for second in range(start, end) for half, text in ((0, "904840"), (0.5, "804800"))
    }


def let_go(script):
    """The second in which each key, or the pedal, is given up. `script` maps seconds to messages."""
    keyboards, found = Keyboards(), {}
    for now in (quarter / 4 for quarter in range(4 * 300)):
        for word in script.get(now, "").split():
            if word == LOSS:
                keyboards.doubt(now)
            else:
                port, _, text = word.rpartition(":")
                list(keyboards.hear(port or "piano", bytes.fromhex(text), now))
        for cue in keyboards.give_up_doubtful(now):
            assert cue[1] in (0, False)
            found[cue[0] if isinstance(cue, Key) else "pedal"] = int(now)
    return found


@pytest.mark.parametrize(
    "script",
    [
        pytest.param(CHORD, id="nothing was lost"),
        pytest.param(CHORD | {5: LOSS, 50: "803000 803400 803700"}, id="a chord lies still"),
        pytest.param(CHORD | melody(1, 300) | {5.25: LOSS, 90.25: LOSS}, id="a chord under a melody"),
        pytest.param(CHORD | {5: LOSS} | melody(20, 300), id="the melody starts later"),
        pytest.param({0: "b0407f", 5.25: LOSS} | melody(1, 300), id="the pedal under a melody"),
        pytest.param(CHORD | {5: LOSS} | dict.fromkeys(range(30, 300, 30), "b00120"), id="a wheel moves"),
        pytest.param(CHORD | {5: LOSS} | dict.fromkeys(range(30, 300, 30), "d020"), id="a chord swells"),
        pytest.param({0: "903040", 5: LOSS, 6: "d020"}, id="aftertouch on the only key"),
        pytest.param({0: "913040 923440", 5: LOSS, 6: "d120 d220"}, id="MPE"),
        pytest.param({0: "903040", 5: LOSS, 6: "903040"}, id="it is struck again"),
        pytest.param({0: LOSS, 1: "903040 b0407f"}, id="it went down afterwards"),
    ],
)
def test_what_is_really_held_goes_on(script):
    assert let_go(script) == {}


@pytest.mark.parametrize(
    ("script", "seconds"),
    [
        pytest.param({4.5: "903040", 4.75: LOSS} | melody(5, 300), {48: 15}, id="a note of a melody"),
        pytest.param({0: "903040", 5.25: LOSS} | melody(5, 300), {48: 15}, id="a long note, legato"),
        pytest.param(CHORD | {5: "803000 803400", 5.25: LOSS}, {55: 15}, id="one note of the last chord"),
        pytest.param(CHORD | melody(1, 30) | {5.25: LOSS}, dict.fromkeys((48, 52, 55), 39), id="a drone"),
        pytest.param({0: "b0407f", 5.25: LOSS} | melody(1, 30), {"pedal": 39}, id="the pedal"),
        pytest.param({0: "903040 903440", 5: LOSS, 6: "a03420 a03000"}, {48: 66}, id="the other is pressed"),
        pytest.param({0: "903040", 5: LOSS, 40: LOSS, 50: "organ:903440"}, {48: 65}, id="no sign at all"),
    ],
)
def test_what_may_have_come_up_unheard_does_not_stick(script, seconds):
    assert let_go(script) == seconds


def test_a_key_that_is_given_up_on_one_keyboard_sounds_on_while_another_holds_it():
    assert let_go({0: "903040", 5: LOSS, 6: "organ:903040"}) == {}
