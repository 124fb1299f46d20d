import json
from contextlib import suppress
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_engine import Scale
from scaletor_live.errors import UserError
from scaletor_live.library.take.take import Take
from scaletor_live.session.takes.afresh import Afresh
from scaletor_live.theory.catalogue import find_scale, name_of, ring_number, search
from scaletor_live.theory.notes import without_signs
from scaletor_live.theory.tonality import Tonality
from tests.support import ROOT, begun, outside_data, play, record

EVERY = [Scale(12, index) for index in range(2048)]


def test_every_scale_has_a_name_of_its_own_that_finds_it_again():
    for scale in EVERY:
        name = name_of(scale)
        assert find_scale(name) == find_scale(without_signs(name).upper()) == scale, name
        assert Tonality.read(name) == Tonality("C", scale)
        assert Tonality.read(f"B♭ {name}") == Tonality("Bb", scale)
        assert find_scale(f"ring {ring_number(scale)}") == scale


def test_names_from_tonal_are_known():
    for name, notes in json.loads(outside_data("scale-names.json").read_text()).items():
        assert find_scale(name).notes == tuple(notes), name


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("DÓRIAN", "2 1 2 2 2 1 2"),
        ("[2, 2, 1, 2, 2, 2, 1]", "2 2 1 2 2 2 1"),
        ("(2,2,3,2,3)", "2 2 3 2 3"),
        ("2212221", "2 2 1 2 2 2 1"),
        ("Dorian b2 add #4", "1 2 2 1 1 2 1 2"),
        ("Mechakalyani", "2 2 2 1 2 2 1"),
        ("melakarta 15", "1 3 1 2 1 3 1"),
        ("Rasikapriya", "3 1 2 1 3 1 1"),
        ("Messiaen's mode 3", "2 1 1 2 1 1 2 1 1"),
        ("Raga Indupriya India", "1 3 2 1 3 2"),
        ("locrian #6", "1 2 2 1 3 1 2"),
        ("Aeolian ♯7", "2 1 2 2 1 3 1"),
        ("lydian b4", "2 2 1 2 2 2 1"),
        ("lydian #11", "2 2 2 1 2 2 1"),
        ("mixolydian b9", "1 3 1 2 2 1 2"),
        ("mixolydian (flat 9, flat 13)", "1 3 1 2 1 2 2"),
        ("mixolydian b9 #9", "1 2 1 1 2 2 1 2"),
        ("b2 dorian", "1 2 2 2 2 1 2"),
        ("major pentatonic b6", "2 2 3 1 4"),
        ("dominant bebop", "2 2 1 2 2 1 1 1"),
        ("PentatonicMajor", "2 2 3 2 3"),
        ("minor-harmonic scale", "2 1 2 2 1 3 1"),
        ("Raag Yaman", "2 2 2 1 2 2 1"),
        ("kafi thaat", "2 1 2 2 2 1 2"),
        ("purvi thaat", "1 3 2 1 1 3 1"),
        ("marwa", "1 3 2 1 2 2 1"),
        ("12", "12"),
        ("3 3 2 3 3 3 2", "3 3 2 3 3 3 2"),
    ],
)
def test_look_ups_are_forgiving(text, steps):
    assert str(find_scale(text)) == steps


def test_every_name_of_the_first_release_finds_its_scale():
    lines = (
        (ROOT / "tests" / "stored" / "names" / "first-release.txt").read_text(encoding="utf-8").splitlines()
    )
    for scale, line in zip(EVERY, lines, strict=True):
        assert {find_scale(name) for name in line.split(" | ")} == {scale}, line


def test_no_accidental_on_any_mode_loses_a_note_in_silence():
    for base, sign, number in product(find_scale("major").modes, "b#", (2, 3, 4, 5, 6, 7, 9, 11, 13)):
        try:
            assert find_scale(f"{name_of(base)} {sign}{number}").length == 7
        except UserError as error:
            assert "would merge two notes" in str(error)


@pytest.mark.parametrize(
    ("text", "word"), [("до minor", "до"), ("D dorian 小", "小"), ("sad dorian", "sad"), ("minor ★", "★")]
)
def test_no_word_is_dropped(text, word):
    with pytest.raises(UserError, match=f'"{word}" is not a word.*did you mean'):
        Tonality.read(text)


@pytest.mark.parametrize(
    ("text", "title"),
    [
        *(("Bbm", "B♭ Aeolian"), ("Ebmaj", "E♭ Ionian"), ("F#min", "F♯ Aeolian"), ("bm", "B Aeolian")),
        *(("G7", "G Mixolydian"), ("Bm7b5", "B Locrian"), ("D", "D Ionian"), ("Bblues", "B Blues")),
        *(("dorian in F#", "F♯ Dorian"), ("D-dorian", "D Dorian"), ("e flat minor", "E♭ Aeolian")),
    ],
)
def test_keys_and_chords_in_shorthand(text, title):
    assert Tonality.read(text).title == title


def test_a_tonic_comes_with_the_scale_in_a_step_in_a_preset_and_in_a_take(tmp_path):
    (tmp_path / "a.toml").write_text('selected = "F#m"\nsteps = ["selected=Eb lydian"]')
    (tmp_path / "b.toml").write_text('selected = "F#m"')
    folder, _ = record(begun(None, "anchor=false"), None, {1: ["selected=A dorian"]}, 2)
    play(replay := Afresh(Take(folder)), 2)
    sessions = replay, *(begun(None, f"recall={tmp_path / name}") for name in ("a.toml", "b.toml"))
    assert [each.status.tonality.title for each in sessions] == ["A Dorian", "E♭ Lydian", "F♯ Aeolian"]


def test_major_is_ring_2741():
    assert ring_number(find_scale("major")) == 2741


def test_a_mistyped_name_gets_the_nearest():
    with pytest.raises(UserError, match='did you mean "Dorian"'):
        find_scale("dorain")
    with pytest.raises(UserError, match="add up to 11; they must add up to 12"):
        find_scale("2 2 1 2 2 2", 12)


def test_search_finds_by_part_of_a_name_or_of_the_steps():
    assert name_of(search("hiraj", 12, 5)[0]) == "Hirajoshi"
    assert name_of(search("2 2 1 2", 12, 5)[0]) == "Ionian"


@given(st.text() | st.text("0123456789 ,[]b#ABadno") | st.text("ad no#b27♮").map("dorian".__add__))
def test_any_text_gives_a_scale_or_our_own_error(text):
    with suppress(UserError):
        assert Tonality.read(text).describe()["steps"]
