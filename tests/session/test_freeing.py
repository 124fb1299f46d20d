"""Large fields give their memory back as soon as nothing needs them."""

import gc
import weakref

import pytest

from scaletor_engine.space import space_of
from tests.support import begun, do, play


@pytest.fixture
def no_collections():
    """On stage a full collection may be minutes away."""
    gc.collect()
    gc.disable()
    yield
    gc.enable()


@pytest.mark.parametrize("morph_beats", [0, 1])
def test_the_instrument_that_settled_a_preset_does_not_keep_its_tuning(no_collections, morph_beats):
    session = begun("first-light", f"recall.beats={morph_beats}")
    do(session, "recall=nineteen")
    play(session, 1.1)
    tables = weakref.ref(space_of(19))
    do(session, "recall=first-light")
    play(session, 1.1)
    space_of(17)  # which takes its place as the last large tuning
    assert tables() is None
