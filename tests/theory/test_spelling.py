import re
from itertools import product

import pytest
import tuning_library

from scaletor_engine import Scale
from scaletor_live.theory.catalogue import has_common_name, name_of
from scaletor_live.theory.degrees import MAJOR, Degree
from scaletor_live.theory.notes import TONICS, letter, pitch_class, read_note, with_signs
from scaletor_live.theory.scala import keyboard_file, scale_file
from scaletor_live.theory.tonality import PARTS, Tonality


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ("F major", "F G A Bb C D E"),
        ("F# major", "F# G# A# B C# D# E#"),
        ("D harmonic minor", "D E F G A Bb C#"),
        ("e flat minor", "Eb F Gb Ab Bb Cb Db"),
        ("A minor pentatonic", "A C D E G"),
        ("C whole tone", "C D E F# G# Bb"),
        ("Db whole tone", "Db Eb F G A B"),
        ("C blues", "C Eb F Gb G Bb"),
        ("Bb blues", "Bb Db Eb E F Ab"),
        ("C Blues add 7", "C Eb F Gb G Bb B"),
        ("D Ionian #2 no 4", "D E# F# A B C#"),
        ("G# major", "Ab Bb C Db Eb F G"),
        ("Db minor", "C# D# E F# G# A B"),
        ("Bb aeolian b4", "Bb C Db D F Gb Ab"),
        ("C hirajoshi", "C D Eb G Ab"),
    ],
)
def test_notes_are_spelled_as_a_musician_would(text, notes):
    assert Tonality.read(text).note_names == notes.split()


@pytest.mark.parametrize("tonic", [*TONICS, "C#", "Gb", "G#", "Cb"])
def test_every_spelling_sounds_right_with_single_accidentals(tonic):
    for index in range(2048):
        tonality = Tonality(tonic, Scale(12, index))
        sounding = [(pitch_class(read_note(name)) - tonality.root) % 12 for name in tonality.note_names]
        assert tuple(sounding) == tonality.scale.notes


@pytest.mark.parametrize(
    ("concert", "part", "tonic"),
    [("C", "Bb", "D"), ("C", "Eb", "A"), ("C", "F", "G"), ("F#", "Bb", "Ab"), ("E", "Eb", "Db")],
)
def test_parts_are_written_in_the_key_that_is_easiest_to_read(concert, part, tonic):
    assert Tonality.read(f"{concert} major").written_for(part).tonic == tonic


def has_letters_in_order(tonic, scale):
    """Whether this tonic can spell the scale with each letter once and no double accidental."""
    first, root = "CDEFGAB".index(tonic[0]), pitch_class(read_note(tonic))
    naturals = [pitch_class(read_note("CDEFGAB"[(first + up) % 7])) for up in range(7)]
    return all(
        (root + note - natural + 1) % 12 < 3 for note, natural in zip(scale.notes, naturals, strict=True)
    )


@pytest.mark.parametrize("part", PARTS)
def test_every_scale_on_every_tonic_has_each_letter_once_or_else_the_degrees_of_its_name(part):
    for scale, tonic in product((Scale(12, index) for index in range(2048)), TONICS):
        written = Tonality(tonic, scale).written_for(part)
        notes, root = written.spelled, (pitch_class(read_note(tonic)) + PARTS[part]) % 12
        assert tuple((pitch_class(note) - root) % 12 for note in notes) == scale.notes
        # A fourth is not written as a raised third, and only traditional scales alter a degree twice.
        most = 2 if has_common_name(scale) else 1
        is_readable = scale.length == 7 and scale.notes[2] < 5
        if (
            is_readable
            and all(abs(a - b) <= most for a, b in zip(scale.notes, MAJOR, strict=True))
            and has_letters_in_order(written.tonic, scale)
        ):
            assert len({*map(letter, notes)}) == 7, written.title
        for signs, number in re.findall(r"(?<!no) ([♭♯♮]+)([2-7])", name_of(scale)) * (
            not has_common_name(scale)
        ):
            named = notes[0] + Degree(int(number), signs.count("♯") - signs.count("♭")).fifths
            assert named in notes or named not in range(-6, 11), written.title


def test_no_name_that_we_make_has_a_double_accidental():
    for scale in (Scale(12, index) for index in range(2048)):
        assert has_common_name(scale) or not re.search("♯♯|♭♭", name_of(scale))
    assert " ".join(Tonality.read("F 2 1 4 1 2 1 1").note_names) == "F G Ab C Db Eb E"


@pytest.mark.parametrize("tonic", TONICS)
def test_a_tonic_that_stays_keeps_its_name(tonic):
    start = Tonality(tonic, Scale.diatonic())
    for index in range(2048):
        moved = start.moved_to(Scale(12, index), anchor=True)
        assert moved.title.split()[0] == moved.note_labels[0] == with_signs(tonic)
        assert moved.describe()["tonic"] == tonic


def test_a_transposed_tonic_is_never_one_that_players_avoid():
    for scale, tonic in product((Scale(12, index) for index in range(0, 2048, 7)), TONICS):
        assert Tonality(tonic, scale).written_for("Eb").tonic in (*TONICS, "C#", "G#")


def test_b_harmonic_minor_for_an_alto_saxophone_has_each_letter_once():
    assert Tonality.read("B harmonic minor").written_for("Eb").note_names == [
        "Ab",
        "Bb",
        "Cb",
        "Db",
        "Eb",
        "Fb",
        "G",
    ]


@pytest.mark.parametrize(
    ("text", "chord"),
    [
        *(("G mixolydian", "G7"), ("F major", "Fmaj7"), ("D dorian", "Dm7"), ("B locrian", "Bm7b5")),
        *(
            ("C melodic minor", "Cm(maj7)"),
            ("Eb diminished", "Ebdim7"),
            ("G altered", "G7#5"),
            ("C bebop", "C7"),
        ),
        *(("C bebop minor", "Cm7"), ("C pentatonic", "C6"), ("chromatic", None), ("3 3 2 3 3 3 2", None)),
    ],
)
def test_a_scale_has_the_chord_that_a_player_would_read(text, chord):
    assert Tonality.read(text).describe()["chord"] == chord


def test_a_mode_keeps_the_tonic_with_the_anchor_and_the_notes_without():
    major, dorian = Tonality.read("F major"), Tonality.read("dorian").scale
    assert major.moved_to(dorian, anchor=True).title == "F Dorian"
    assert major.moved_to(dorian, anchor=False).title == "G Dorian"


@pytest.mark.parametrize("text", ["monotonic", "major", "Eb minor", "chromatic", "A 3 3 2 3 3 3 2"])
def test_tuning_library_reads_our_scala_files(text, tmp_path):
    tonality = Tonality.read(text)
    (tmp_path / "a.scl").write_text(scale_file(tonality))
    (tmp_path / "a.kbm").write_text(keyboard_file(tonality))
    scale = tuning_library.read_scl_file(tmp_path / "a.scl")
    tuning = tuning_library.Tuning(scale, tuning_library.read_kbm_file(tmp_path / "a.kbm"))
    assert scale.count == tonality.scale.length
    twelve = tonality.scale.divisions == 12
    for degree, note in enumerate(tonality.scale.notes):
        heard = tuning.frequency_for_midi_note(tonality.root + (note if twelve else degree))
        assert heard == pytest.approx(440 * 2 ** ((tonality.pitch(note) - 69) / 12))
