from itertools import product

import pytest
from hypothesis import given, seed
from hypothesis import strategies as st

from scaletor_live.errors import UserError
from scaletor_live.theory.catalogue import name_of
from scaletor_live.theory.chord_reading import read_chord, usual_scale, usual_tensions
from scaletor_live.theory.chord_symbols import NO_CHORD, QUALITIES
from scaletor_live.theory.notes import pitch_class, read_note

SPELLINGS = {
    "C E G": "C CM Cmaj CMAJ C/E",
    "C Eb G": "Cm Cmi Cmin C- CMI Cminor",
    "C E G A": "C6 CM6 Cmaj6 Cadd6",
    "C Eb G A": "Cm6 C-6",
    "C D E G A": "C6/9 C69 C6(9) C6add9",
    "C E G B": "Cmaj7 Cma7 CM7 C7M CΔ C∆7 C^ C^7 CMA7 Cj7",
    "C D E G B": "CM9 Cmaj9 C^9 C7M(9)",
    "C Eb G Bb": "Cm7 C-7 Cmi7 Cmin7 C−7",
    "C D Eb G Bb": "Cmin9 C-9 Cm7(9)",
    "C D Eb F G Bb": "Cm11",
    "C Eb G B": "Cm(maj7) CmM7 C-^7 Cm/maj7 Cminmaj7 Cm#7",
    "C E G Bb": "C7 Cdom7",
    "C D E G A Bb": "C13",
    "C Db E G Bb": "C7b9 C7(b9) C7-9 C7/9-",
    "C Db Eb E G Bb": "C7b9#9 C7(b9,#9)",
    "C Eb E Ab Bb": "C7alt Calt C7#5#9 C7+5+9",
    "C E G# Bb": "C7#5 C+7 C7+ Caug7 C7+5",
    "C E G#": "C+ Caug C(#5) C+5",
    "C Eb Gb": "Cdim C° Co Cmb5",
    "C Eb Gb A": "Cdim7 Co7 C°7",
    "C Eb Gb Bb": "Cm7b5 Cø Cø7 Ch Ch7 C-7b5 Cm7-5 CØ",
    "C F G": "Csus Csus4 C4",
    "C D G": "Csus2",
    "C D F G Bb": "C9sus4 C9sus Csus9",
    "C D E G": "Cadd9 C(9) C2 CMadd9 C(add9)",
    "C D Eb G": "Cmadd9 Cm(add9)",
    "C G": "C5 C(no3) Comit3",
}
CHORDS = [chord for chords in SPELLINGS.values() for chord in chords.split()]
WORDS = "m M maj - ^ o ø + sus 2 4 5 6 7 9 11 13 b9 #9 #11 b13 b5 #5 add no alt ( ) , / /E b # ♭"


@pytest.mark.parametrize(("notes", "chords"), SPELLINGS.items())
def test_each_spelling_has_its_notes_and_stays_as_typed(notes, chords):
    for text in chords.split():
        chord = read_chord(text)
        assert (chord.classes, str(chord)) == ({pitch_class(read_note(n)) for n in notes.split()}, text), text


def test_roots_and_basses_get_their_usual_names():
    typed = "H7", "bb7", "am/g", "E♭7♯9/B♭", "Bbb7", "Bb#11", "n.c.", "NC"
    names = ["B7", "Bb7", "Am/G", "Eb7#9/Bb", "A7", "Bb(#11)", "N.C.", "N.C."]
    assert [str(read_chord(text)) for text in typed] == names
    assert (read_chord("D/F#").root_class, read_chord("D/F#").bass_class, read_chord("D").bass_class) == (
        2,
        6,
        2,
    )
    assert read_chord("Bbm7b5/Ab").signed == "B♭m7♭5/A♭"


@pytest.mark.parametrize(
    "text", ["", "X7", "C8", "Cm7x", "C7(b9", "C()", "Cmm", "C7m", "C/", "C77", "Cadd", "C" * 99]
)
def test_what_is_no_chord_is_refused(text):
    with pytest.raises(UserError, match=r"is not a chord, since .*; write a chord such as"):
        read_chord(text)


def test_the_symbols_that_we_print_are_read_as_they_were_meant():
    assert [read_chord("C" + quality.suffix).quality for quality in QUALITIES] == [*QUALITIES]


def test_transposing_gives_plain_names():
    assert [str(read_chord("C/E").transposed(by)) for by in (0, 1, 2, -1)] == ["C/E", "Db/F", "D/F#", "B/D#"]
    assert str(read_chord("Cm7").transposed(1)) == "C#m7"
    assert str(read_chord("Cb").transposed(0)) == "Cb"
    assert NO_CHORD.transposed(3) == NO_CHORD


@pytest.mark.parametrize(
    ("text", "scale", "tensions"),
    [
        ("Dm7", "Dorian", (2, 5)),
        ("G7", "Mixolydian", (2, 9)),
        ("CM7", "Ionian", (2, 9)),
        ("Bø", "Locrian", (5, 8)),
        ("G7alt", "Altered", (1, 6)),
        ("C/Bb", "Mixolydian", (2, 9)),
        ("G7#11", "Lydian Dominant", (2, 9)),
    ],
)
def test_a_chord_has_its_usual_scale_and_tensions(text, scale, tensions):
    assert (name_of(usual_scale(read_chord(text))), usual_tensions(read_chord(text))) == (scale, tensions)


def check(chord):
    assert {*chord.quality.notes, *usual_tensions(chord)} <= {*usual_scale(chord).notes}
    for by in (0, 1, 5, 10):
        moved = chord.transposed(by)
        assert read_chord(str(moved)) == moved
        assert moved.classes == {(note + by) % 12 for note in chord.classes}


def test_every_spelling_on_any_root_is_in_its_scale_and_reads_back():
    for root, text in product(("C", "F#", "Bb"), CHORDS):
        check(read_chord(root + text[1:]))


@seed(21)
@given(
    st.text() | st.lists(st.sampled_from(WORDS.split()), max_size=5).map(lambda words: "Eb" + "".join(words))
)
def test_any_text_gives_a_sound_chord_or_our_own_error(text):
    try:
        chord = read_chord(text)
    except UserError:
        return
    check(chord)
