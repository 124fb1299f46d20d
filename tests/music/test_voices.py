from collections import defaultdict
from itertools import pairwise
from statistics import mean

import pytest

from scaletor_engine import Scale
from scaletor_live.music.cues import Key
from scaletor_live.music.events import TICKS, NoteOff
from scaletor_live.music.voices.keys import snap
from scaletor_live.theory.notes import TONICS
from scaletor_live.theory.tonality import Tonality
from tests.support import begun, do, left_on, notes, play

MAJOR = {0, 2, 4, 5, 7, 9, 11}


def classes_by_bar(session, bars):
    found = defaultdict(set)
    for note in notes(play(session, 4 * bars), "field"):
        found[int(note.tick // (4 * TICKS))].add(note.pitch % 12)
    return [found[bar] for bar in range(bars)]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("preset", ["five-whole-tones", "paper-9-mixing"])
def test_a_cold_field_keeps_to_the_selected_scale(preset, seed):
    bars = classes_by_bar(begun(preset, "reset", seed=seed), 12)[1:]
    assert all(bar and bar <= MAJOR for bar in bars)
    assert all(len(one | next_one) >= 4 for one, next_one in pairwise(bars))  # a phrase may end on a rest


@pytest.mark.parametrize("seed", range(4))
def test_noise_has_ten_or_more_pitch_classes_a_bar(seed):
    assert mean(map(len, classes_by_bar(begun("five-whole-tones", "beta=0", seed=seed), 12))) >= 10


def test_without_focus_a_cold_field_plays_other_scales():
    assert set().union(*classes_by_bar(begun("paper-9-mixing", "field.focus=0"), 8)) > MAJOR


@pytest.mark.parametrize("focus", [0, 1])
def test_one_scale_on_gives_only_its_notes_and_none_gives_silence(focus):
    session = begun(None, "running=false", f"field.focus={focus}")
    only = Scale.from_notes([3, 5, 6, 7, 10])
    session.instrument.field.chain.turn_on_only([only])
    assert {0, 5, 7} <= set().union(*classes_by_bar(session, 8)) <= set(only.notes)
    session.instrument.field.chain.turn_on_only([])
    assert not notes(play(session, 8), "field")


def test_a_muted_column_and_a_voice_at_level_0_play_nothing():
    assert not notes(play(begun("five-whole-tones", "sweep=1", "field.column.7=0", "arp.level=0"), 8))


@pytest.mark.parametrize(
    ("pattern", "pitches"),
    [
        ("up", [60, 64, 67, 60, 64]),
        ("down", [67, 64, 60, 67, 64]),
        ("updown", [60, 64, 67, 72, 67, 64, 60]),
        ("thirds", [60, 67, 64, 72]),
    ],
)
def test_arp_patterns(pattern, pitches):
    session = begun(None, "selected=major triad", "arp.octaves=1", f"arp.pattern={pattern}")
    assert [note.pitch for note in notes(play(session, 4), "arp")][: len(pitches)] == pitches


def test_arp_rate_swing_gate_and_accent():
    events = play(begun(None, "field.level=0", "arp.swing=1", "arp.gate=0.5"), 4)
    assert [note.tick for note in notes(events)][:4] == [0, 128, 192, 320]
    assert next(event.tick for event in events if isinstance(event, NoteOff)) == 64
    assert max(notes(events), key=lambda note: note.velocity).tick == 0
    fives = notes(play(begun(None, "arp.rate=5"), 2), "arp")
    assert [note.tick for note in fives] == pytest.approx([TICKS * k / 5 for k in range(10)])


def test_pulse_plays_ionian_as_the_standard_bell_pattern():
    hits = notes(play(begun(None, "pulse.level=1"), 4), "pulse")
    assert [hit.tick / 64 for hit in hits] == sorted(MAJOR)


def test_snapping_passes_the_scale_unchanged_and_never_falls():
    for index in range(2048):
        # Snapping repeats at the octave and moves with the tonic, so each scale takes one tonic in turn.
        tonality = Tonality(TONICS[index % 12], Scale(12, index))
        keys = range(128) if index % 64 == 0 else range(54, 68)
        nearest, white = ([snap(key, tonality, how) for key in keys] for how in ("nearest", "white"))
        assert all(low <= high for row in (nearest, white) for low, high in pairwise(row))
        assert all(tonality.note_at(pitch) is not None for pitch in nearest + white)
        assert all(
            pitch == key
            for key, pitch in zip(keys, nearest, strict=True)
            if tonality.note_at(key) is not None
        )


def test_white_keys_are_degrees():
    assert [snap(key, Tonality.read("D minor"), "white") for key in (60, 62, 64, 72)] == [62, 64, 65, 74]


@pytest.mark.parametrize(
    "change", ["selected=minor", "tonic=Eb", "recall=night-caravan", "recall=nineteen", "keys.register=1"]
)
def test_a_key_releases_the_pitch_that_it_sent(change):
    session = begun(None, "playing=false")
    events = session.play_key(Key(64, 90))
    do(session, change)
    events += play(session, 1) + session.play_key(Key(64, 0))
    assert [(note.pitch, note.velocity) for note in notes(events)] == [(64, 90)]
    assert not left_on(events)


def test_a_shared_pitch_ends_with_its_last_key_and_the_pedal_holds_it_longer():
    session = begun(None, "playing=false")
    events = [event for key in (Key(60, 90), Key(61, 90), Key(60, 0)) for event in session.play_key(key)]
    assert left_on(events) == {("keys", 60)}
    do(session, "keys.sustain=true")
    events += session.play_key(Key(61, 0))
    assert left_on(events)
    do(session, "keys.sustain=false")
    assert not left_on(events + session.tick())


def test_a_held_chord_cools_the_field_onto_scales_that_contain_it():
    session = begun(None, "keys.mode=hold", "tonic=D")
    for key in (Key(62, 90), Key(65, 90), Key(68, 90), Key(65, 0)):
        session.play_key(key)
    play(session, 1)
    scales = session.instrument.field.chain.on_scales()
    assert len(scales) == 512
    assert all({3, 6} <= set(scale.notes) for scale in scales)
