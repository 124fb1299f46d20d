"""The tracker, on synthesised drums."""

import numpy as np
import pytest

from scaletor_live.hearing.beat import BeatTracker, HeardOnset
from scaletor_live.hearing.onsets import OnsetEar
from scaletor_live.hearing.recorded_beats import beats_in, onsets_in
from scaletor_live.hearing.sample_times import SampleTimes
from tests.beats import RATE, ROCK, SHUFFLE, beat_score, bent_beats, drummed, misses, through_a_room


def found(samples, tempo=None, rate=RATE):
    return np.array([*beats_in([(samples, rate)], tempo)])


@pytest.mark.parametrize(
    ("tempo", "hint", "drift", "pattern", "rate"),
    [
        (100, 104, 0.08, ROCK, RATE),
        (132, 128, -0.08, SHUFFLE, 44_100),
        (58, 60, 0.08, ROCK, 8000),
        (190, 190, 0.05, ROCK, RATE),
        (112, None, 0.08, ROCK, RATE),
    ],
)
def test_the_beats_are_found_through_a_drift(tempo, hint, drift, pattern, rate):
    beats = bent_beats(tempo, 20, drift)
    assert beat_score(found(drummed(beats, pattern, rate), hint, rate), beats[:-1]) > 0.97


def test_a_beat_depends_only_on_the_sound_before_it_however_that_is_cut_into_blocks():
    samples = drummed(bent_beats(100, 8, 0.08))
    whole = found(samples, 100)
    for beat in whole[3::4]:
        end = round(beat * RATE)
        other_future = np.r_[samples[:end], drummed(bent_beats(140, 1, first=0))]
        assert found(other_future, 100)[: np.sum(whole <= beat)] == pytest.approx(
            whole[whole <= beat], abs=1e-4
        )
    blocks = [(block, RATE) for block in np.array_split(samples, 97)]
    assert [*beats_in(blocks, 100)] == pytest.approx(whole, abs=1e-4)


def test_the_beat_goes_on_through_a_break_with_hiss_in_it():
    samples = drummed(beats := bent_beats(108, 16))
    samples[8 * RATE : 13 * RATE] = 0
    samples += 0.002 * np.random.default_rng(1).standard_normal(len(samples))
    assert beat_score(found(samples, 104), beats[:-1]) == 1


@pytest.mark.parametrize("level", [0, 0.1, np.nan, np.inf, 1e30])
def test_there_is_no_beat_in_silence_hiss_or_nonsense(level):
    assert not len(found(level * np.random.default_rng(1).standard_normal(3 * RATE)))


def test_strokes_at_random_leave_it_unsure():
    luck, tracker = np.random.default_rng(2), BeatTracker(100)
    times = np.cumsum(0.06 + luck.exponential(0.2, 300))
    assert np.mean([tracker.hear(HeardOnset(time, luck.random())).sureness for time in times]) < 0.15


def test_a_count_in_says_which_of_even_strokes_is_the_beat():
    for counted in (0.0, 0.3):
        tracker = BeatTracker(100, counted_beat=counted)
        guesses = [tracker.hear(HeardOnset(2.4 + 0.3 * number, 0.8)) for number in range(100)]
        assert guesses[-1].next_after(35.9) == pytest.approx(36 + counted, abs=0.01)


def test_onsets_are_timed_to_a_few_milliseconds():
    beats = bent_beats(97, 5)
    times = [onset.time for onset in onsets_in([(drummed(beats, {"snare": range(4)}), RATE)])]
    assert times == pytest.approx(beats[:-1], abs=0.006)


@pytest.mark.parametrize("latency", [0.0, 0.2])
def test_our_own_drums_are_not_heard_but_a_drummer_who_plays_with_them_is(latency):
    beats = bent_beats(120, 10)
    own, drummer = drummed(beats), drummed(beats + latency, seed=1)
    drummer[: 5 * RATE] = 0
    microphone = drummer[: len(own)] + 0.3 * through_a_room(own, delay=latency + 0.02)
    ear, times = OnsetEar(RATE), []
    for start in range(0, len(own), 600):
        ear.hear_own(own[start : start + 600], RATE, start / RATE, latency)
        times += [onset.time for onset in ear.hear(microphone[start : start + 600], start / RATE)]
    assert min(times) > 4.98
    # With our own kit and in unison, a soft stroke cannot be told from ours.
    assert np.mean(np.abs(misses(beats[10:-2] + latency, times)) < 0.01) > 0.75


def test_samples_are_timed_as_they_were_sounded_however_late_they_are_read():
    times, luck, count = SampleTimes(48_000), np.random.default_rng(3), 0
    for now in np.cumsum(luck.uniform(0.025, 0.06, 60)):
        arrived = int(now * 48_000) // 1024 * 1024
        first, before, count = times.first_of(arrived - count, 7 + now), count, arrived
    assert first == pytest.approx(7 + before / 48_000, abs=0.002)
