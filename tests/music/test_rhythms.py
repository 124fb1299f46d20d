"""The field of rhythms: its size in any metre, its tracks, its link with β, and the selected rhythm."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_engine import Scale
from scaletor_engine.space import Space
from scaletor_live.controls.rhythm_kind import AnyRhythm
from scaletor_live.errors import UserError
from scaletor_live.music.events import TICKS
from scaletor_live.music.rhythm.conditions import Evenness, LikeScales, Syncopation, sums_over_strokes
from scaletor_live.music.rhythm.grid import grid_of
from scaletor_live.music.rhythm.style import STYLES, comping_of, parts_of
from scaletor_live.theory.chart import Metre
from scaletor_live.theory.metre import GROUPINGS, UNITS
from scaletor_live.theory.rhythm_names import KNOWN_RHYTHMS, rhythm_name
from tests.drumming import ALONE, hits
from tests.support import begun, do, play, read, restarted

SIXTEENTHS = grid_of(Metre(4, 4), "usual", 4)


def holds(track, *gaps):
    return bool(track.holds(Space(sum(gaps), only=np.array([Scale.from_steps(gaps).index])))[0])


@pytest.mark.parametrize(
    ("steps", "rhythms"),
    [
        ((), 32_768),
        (("style=twelve-eight",), 2048),
        (("beats_per_bar=12", "beat_unit=8"), 2048),
        (("beats_per_bar=3",), 2048),
        (("beats_per_bar=5",), 512),
        (("beats_per_bar=7", "beat_unit=8"), 8192),
        (("beats_per_bar=8",), 32_768),
        (("chart=3/4 C | F",), 2048),
    ],
)
def test_the_field_has_the_rhythms_of_the_metre(steps, rhythms):
    session = begun(None, *steps)
    play(session, 1)
    assert session.instrument.rhythms.size == rhythms


def test_every_style_lies_on_the_grid_of_every_metre():
    for style, beats, unit, grouping in product(STYLES.values(), range(1, 17), UNITS, GROUPINGS):
        grid = grid_of(Metre(beats, unit), grouping, style.pulses)
        assert 2 <= grid.pulses == len(grid.depths) <= 16
        assert grid.ticks <= grid.bars * beats * TICKS
        for part in parts_of(style, grid):
            assert len(part.odds) == len(part.forces) == len(part.instead) == grid.pulses
        assert any(part.odds[0] > 0 for part in parts_of(style, grid))
        assert not style.pad or all(tick < grid.ticks for tick in comping_of(style, grid))


def test_syncopation_and_evenness_are_what_a_drummer_means():
    assert holds(Syncopation(SIXTEENTHS, "=", 0), 4, 4, 4, 4)
    assert holds(Syncopation(SIXTEENTHS, "=", 0), *[2] * 8)
    assert holds(Syncopation(SIXTEENTHS, "=", 2), *KNOWN_RHYTHMS["Son clave"])
    even = {name for name, gaps in KNOWN_RHYTHMS.items() if holds(Evenness(), *gaps)}
    assert {"Tresillo", "Cinquillo", "Bossa clave", "Standard bell"} <= even
    assert not even & {"Son clave", "Gahu", "Guajira"}


def test_in_twelve_pulses_the_rhythms_like_the_scales_are_those_scales():
    scales = 725, 3, 1024
    assert set(np.flatnonzero(LikeScales(scales, 12).holds(Space(12)))) == set(scales)
    assert holds(LikeScales((Scale.from_steps([3] * 4).index,), 12), 4, 4, 4, 4)
    assert holds(LikeScales((Scale.from_steps([3] * 4).index,), 12, 1), 4, 4, 4, 2, 2)


def test_the_coupling_track_follows_the_scales_that_are_on():
    alone = "rhythm.track.backbone.on=false", "rhythm.track.scales.volume=5", "rhythm.track.scales.within=0"
    session = begun(None, "style=twelve-eight", "track.interval2.on=true", *alone, "sweep=5")
    for whole_steps in (5, 6):
        do(session, f"track.interval2.value={whole_steps}")
        play(session, 4)
        assert (session.instrument.rhythms.on == session.instrument.field.on).all()


@given(st.lists(st.floats(-9, 9), min_size=2, max_size=9), st.integers(0, 255), st.integers(0, 8))
def test_a_rhythm_that_enters_late_wraps_round(weights, index, entry):
    rhythm, entry = Scale(len(weights), index % (1 << len(weights) - 1)), entry % len(weights)
    struck = sum(weights[(entry + stroke) % len(weights)] for stroke in rhythm.notes)
    assert sums_over_strokes(weights, entry)[rhythm.index] == pytest.approx(struck, abs=1e-9)


def test_one_fader_melts_both_fields_until_they_are_unlinked():
    session = begun("first-light", "beta=0")
    play(session, 3)
    assert min(read(session, "heat", "rhythm.heat")) > 0.9
    do(session, "rhythm.link=false")
    play(session, 3)
    assert read(session, "rhythm.heat") < 0.01 < 0.9 < read(session, "heat")
    do(session, "rhythm.link=true", "beta=5", "rhythm.beta=0")
    play(session, 3)
    assert not read(session, "rhythm.link")
    assert read(session, "heat") < 0.05 < 0.9 < read(session, "rhythm.heat")


def test_what_is_frozen_outlasts_a_change_of_metre_a_restart_and_a_save():
    session = begun(None, "rhythm.selected=son clave", "rhythm.freeze_selected", "beats_per_bar=3")
    assert read(session, "rhythm.frozen_count") == 0
    session, _ = restarted(session)
    do(session, "beats_per_bar=4", "save=Clave", "recall=blue-hour")
    assert read(session, "rhythm.frozen_count") == 0
    do(session, "beats_per_bar=5", "recall=Clave")
    assert read(session, "rhythm.frozen_count") == 1
    do(session, "rhythm.release_freeze", "undo")
    assert read(session, "rhythm.frozen_count") == 1


@pytest.mark.parametrize(
    ("rhythm", "beats"),
    [
        ("Son clave", [0, 0.75, 1.5, 2.5, 3]),
        ("x..x..x.", [0, 0.75, 1.5, 2, 2.75, 3.5]),
        ("fume-fume bell", [0, 2 / 3, 4 / 3, 7 / 3, 3]),
    ],
)
def test_a_drum_keeps_the_selected_rhythm(rhythm, beats):
    session = begun(None, *ALONE, "style=house", f"rhythm.selected={rhythm}", "rhythm.drum=low-tom")
    assert [hit.beat for hit in hits(play(session, 4)) if hit.note == 43] == pytest.approx(beats, abs=0.01)


def test_stepping_starts_from_what_the_kick_plays_and_keeps_to_on_rhythms():
    session = begun(None, *ALONE, "style=house")
    with pytest.raises(UserError, match="select one first"):
        do(session, "rhythm.freeze_selected")
    play(session, 1)
    assert (session.status.groove.gaps, session.status.groove.drum) == ((4, 4, 4, 4), "kick")
    do(session, "rhythm.next")
    assert session.instrument.rhythms.on[Scale.from_steps(read(session, "rhythm.selected")).index]
    do(session, "rhythm.previous")
    assert read(session, "rhythm.selected") == (4, 4, 4, 4)
    do(session, "rhythm.selected=tresillo", "rhythm.turn")
    assert read(session, "rhythm.selected") == (3, 2, 3)


def test_known_rhythms_have_their_names():
    assert all(rhythm_name(AnyRhythm().read(name.upper())) == name for name in KNOWN_RHYTHMS)
    assert rhythm_name((3, 3, 2, 3, 3, 2)) == rhythm_name((6, 6, 4)) == "Tresillo"
    assert (rhythm_name((2, 4, 3, 3, 4)), rhythm_name((1, 14, 1))) == ("Son clave, turned", "")
    with pytest.raises(UserError, match="Son clave"):
        AnyRhythm().read("son clav")


@given(
    st.text("x.-| 0123459,[]٣", max_size=24)
    | st.text(max_size=9)
    | st.lists(st.integers(-1, 20))
    | st.floats()
)
def test_anything_is_read_as_a_rhythm_or_refused(given):
    try:
        gaps = AnyRhythm().read(given)
    except UserError:
        return
    assert AnyRhythm().read(AnyRhythm().store(gaps)) == gaps
    assert not gaps or Scale.from_steps(gaps).divisions <= 16
