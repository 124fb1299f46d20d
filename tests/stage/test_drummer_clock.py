"""The band beside a drummer whose onsets are handed in, on a clock that is handed in too."""

import numpy as np
import pytest

from scaletor_live.controls.declared.time import TEMPO
from scaletor_live.hearing.beat import HeardOnset
from scaletor_live.music.events import TICKS
from scaletor_live.session.rig_state import Lamp, RigPart, RigState
from scaletor_live.stage.instrument.timing.drummer_clock import DrummerClock
from tests.beats import bent_beats, misses
from tests.support import begun, do

LATENCY, LEAD, REPORTED_AFTER, TURN = 0.04, 0.06, 0.12, 0.02


class Rehearsal:
    def __init__(self, beats, *steps):
        self.session = begun(None, "running=false", "field.level=0", "arp.level=0", "tempo=100", *steps)
        self.strokes = []
        self.drum(beats)
        self.clock = DrummerClock(self.session, self._reported, lambda: LATENCY)
        self.now = self.zero = 0.0
        self.beats, self.ticks = [], []  # when the band's are heard

    def drum(self, beats):
        between = (beats[1:] + beats[:-1]) / 2
        self.strokes += sorted([*(HeardOnset(t, 1.0) for t in beats), *(HeardOnset(t, 0.3) for t in between)])

    def _reported(self):
        due = [stroke for stroke in self.strokes if stroke.time < self.now - REPORTED_AFTER]
        del self.strokes[: len(due)]
        return due

    def until(self, end):
        session, transport = self.session, self.session.instrument.transport
        while self.now < end:
            self.zero, has_jumped = self.clock.steer([], self.zero, self.now)
            assert not has_jumped
            while (time := self.zero + session.now) < self.now + LEAD:
                self.ticks.append(time)
                position = transport.position
                session.tick()
                if transport.position > position and position % TICKS == 0:
                    self.beats.append(time + LATENCY)
            self.now += TURN
        return self

    def worst_miss(self, beats, since):
        return np.abs(misses([time for time in self.beats if since < time < beats[-1]], beats)).max()

    @property
    def lamp(self):
        self.clock.describe(state := RigState(lamps={RigPart.INPUT: Lamp("JACK", True)}))
        return state.lamp(RigPart.DRUMMER)


@pytest.mark.parametrize("drift", [0.08, -0.08])
def test_the_band_keeps_with_a_drummer_who_pushes_or_drags_and_drops_no_tick(drift):
    band = Rehearsal(beats := bent_beats(103, 24, drift, first=0.31)).until(12)
    assert band.session.instrument[TEMPO] == pytest.approx(103 * (1 + drift), rel=0.025)
    assert band.until(24).worst_miss(beats, since=6) < 0.03
    assert band.lamp.state == "Following, 100% sure"
    assert band.session.instrument.transport.position == len(band.ticks)
    assert 0 < np.diff(band.ticks).min() <= np.diff(band.ticks).max() < 0.01


def test_it_holds_its_tempo_through_a_break_and_is_there_when_the_drummer_comes_back():
    beats = bent_beats(106, 22)
    band = Rehearsal(beats[:17])
    band.drum(beats[30:])
    assert band.until(16).lamp == Lamp("Holding the tempo", True)
    assert band.session.instrument[TEMPO] == pytest.approx(106, abs=0.4)
    assert band.until(22).worst_miss(beats, since=7) < 0.03


def test_taps_give_a_tempo_that_is_far_from_ours():
    band = Rehearsal(beats := bent_beats(150, 10))
    for beat in beats[:4]:
        do(band.until(beat).session, "tap")
    assert band.until(10).worst_miss(beats, since=6) < 0.02


def test_after_a_count_in_strokes_between_the_beats_do_not_turn_the_beat_round():
    band = Rehearsal(np.zeros(0), "playing=false").until(1)
    do(band.session, "count=1")
    first = band.until(3.6).beats[0]
    beats = first + 0.6 * np.arange(12)
    band.strokes = [HeardOnset(time, 0.8) for time in first + 0.3 * np.arange(1, 23)]
    assert band.until(10).worst_miss(beats, since=0) < 0.02


def test_a_band_that_is_started_comes_in_on_the_drummers_next_beat():
    band = Rehearsal(beats := bent_beats(104, 8), "playing=false").until(5.3)
    do(band.session, "playing=true")
    assert band.until(8).worst_miss(beats, since=0) < 0.02
    assert band.beats[0] < 6.05


def test_a_tighter_band_meets_the_drummer_sooner():
    beats = bent_beats(100, 6, first=0.2)
    loose, usual, tight = (
        Rehearsal(beats, f"listen.tightness={share}").until(6).worst_miss(beats, since=4)
        for share in (0, 0.5, 1)
    )
    assert loose > 2 * usual > 2 * tight


def test_with_no_input_the_light_says_so_and_the_band_keeps_its_own_time():
    band = Rehearsal(np.zeros(0)).until(2)
    band.clock.describe(state := RigState())
    assert (state.lamp(RigPart.DRUMMER).state, band.zero) == ("No input", 0)
