import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_engine import Scale
from scaletor_live.errors import UserError
from scaletor_live.theory.catalogue import find_scale, name_of, ring_number, search
from scaletor_live.theory.notes import without_signs
from scaletor_live.theory.tonality import Tonality
from tests.support import outside_data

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
        ("12", "12"),
        ("3 3 2 3 3 3 2", "3 3 2 3 3 3 2"),
    ],
)
def test_look_ups_are_forgiving(text, steps):
    assert str(find_scale(text)) == steps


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
