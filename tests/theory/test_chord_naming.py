"""Every chord has a true symbol, and every note a name, in any tuning."""

import re
from itertools import combinations

import pytest

from scaletor_engine import Scale
from scaletor_live.theory.chord_reading import read_chord
from scaletor_live.theory.notes import TONICS, pitch_class, read_note
from scaletor_live.theory.tonality import Tonality


@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_every_chord_has_a_symbol_that_reads_back_as_its_notes(size):
    for others in combinations(range(1, 12), size - 1):
        chord = 0, *others
        for more in ((), (7,), range(12)):
            symbol = read_chord(str(Tonality("C", Scale.from_notes({*chord, *more})).symbol(chord)))
            assert symbol.bass_class == 0
            assert symbol.classes in (set(chord), {*chord, 7} if more else None), (chord, str(symbol))


@pytest.mark.parametrize(
    ("key", "chord", "label"),
    [
        ("C major", (2, 9, 5, 0), "Dm7"),
        ("C major", (2, 5, 7, 0), "G7sus4/D"),
        ("C major", (0, 4, 11), "Cmaj7"),
        ("C major", (0, 7, 4, 2), "C(add9)"),
        ("C major", (11, 2, 9), "Bm7(no5)"),
        ("F 3 3 2 3 3 3 2", (0, 11, 6), "F"),
        ("F 3 3 2 3 3 3 2", (3, 14, 8, 0), "Gm7"),
        ("C 4 3 3 4 4 3 3", (0, 14, 7), "C E½♭ G"),
        ("C 4 3 3 4 4 3 3", (10, 0, 18), "F"),
        ("C 3 3 1 3 3 3 1", (3, 13, 7), "D+12¢ m"),
    ],
)
def test_the_bands_chord_is_named_in_any_tuning(key, chord, label):
    assert Tonality.read(key).chord_label(chord) == label


@pytest.mark.parametrize(
    ("key", "labels"),
    [
        ("F 3 3 2 3 3 3 2", "F G A B♭ C D E"),
        ("F# 3 3 2 3 3 3 2", "F♯ G♯ A♯ B C♯ D♯ E♯"),
        ("C 1 1 17", "C C♯ D♭"),
        ("D 1 1 1 1 1", "D E+40¢ G−20¢ A+20¢ C−40¢"),
    ],
)
def test_notes_have_names_that_a_player_can_find(key, labels):
    assert Tonality.read(key).note_captions == labels.split()


@pytest.mark.parametrize("divisions", [n for n in range(5, 24) if n != 19])
def test_a_name_with_its_cents_is_the_pitch_that_sounds(divisions):
    for tonic in TONICS:
        every = Tonality(tonic, Scale.from_steps([1] * divisions))
        for note, label in enumerate(every.note_captions):
            name, cents = re.fullmatch(r"([A-G][♭♯]?)(?:([+-]\d+)¢)?", label.replace("−", "-")).groups("0")
            off = (pitch_class(read_note(name)) + int(cents) / 100 - every.pitch(note) + 6) % 12 - 6
            assert abs(off) < 0.0051 and abs(int(cents)) <= 50
