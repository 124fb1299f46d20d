import pytest
import tuning_library

from scaletor_engine import Scale
from scaletor_live.theory.notes import TONICS, pitch_class, read_note
from scaletor_live.theory.scala import keyboard_file, scale_file
from scaletor_live.theory.tonality import Tonality


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ("F major", "F G A Bb C D E"),
        ("F# major", "F# G# A# B C# D# E#"),
        ("D harmonic minor", "D E F G A Bb C#"),
        ("e flat minor", "Eb F Gb Ab Bb Cb Db"),
        ("A minor pentatonic", "A C D E G"),
        ("C whole tone", "C D E F# Ab Bb"),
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
