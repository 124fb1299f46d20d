"""What is stored has keys of its own."""

import json
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_live.errors import UserError
from scaletor_live.library import stored_json
from scaletor_live.music.moments.capture import CAPTURE
from scaletor_live.music.moments.schema import COUNT, FLAG, list_of, stored
from scaletor_live.music.moments.schema import record as record_of
from tests.support import begun, play


def test_renaming_and_reordering_attributes_changes_no_file():
    @dataclass
    class Before:
        root: int = stored("root", COUNT, 0)
        history: list = stored("history", list_of(COUNT), [])

    @dataclass
    class After:
        earlier: list = stored("history", list_of(COUNT), [])
        bass: int = stored("root", COUNT, 0)
        new: bool = stored("new", FLAG, True)

    assert record_of(After).read(record_of(Before).store(Before(3, [1]))) == After([1], 3, True)


def test_an_attribute_that_is_not_declared_as_stored_is_refused_at_once():
    @dataclass
    class Forgetful:
        root: int = 0

    with pytest.raises(NotImplementedError, match=r"Forgetful\.root"):
        record_of(Forgetful)


def places(node, path=()):
    yield path
    for key, inner in (
        node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ()
    ):
        yield from places(inner, (*path, key))


@cache
def in_mid_morph():
    session = begun("first-light", "recall.beats=8", "recall=blue-hour", "freeze")
    play(session, 2)
    return json.dumps(CAPTURE.store(session.edits.capture()))


@given(st.data(), st.sampled_from([None, True, -1, 0.5, "x", [], {}, [[]], 1 << 70]))
def test_any_damage_to_a_capture_is_read_past_or_refused_in_our_own_words(data, junk):
    stored_capture = node = json.loads(in_mid_morph())
    *path, last = data.draw(st.sampled_from([*places(stored_capture)][1:]))
    for key in path:
        node = node[key]
    node[last] = junk
    with suppress(UserError), stored_json.undamaged("start afresh"):
        assert CAPTURE.store(CAPTURE.read(stored_capture)).keys() == {"seed", "scene", "pieces", "place"}
