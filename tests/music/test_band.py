"""Heat that can be heard: counterpoint, chords, phrases, and harmony that follows the hand."""

from collections import Counter
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from scaletor_engine import Scale
from scaletor_live.music.events import TICKS, NoteOff, ScaleChange
from scaletor_live.music.notes.energy import draw
from scaletor_live.theory.chords import chord_on
from scaletor_live.theory.notes import TONICS
from scaletor_live.theory.tonality import Tonality
from tests import measures
from tests.measures import BASS, FIELD, on_channel, rendered, rub_share
from tests.support import begun, do, notes, play

PIECES = [
    *("first-light", "balanced-rhythms", "blue-hour", "cathedral-of-modes", "follow-the-pianist"),
    *("night-caravan", "pentatonic-garden", "phase-transition", "slow-thaw", "thue-morse"),
    *("porch-blues", "sea-glass-bossa", "third-floor-waltz", "two-fields", "basement"),
]


def changes(events):
    return [(e.tick / TICKS, e.tonality) for e in events if isinstance(e, ScaleChange)]


@pytest.mark.parametrize("cold", [0, 0.5, 1])
def test_a_draw_has_boltzmanns_weights(cold):
    luck, energies = Random(1), np.array([0.0, 1.0, 2.5])
    counts = Counter(draw(energies, cold, luck, [4, 0, 2]) for _ in range(6000))
    weights = np.exp(-cold * energies)
    assert [counts[place] / 6000 for place in range(3)] == pytest.approx(weights / weights.sum(), abs=0.02)


@pytest.mark.parametrize("preset", [*PIECES, "five-whole-tones"])
def test_cold_is_in_tune_and_hot_rubs(preset):
    cold, hot = (rub_share(rendered(preset, f"beta={beta}", "sweep=20", bars=6, seed=4)) for beta in (5, 0))
    assert cold <= 0.08 and hot >= 0.5


def test_rubs_are_kept_out_in_another_tuning_too():
    session, held, rubbing = begun("nineteen"), set(), 0
    for _ in range(12 * TICKS):
        session.tick()
        held = session.instrument.sounding.pitched()
        rubbing += any(0 < high - low < 1.4 for low in held for high in held)
    assert len(held) > 2 and rubbing < 0.05 * 12 * TICKS


def test_a_players_line_goes_by_steps_that_go_on_and_it_rests():
    line = measures.solo("first-light", 7, bars=16)
    assert measures.step_inertia(line) >= 0.55 and measures.step_share(line) >= 0.4
    assert all(first.end <= second.start for first, second in pairwise(line))
    assert sum(second.start - first.end >= 0.45 for first, second in pairwise(line)) >= 6


