import numpy as np
import pytest

from scaletor_live.hearing.ear import Ear
from tests.chorales import RATE, f_score, heard, scales_played, tones
from tests.soloists import (
    HARMONIC_MINOR,
    REED,
    WrittenNote,
    in_a_room,
    labels_of,
    played,
    spoken,
    sung,
    tune,
)


@pytest.fixture
def luck():
    return np.random.default_rng(11)


def classes_of(notes):
    return {note.key % 12 for note in notes}


@pytest.mark.parametrize(("lowest", "cents", "hertz"), [(62, 50, 5.5), (48, 70, 4.8), (72, 70, 6.8)])
def test_a_tune_is_followed_through_its_vibrato(lowest, cents, hertz, luck):
    notes = tune(luck, lowest, 4)
    found = heard(played(notes, (1, 0.5, 0.3, 0.2), cents, hertz))
    assert f_score(found, labels_of(notes, 4)) >= 0.85


def test_a_scoop_is_not_heard_as_the_note_below():
    notes = [
        WrittenNote(0.2 + 0.5 * place, 0.7 + 0.5 * place, key) for place, key in enumerate((60, 64, 67, 62))
    ]
    assert set().union(*heard(played(notes, scoop_cents=150))) == classes_of(notes)


def test_a_singer_in_a_room_is_heard(luck):
    notes = tune(luck, 52, 6)
    assert f_score(heard(in_a_room(luck, sung(luck, notes, 30))), labels_of(notes, 6)) >= 0.75


@pytest.mark.parametrize(
    ("lowest", "sizes"),
    [
        (62, REED),
        (50, REED),
        (55, (0.3, 0.1, 1, 0.1, 0.8, 0.1, 0.5)),
    ],
    ids=["high reed", "low reed", "hollow"],
)
def test_strong_overtones_add_no_notes(lowest, sizes, luck):
    notes = tune(luck, lowest, 4, scale=HARMONIC_MINOR)
    found, labels = heard(played(notes, sizes)), labels_of(notes, 5)
    assert f_score(found, labels) >= 0.9
    assert all(each <= set().union(*labels[max(0, n - 1) : n + 2]) for n, each in enumerate(found))


def test_a_low_note_is_heard_without_its_fundamental(luck):
    notes = tune(luck, 41, 4)
    assert f_score(heard(played(notes, (0, 0.4, 1, 0.8, 0.8, 0.5, 0.4, 0.3))), labels_of(notes, 4)) >= 0.9


def test_a_real_note_on_an_overtone_is_still_heard():
    assert heard(tones([48, 64, 67]))[5] == {0, 4, 7}


@pytest.mark.parametrize("cents", [-42, -33, 33, 42])
def test_a_player_who_is_out_of_tune_is_right_from_the_first_note(cents, luck):
    notes = tune(luck, 57, 2.5)
    found, labels = heard(played(notes, cents=cents)), labels_of(notes, 3)
    assert found[3] == labels[3] and set().union(*found) == classes_of(notes)


def test_it_learns_how_a_band_is_tuned():
    notes = [
        WrittenNote(0.5 * place, 0.5 * place + 0.5, key) for place, key in enumerate((60, 62, 64, 65, 67))
    ]
    flatter = played([WrittenNote(0, 0.5, 69)], cents=-58)
    assert heard(np.concatenate([played(notes, cents=-38), flatter]))[30] == {9}


def test_a_pitch_half_way_between_two_keys_is_not_guessed_at_first():
    assert not any(heard(tones([60.5]))[:3])


@pytest.mark.parametrize("key", [43, 50, 57])
def test_talk_gives_no_notes(key, luck):
    assert not any(heard(in_a_room(luck, spoken(luck, key, 6))))


def test_talk_between_tunes_leaves_the_scale_alone_and_the_next_tune_is_heard_at_once(luck):
    first = played([WrittenNote(0, 1, 60), WrittenNote(1, 1.8, 67)])
    found = heard(np.concatenate([first, np.zeros(RATE), spoken(luck, 49, 4), np.zeros(RATE), tones([66])]))
    assert not any(found[20:80]) and found[82] == {6}
    assert scales_played(found[:80]) == scales_played(found[:20] + [()] * 60)


@pytest.mark.parametrize("level", [0, 1e-30, 1e6, np.nan, np.inf])
def test_no_level_upsets_it(level):
    ear = Ear(RATE)
    list(ear.hear(np.full(RATE // 2, level)))
    assert [*ear.hear(tones([69], 2))][-1].notes == (9,)
