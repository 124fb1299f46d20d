import pytest

from scaletor_engine import Scale
from scaletor_live.errors import UserError
from scaletor_live.theory import maqams
from scaletor_live.theory.catalogue import find_scale, name_of, search
from scaletor_live.theory.tonality import Tonality

RAST = Scale.from_steps([4, 3, 3, 4, 4, 3, 3])


def test_every_name_finds_its_own_scale_in_24_divisions():
    for scale, names in maqams.table().items():
        assert name_of(scale) == names[0]
        assert all(find_scale(name, 24) == find_scale(f"Maqam {name.upper()}", 24) == scale for name in names)


def test_a_maqam_takes_a_tonic_and_needs_no_tuning_to_be_given():
    assert Tonality.read("G rast") == Tonality("G", RAST)
    assert RAST in search("ras", 24, 10)


def test_a_name_that_12_divisions_have_keeps_its_meaning_there():
    assert find_scale("hijaz").divisions == 12
    assert find_scale("hijaz", 24).steps == (2, 6, 2, 4, 3, 3, 4)


@pytest.mark.parametrize(
    ("text", "divisions", "message"),
    [("Bayaty", 24, "Bayati"), ("Rast", 12, "a name for 24 divisions"), ("Dorian", 24, "for 12 divisions")],
)
def test_a_wrong_name_says_what_to_give(text, divisions, message):
    with pytest.raises(UserError, match=message):
        find_scale(text, divisions)


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("C Rast", "C D E½♭ F G A B½♭"),
        ("D Saba", "D E½♭ F G♭ A B♭ C"),
        ("D Hijaz", "D E♭ F♯ G A B½♭ C"),
        ("D Rast", "D E F½♯ G A B C½♯"),
        ("F# 1 2 21", "F♯ G½♭ G½♯"),
    ],
)
def test_quarter_tones_are_named_as_players_write_them(name, labels):
    tonic, scale = name.split(" ", 1)
    assert Tonality(tonic, find_scale(scale, 24)).note_labels == labels.split()


@pytest.mark.parametrize(
    ("key", "captions"),
    [("F 2 3 7", "F G B♭"), ("D 3 3 18", "D E½♭ F"), ("C 3 8 8", "C D G")],
)
def test_a_note_is_shown_by_name(key, captions):
    assert Tonality.read(key).note_captions == captions.split()