def test_a_motif_comes_back():
    line = measures.solo("first-light", 7, bars=8)
    rhythms = [[note.start % 8 for note in line if note.start // 8 == phrase] for phrase in range(4)]
    assert rhythms[0] == rhythms[1] == rhythms[3] != rhythms[2]


@pytest.mark.parametrize("beta", [0, 4])
def test_repeat_locks_the_last_phrase_and_lets_it_go(beta):
    moves = (12, "field.repeat=1"), (40, "field.repeat=0")
    played = on_channel(
        rendered("first-light", f"beta={beta}", "advance.rule=stay", moves=moves, bars=12), FIELD
    )
    phrases = [{(note.start % 8, note.pitch) for note in played if note.start // 8 == k} for k in range(6)]
    assert phrases[0] != phrases[1] == phrases[2] == phrases[3] == phrases[4] != phrases[5]


def test_a_locked_phrase_follows_a_change_of_scale():
    played = rendered(
        "first-light", "field.repeat=1", "advance.follow=false", moves=[(8, "selected=whole tone")], bars=4
    )
    assert {note.pitch % 2 for note in on_channel(played, FIELD) if note.start >= 8} == {0}


def test_every_column_has_a_place_of_its_own():
    played = notes(play(begun("first-light", "beta=0"), 64), "field")
    assert len({note.pan for note in played}) >= 9


@pytest.mark.parametrize("preset", ["first-light", "blue-hour", "pentatonic-garden", "thue-morse"])
def test_every_control_on_the_first_page_changes_the_notes_within_a_bar(preset):
    assert min(measures.liveliness(preset, seed=5).values()) > 0.1


def test_every_scale_has_chords_and_a_major_scale_has_the_usual_ones():
    major = Scale.diatonic()
    assert [sorted(chord_on(major, root, 3).notes) for root in (0, 2, 5, 7, 9)] == [
        *([0, 4, 7], [2, 5, 9], [0, 5, 9], [2, 7, 11], [0, 4, 9])
    ]
    assert set(chord_on(major, 7, 4).notes) == {7, 11, 2, 5}
    for scale in (Scale(12, index) for index in range(2048)):
        for root in scale.notes:
            chord = chord_on(scale, root, 4).notes
            assert chord[0] == root and set(chord) <= set(scale.notes)
            assert not any((note + 1) % 12 in chord for note in chord)


@pytest.mark.parametrize("seed", range(3))
def test_chords_move_come_home_and_are_known_a_chord_ahead(seed):
    session, roots, foreseen = begun("first-light", seed=seed), [], []
    for _ in range(16):
        bass = notes(play(session, 4 - 1 / TICKS), "bass")[0]
        roots.append(session.instrument.chord.root)
        foreseen.append(session.instrument.next_chord.chord.root)
        assert bass.pitch % 12 == roots[-1]
        session.tick()
    assert roots[::4] == [0] * 4 and len(set(roots)) >= 4
    assert foreseen[:-1] == roots[1:]


def test_without_harmony_there_is_one_chord_and_old_presets_have_no_bass():
    played = rendered(None, "pad.level=1", bars=4)
    assert sorted(note.pitch % 12 for note in on_channel(played, measures.PAD)) == [0, 0, 4, 7]
    assert not on_channel(played, BASS)


def test_pad_holds_common_tones_and_moves_the_rest_little():
    session = begun("first-light", "advance.rule=stay")
    play(session, 4)
    for _ in range(12):
        before = session.instrument.sounding.pitches("pad")
        events = play(session, 4)
        after = session.instrument.sounding.pitches("pad")
        ended = {event.pitch for event in events if isinstance(event, NoteOff) and event.voice == "pad"}
        assert not {pitch % 12 for pitch in ended} & {pitch % 12 for pitch in after}
        assert all(min(abs(new - old) for old in before) <= 5 for new in after)


@pytest.mark.parametrize("pattern", ["root", "fifths", "pulse", "tresillo", "walk", "bossa", "waltz"])
@pytest.mark.parametrize("beats", [1, 3, 7])
def test_bass_plays_one_low_note_at_a_time_in_any_metre(pattern, beats):
    steps = f"bass.pattern={pattern}", f"beats_per_bar={beats}", "field.level=0"
    line = on_channel(rendered("first-light", *steps, bars=4), BASS)
    assert {note.start for note in line} >= {beats * bar for bar in range(4)}
    assert all(first.end <= second.start and first.pitch < 50 for first, second in pairwise(line))


def test_arp_can_keep_to_the_chord_and_start_afresh_at_the_bar():
    session = begun(None, "arp.notes=chord", "arp.restart=true", "beats_per_bar=2", "arp.octaves=1")
    assert [note.pitch for note in notes(play(session, 4), "arp")] == [60, 64, 67, 60] * 2


@pytest.mark.parametrize("at", [0, 1.3, 3.9])
def test_three_mixes_lead_to_three_scales_within_two_bars_and_with_notice(at):
    scales = set()
    for track, relation, value in (("interval2", "=", 5), ("interval3", ">=", 3), ("interval1", ">=", 6)):
        session = begun(None, "advance.follow=true")
        play(session, at)
        do(
            session,
            *(f"track.{track}.{step}" for step in (f"relation={relation}", f"value={value}", "on=true")),
        )
        warned = 0
        for _ in range(8 * TICKS):
            session.tick()
            warned += session.status.coming is not None
        scale = session.instrument.tonality.scale
        assert session.instrument.field.chain.on[scale.index]
        assert warned >= 4 * TICKS or (warned, scale) == (0, Scale.diatonic())
        scales.add(scale)
    assert len(scales) == 3


@pytest.mark.parametrize("steps", [["beta=0"], ["beta=0.05"], ["freeze_selected"], ["advance.follow=false"]])
def test_noise_or_a_frozen_scale_is_not_followed_away_from(steps):
    session = begun(None, "advance.follow=true", "track.interval1.on=true", *steps)
    assert len(changes(play(session, 16))) == 1


def test_it_follows_a_track_that_looks_at_other_scales():
    session = begun(None, "advance.follow=true", "track.modes.on=true", "track.modes.value=2")
    play(session, 8)
    assert len(session.instrument.tonality.scale.modes) == 2


def test_a_modulation_is_announced_and_keeps_the_most_notes():
    def classes(tonality):
        return {tonality.pitch(note) % 12 for note in tonality.scale.notes}

    session = begun("five-whole-tones", "advance.rule=random", "advance.modulate=1")
    for _ in range(6):
        play(session, 7)
        old, coming = session.status.tonality, session.status.coming
        play(session, 1.01)
        others = [
            Tonality(tonic, coming.scale)
            for tonic in TONICS
            if Tonality(tonic, coming.scale).root != old.root
        ]
        assert session.status.tonality == coming and coming.root != old.root
        assert len(classes(old) & classes(coming)) == max(
            len(classes(old) & classes(each)) for each in others
        )


def test_the_tide_swings_the_field_and_leaves_the_fader_where_it_is():
    session, counts = begun("first-light", "tide.depth=1", "tide.beats=8"), []
    for _ in range(8):
        play(session, 2)
        counts.append(session.instrument.field.chain.on_count)
    assert min(counts[0::4]) > 900 and max(counts[2::4]) < 60
    assert session.instrument.read("beta") == 4
