"""An output and an input, with or without a way from one to the other."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_controllers.loops import LoopGuard

ON, OFF, CLOCK = bytes.fromhex("903C40"), bytes.fromhex("803C00"), b"\xf8"


class Patch:
    """Time is counted in milliseconds. `delay` is the loop's, or None while there is no loop."""

    def __init__(self, delay, change=lambda message: message):
        self.delay, self._change = delay, change
        self.guard, self.time = LoopGuard(self._write), 0
        self.written, self.heard, self._on_the_way = [], [], []

    def send(self, message, then=5):
        self.guard.sent("out", message, self.time / 1000)
        self._write("out", message)
        self.wait(then)

    def strike(self, message, then=5):
        self._on_the_way.append((self.time, message))
        self.wait(then)

    def wait(self, milliseconds):
        end = self.time + milliseconds
        while self.time < end:
            for entry in [entry for entry in self._on_the_way if entry[0] <= self.time]:
                self._on_the_way.remove(entry)
                self.guard.arrived("in", entry[1], self.time / 1000)
            self.heard += [message for _, message in self.guard.heard(self.time / 1000)]
            self.time += 5

    def _write(self, output, message):
        self.written.append(message)
        if self.delay is not None and (message := self._change(message)):
            self._on_the_way.append((self.time + self.delay, message))


pauses = st.integers(1, 120)
music = st.lists(st.tuples(st.sampled_from([ON, OFF, b"\xc0\x05", b"\xb0\x07\x40", b"\xfa"]), pauses))


@given(music, st.integers(0, 280))
def test_nothing_that_acts_comes_back_through_a_loop(messages, delay):
    patch = Patch(delay)
    for message, pause in messages:
        patch.send(message, pause)
    patch.wait(1000)
    assert set(patch.heard) <= {OFF}


@given(st.lists(st.tuples(st.booleans(), st.sampled_from([ON, OFF, CLOCK]), pauses)))
def test_a_keyboard_is_heard_whole_and_in_order_whatever_we_send(moves):
    patch = Patch(None)
    for by_player, message, pause in moves:
        (patch.strike if by_player else patch.send)(message, pause)
    patch.wait(400)
    assert patch.heard == [message for by_player, message, _ in moves if by_player]


def test_only_the_first_coincidence_makes_a_key_wait():
    patch = Patch(None)
    patch.send(ON)
    patch.strike(ON, then=120)
    assert patch.heard == [ON]
    patch.wait(5000)
    patch.send(ON)
    patch.strike(ON)
    assert patch.heard == [ON, ON]


def test_a_synth_gets_no_probe_without_a_coincidence_and_few_beside_another_clock():
    patch = Patch(None)
    patch.send(ON)
    patch.strike(bytes.fromhex("903C41"))
    assert patch.written == [ON]
    for pulse in range(1, 201):
        patch.send(CLOCK, then=10)
        patch.strike(CLOCK, then=10)
        assert patch.heard.count(CLOCK) == pulse
    assert len([message for message in patch.written if message[0] == 0xAF]) <= 7


def test_our_clock_stops_coming_back_once_the_probe_has():
    patch = Patch(10)
    for _ in range(100):
        patch.send(CLOCK, then=20)
    assert patch.heard == [CLOCK]


@pytest.mark.parametrize(
    "change",
    [
        lambda message: b"\x90\x3c\x00" if message == OFF else message,
        lambda message: None if message == b"\xaf\x7f\x01" else message,
    ],
    ids=["respells note-offs", "loses the first probe"],
)
def test_an_imperfect_loop_is_found_too(change):
    patch = Patch(10, change)
    for message in (ON, OFF) * 10:
        patch.send(message, then=200)
    assert patch.heard == []


def test_a_loop_that_is_patched_after_all_leaves_no_key_down():
    patch = Patch(None)
    patch.send(ON)
    patch.strike(ON, then=2000)
    patch.strike(OFF)
    patch.delay = 10
    for message in (ON, OFF) * 10:
        patch.send(message, then=100)
    assert patch.heard == [ON, OFF] * 2


def test_an_input_that_is_unpatched_is_heard_whole_again():
    patch = Patch(10)
    patch.send(ON, then=100)
    patch.delay = None
    patch.send(OFF, then=1000)
    patch.send(ON)
    patch.strike(ON, then=200)
    assert patch.heard == [ON]
