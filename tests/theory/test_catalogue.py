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
from scaletor_live.theory.chord_reading import read_chord
from scaletor_live.theory.chord_symbols import NO_CHORD
from scaletor_live.theory.notes import without_signs
from scaletor_live.theory.tonality import Tonality, read_tonality
from tests.support import ROOT, begun, outside_data, play, record

EVERY = [Scale(12, index) for index in range(2048)]


def test_every_scale_has_a_name_of_its_own_that_finds_it_again():
    for scale in EVERY:
        name = name_of(scale)
        assert find_scale(name) == find_scale(without_signs(name).upper()) == scale, name
        assert Tonality.read(name) == Tonality("C", scale)
        assert Tonality.read(f"B♭ {name}") == Tonality("Bb", scale).respelled()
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


@pytest.mark.parametrize("release", ["first-release.txt", "second-release.txt"])
def test_every_name_of_an_earlier_release_finds_its_scale(release):
    lines = (ROOT / "tests" / "stored" / "names" / release).read_text(encoding="utf-8").splitlines()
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
        *(("CM9", "C Ionian"), ("FM6", "F Ionian"), ("C-6", "C Dorian"), ("Cmin9", "C Dorian")),
        *(("Cadd9", "C Ionian"), ("C9sus4", "C Mixolydian"), ("C^7", "C Ionian"), ("C/E", "C Ionian")),
        *(
            ("B7alt", "B Altered"),
            ("G7#9", "G Altered"),
            ("Csus4", "C Suspended Fourth"),
            ("H7", "B Mixolydian"),
        ),
        *(("Am pentatonic", "A Minor Pentatonic"), ("CM pentatonic", "C Major Pentatonic")),
        *(("F#m harmonic", "F♯ Harmonic Minor"), ("E- pentatonic", "E Minor Pentatonic")),
        *(("H-Dur", "B Ionian"), ("B-Dur", "B♭ Ionian"), ("fis-Moll", "F♯ Aeolian"), ("As dur", "A♭ Ionian")),
        *(("La mineur", "A Aeolian"), ("Do major", "C Ionian"), ("Si bémol majeur", "B♭ Ionian")),
        *(("Mib maggiore", "E♭ Ionian"), ("Fa sostenido menor", "F♯ Aeolian"), ("Sol7", "G Mixolydian")),
        *(("Ré mineur harmonique", "D Harmonic Minor"), ("d dorisch", "D Dorian"), ("Do7", "D Diminished")),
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


@pytest.mark.parametrize("text", ["G7b9", "CM9", "Bbm", "C/E", "F#-7b5", "Db6/9", "B7alt", "Cdim", "D#7"])
def test_a_typed_chord_is_kept_as_typed_and_survives_being_stored(text):
    tonality = read_tonality(text, 12)
    assert str(tonality.symbol()) == tonality.describe()["chord"] == text
    assert read_tonality(str(tonality), 12) == tonality != Tonality(tonality.tonic, tonality.scale)
    assert tonality.moved_to(find_scale("lydian"), anchor=True).chord is None


def test_any_scale_with_any_chord_survives_being_stored():
    for tonic, chord in product(("G#", "Db", "C"), (None, NO_CHORD, read_chord("Ab7(b9, #11)/Gb"))):
        for scale in (*EVERY[::97], find_scale("major"), Scale.diatonic(19)):
            tonality = Tonality(tonic, scale, chord)
            assert read_tonality(str(tonality), scale.divisions) == tonality
    assert read_tonality("dorian", 12) == find_scale("dorian")
    assert read_tonality("C major", 12).chord is None


def test_a_part_has_the_typed_chord_in_its_own_key():
    assert str(Tonality.read("Ab7b9/C").written_for("Bb").symbol()) == "Bb7b9/D"
    assert str(Tonality.read("E-7").written_for("Eb").symbol()) == "C#-7"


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
