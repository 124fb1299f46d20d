import random
from itertools import pairwise

import pytest

from scaletor_live.controls.declared.time import TEMPO
from scaletor_live.library.set_list.set_lists import load_set_list
from scaletor_live.midi.clock_follower import Clock
from scaletor_live.midi.clock_sender import ClockSender
from scaletor_live.music.events import NoteOn
from scaletor_live.stage.instrument.timing.clocks import ClockMessage, MidiClock
from scaletor_live.stage.instrument.timing.lead import LEAD_SECONDS
from tests.support import begun, do, play

PULSE, START, CONTINUE, STOP = (bytes([status]) for status in (0xF8, 0xFA, 0xFB, 0xFC))


class Follower:
    """A session that follows a clock as it does on stage, in time that is handed to it."""

    def __init__(self):
        self.session = begun(None, "running=false", "field.level=0", "arp.rate=1", "playing=false")
        self.clock = MidiClock(self.session)
        self.origin, self.time, self.onsets = 0.0, 0.0, []

    def hear(self, message, error=0.0):
        self.origin, has_jumped = self.clock.steer(
            [ClockMessage(message, self.time + error)], self.origin, self.time
        )
        if has_jumped:
            self.onsets = [onset for onset in self.onsets if onset <= self.time + 0.002]

    def wait(self, seconds):
        self.time += seconds
        while self.origin + self.session.now < self.time + LEAD_SECONDS:
            self.onsets += [self.origin + e.seconds for e in self.session.tick() if isinstance(e, NoteOn)]

    def pulses(self, count, tempo=120, error=lambda number: 0.0):
        for number in range(count):
            self.hear(PULSE, error(number))
            self.wait(2.5 / tempo)

    def read(self, address):
        return self.session.instrument.read(address)


def test_jitter_causes_no_drift():
    follower, luck = Follower(), random.Random(1)
    follower.hear(START)
    follower.pulses(28_800, error=lambda _: luck.gauss(0, 0.002))
    follower.hear(STOP)
    assert len([onset for onset in follower.onsets if onset < 599.9]) == 1200
    assert max(abs(onset - beat / 2) for beat, onset in enumerate(follower.onsets) if beat > 8) < 0.003
    assert follower.read("tempo") == pytest.approx(120, abs=0.5)


def test_a_pulse_that_comes_early_on_every_beat_doubles_none():
    follower = Follower()
    follower.hear(START)
    follower.pulses(24 * 64 - 4, error=lambda number: -0.003 * (number % 24 == 0))
    assert len(follower.onsets) == 64
    assert min(later - earlier for earlier, later in pairwise(follower.onsets[2:])) > 0.49


def test_stop_continue_start_and_song_position():
    follower = Follower()
    follower.pulses(48)
    assert (follower.onsets, follower.clock.follower.state(follower.time)) == ([], Clock.WAITING)
    follower.hear(START)
    follower.pulses(95)
    follower.hear(STOP)
    follower.pulses(96)
    assert (len(follower.onsets), follower.clock.follower.state(follower.time)) == (4, Clock.STOPPED)
    for messages, beat in (([CONTINUE], 95 / 24), ([STOP, START], 0), ([STOP, b"\xf2\x20\x00", CONTINUE], 8)):
        for message in [*messages, PULSE]:
            follower.hear(message)
        assert follower.read("beat") == pytest.approx(beat)
        follower.wait(0.02)


def test_a_change_of_tempo_is_followed_and_no_preset_overrides_it():
    follower = Follower()
    follower.hear(START)
    follower.pulses(24 * 16)
    follower.pulses(24 * 8, tempo=90)
    assert follower.onsets[23] == pytest.approx(8 + 7 * 60 / 90, abs=0.005)
    do(follower.session, "recall=thue-morse")
    assert follower.read("tempo") == pytest.approx(90, abs=0.1)


def test_the_music_goes_on_when_the_clock_is_lost_and_meets_it_on_a_beat_again():
    follower = Follower()
    follower.hear(START)
    follower.pulses(96)
    follower.wait(5.1)
    assert (len(follower.onsets), follower.clock.follower.state(follower.time)) == (15, Clock.LOST)
    follower.pulses(24 * 8 - 4)
    assert (follower.onsets[-1] - 7.1 + 0.25) % 0.5 == pytest.approx(0.25, abs=0.005)


@pytest.mark.parametrize("late", [-0.004, 0.004])
def test_a_clock_that_is_already_running_is_joined_where_the_music_is_heard(late):
    follower = Follower()
    follower.session.instrument.set(TEMPO, 120)
    do(follower.session, "playing=true")
    follower.wait(53 / 48 + late)
    follower.pulses(24 * 8)
    assert follower.onsets == pytest.approx([beat / 2 for beat in range(11)], abs=0.006)


def test_clock_out_starts_stops_and_continues_from_a_song_position():
    session, sender = begun(), ClockSender()

    def sent(beats, *steps):
        do(session, *steps)
        return [message for event in play(session, beats) for message in sender.encode(event)]

    assert sent(2.125) == [START, *[PULSE] * 51]
    assert sent(1, "stop") == [STOP, *[PULSE] * 24]
    assert sent(0.25, "playing=true") == [*[PULSE] * 3, b"\xf2\x09\x00", CONTINUE, *[PULSE] * 3]
    assert sent(0.01, "rewind") == [STOP, START, PULSE]


def test_start_gives_an_entry_of_the_set_list_its_bars_again(tmp_path):
    (tmp_path / "set.toml").write_text(
        '[[entry]]\npreset = "paper-startup"\nbars = 3\n[[entry]]\npreset = "blue-hour"'
    )
    follower = Follower()
    follower.session.recalls.open(load_set_list(str(tmp_path / "set.toml")))
    do(follower.session, "entry=1")
    for _ in range(2):
        follower.hear(START)
        follower.pulses(24 * 11)
        assert follower.session.status.entry == 0
    follower.pulses(24 * 2)
    assert (follower.session.status.entry, follower.read("tempo")) == (1, pytest.approx(120, abs=0.5))
