import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scaletor_live.controls.control import Step
from scaletor_live.midi.encoder import Encoder
from scaletor_live.music.cues import Key
from scaletor_live.music.events import TICKS, ScaleChange
from scaletor_live.music.instrument import Instrument
from scaletor_live.music.moments.capture import CAPTURE
from scaletor_live.session.session import Session
from tests.support import begun, do, left_on, music_steps, notes, play

KEYS = st.builds(Key, st.integers(0, 127) | st.integers(60, 62), st.sampled_from([0, 0, 90]))
RECALLS = st.sampled_from(["blue-hour", "thue-morse", "slow-thaw"]).map(lambda name: Step("recall", name))
GESTURES = st.lists(st.tuples(music_steps() | KEYS | RECALLS, st.integers(0, 60)), max_size=25)


def perform(session, gestures):
    events = []
    for cue, ticks in gestures:
        events += session.play_key(cue) if isinstance(cue, Key) else session.do(cue) or []
        events += play(session, ticks / TICKS)
    return events


def changes(events):
    return [(e.tick / TICKS, e.tonality) for e in events if isinstance(e, ScaleChange)]


def test_the_same_seed_gives_the_same_notes_and_another_does_not():
    first, again, other = (play(begun("first-light", "beta=1", seed=seed), 8) for seed in (1, 1, 2))
    assert first == again != other


@settings(max_examples=60)
@given(GESTURES, st.sampled_from([5, 12, 13]))
def test_no_run_of_steps_leaves_a_note_on(gestures, divisions):
    session, encoder, on = begun("first-light", "pulse.level=1", "recall.beats=1"), Encoder(), set()
    events = perform(session, [*gestures, (Step("divisions", divisions), 200), (Step("stop"), 1)])
    events += perform(session, [(Step("keys.sustain", False), 0), *((Key(key, 0), 0) for key in range(128))])
    assert not left_on(events)
    for _, (status, key, _) in (message for event in events for message in encoder.encode(event)):
        if status < 0xA0:
            (on.add if status & 0x10 else on.remove)((status & 15, key))
    assert not on


@settings(max_examples=40)
@given(GESTURES, GESTURES)
def test_a_remembered_instrument_goes_on_as_the_original_does(before, after):
    original = begun("first-light", "beta=1", "recall.beats=2")
    perform(original, [*before, (Step("anchor", True), 1)])
    copy = Session(
        Instrument.revived(CAPTURE.read(json.loads(json.dumps(CAPTURE.store(original.edits.capture())))))
    )
    do(copy, "recall.beats=2")
    after = [*after, (Step("playing", True), 400)]
    assert notes(perform(copy, after)) == notes(perform(original, after))


def test_an_anneal_ramps_beta_until_a_hand_ends_it():
    session = begun("five-whole-tones", "anneal.beats=8", "running=false", "anneal")
    play(session, 4)
    assert session.instrument.read("beta") == pytest.approx(2.5, abs=0.01)
    do(session, "beta=1")
    play(session, 8)
    assert (session.instrument.read("beta"), session.instrument.read("running")) == (1, True)


def test_while_stopped_the_chain_runs_and_no_beat_passes():
    session = begun("five-whole-tones", "playing=false")
    assert not notes(play(session, 2))
    assert [session.instrument.read(a) for a in ("beat", "sweeps", "on_count")] == [0, 17, 21]


def test_stop_twice_rewinds():
    session = begun()
    play(session, 5)
    do(session, "stop")
    assert session.instrument.read("beat") == 5
    do(session, "stop")
    assert session.instrument.transport.bar == 1


def test_freeze_runs_at_the_speed_of_the_chain_while_the_music_goes_on():
    session = begun(None, "speed=2")
    do(session, "freeze")
    assert notes(play(session, 1))
    assert 1400 < session.instrument.read("frozen_count") < 1700
    play(session, 9)
    assert not session.instrument.field.is_busy


@pytest.mark.parametrize("rule", ["next", "random", "nearest", "mode"])
def test_the_next_scale_is_on_and_stands_from_its_notice(rule):
    session = begun("five-whole-tones", f"advance.rule={rule}", "advance.notice=3")
    play(session, 5)
    assert session.status.coming is None
    session.tick()
    coming = session.status.coming
    assert coming.scale.steps.count(2) == 5
    do(session, "beta=-5")
    assert changes(play(session, 4)) == [(8, coming)]


def test_selecting_a_scale_withdraws_the_next_and_with_nothing_on_it_stays():
    session = begun("five-whole-tones", "advance.rule=next")
    play(session, 6)
    do(session, "selected=blues", "track.interval2.value=7")
    assert [tonality.title for _, tonality in changes(play(session, 24))] == ["C Blues"]


def test_repeat_locks_a_loop():
    session = begun(
        "first-light", "advance.rule=random", "advance.beats=1", "advance.repeat=1", "advance.memory=3"
    )
    scales = [tonality for _, tonality in changes(play(session, 12))]
    assert len(set(scales)) == 3
    assert scales[3:] == scales[:-3]


def test_a_morph_crossfades_the_fields_and_the_levels():
    session = begun("five-whole-tones", "beta=1", "recall.beats=16", "recall=first-light")
    counts = []
    for _ in range(17):
        play(session, 1)
        counts.append(session.instrument.field.chain.on_count)
        assert session.instrument.read("pad.level") == pytest.approx(min(0.5, len(counts) / 32), abs=0.01)
    settled = begun("first-light", "sweep=5").instrument.field.chain.on_count
    assert counts[0] < 80
    assert abs(counts[-1] - settled) <= 3
    assert not session.instrument.field.is_morphing
