"""Sections, mutes and solos."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_live.controls.sections import Arrangement, Setting
from scaletor_live.errors import UserError
from scaletor_live.music.console.declarations import controls_for
from tests.support import begun, do, left_on, music_steps, notes, play, read, record, replay

FORM = "chart=[Intro] 1 bar [Build] 2 bars [Drop] 1 bar"
SECTIONS = (
    "sections=intro: arp.mute=true, pad.level=0.2; build: beta=1 to 3, pad.level=to 1; solo: bass.solo=on"
)


@pytest.fixture
def session():
    return begun(None, "running=false", "pad.level=0.6", "bass.level=1", FORM, SECTIONS)


def test_a_section_changes_only_what_it_names_and_ramps_over_its_bars(session):
    assert not notes(play(session, 4), "arp") and read(session, "beta", "pad.level") == [5, 0.2]
    assert notes(play(session, 4.01), "arp") and read(session, "beta", "pad.level") == [2, 0.8]
    play(session, 4)
    assert read(session, "beta", "pad.level") == [5, 0.6]
    play(session, 4)
    assert (session.status.form.section, read(session, "beta")) == ("Build", 1)


def test_a_hand_takes_a_control_from_its_section_until_that_comes_again(session):
    play(session, 6)
    do(session, "beta=4.5")
    play(session, 7)
    assert read(session, "beta") == 4.5
    play(session, 3.01)
    assert read(session, "beta") == 1


def test_an_anneal_takes_beta_from_a_section(session):
    play(session, 5)
    do(session, "anneal.from=-2", "anneal.to=-1", "anneal.beats=2", "anneal")
    play(session, 10)
    assert read(session, "beta") == -1


@pytest.mark.parametrize("morph", [0, 8])
def test_a_save_in_mid_section_keeps_the_pieces_own_values(session, morph):
    play(session, 6)
    do(session, "save=Mine", f"recall.beats={morph}", "recall=blue-hour", "recall=Mine")
    play(session, 9)
    scenes = session.instrument.scene, begun("Mine").instrument.scene
    assert scenes[0].values == scenes[1].values
    assert [scenes[0].values[address] for address in ("beta", "pad.level", "arp.mute")] == [5, 0.6, False]


def test_a_section_that_the_chart_lacks_lasts_until_the_next_mark(session):
    play(session, 5)
    do(session, "section=Solo")
    play(session, 3)
    assert {note.voice for note in notes(play(session, 4))} == {"bass"}
    assert "arp" in {note.voice for note in notes(play(session, 1))}


def test_sections_need_no_chart():
    session = begun(None, "sections=up: bars=2, field.density=0 to 1; down: field.level=0")
    do(session, "section=up")
    play(session, 4.01)
    assert read(session, "field.density") == 0.5
    do(session, "section=down")
    play(session, 4)
    assert read(session, "field.density", "field.level") == [0.5, 0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a: bta=1", 'a: there is no control "bta"; did you mean "beta"'),
        ("a: tempo=90", "whole piece"),
        ("a: beta=1 to x", "a: beta"),
        ("beta=1", "not allowed"),
        ("[a]: beta=1", "cannot name"),
    ],
)
def test_a_mistake_names_its_section_and_changes_nothing(session, text, cause):
    before = read(session, "sections")
    with pytest.raises(UserError, match=cause):
        do(session, f"sections={text}")
    assert read(session, "sections") == before


@given(st.lists(music_steps(), max_size=6), st.text("ab:;=, to1.\n", max_size=20))
def test_any_section_reads_back_as_it_is_written_and_any_text_is_read_or_refused(steps, text):
    controls = controls_for(12)
    kind, arrangement = controls["sections"].kind, Arrangement()
    for address, value in steps:
        if controls[address].in_sections:
            arrangement = arrangement.changed("Verse 1", controls[address], Setting(value))
    assert kind.read(str(arrangement)) == arrangement == kind.read(arrangement.tables)
    with suppress(UserError):
        assert isinstance(kind.read(text), Arrangement)


@pytest.mark.parametrize(
    ("steps", "left"),
    [
        (["pad.mute=true"], {"arp", "bass"}),
        (["arp.solo=true", "pad.solo=true"], {"arp", "pad"}),
        (["bass.mute=true", "bass.solo=true"], {"bass"}),
    ],
)
@pytest.mark.parametrize(("quantize", "beats"), [("now", 0), ("bar", 3)])
def test_mute_and_solo_act_at_once_or_on_the_bar_and_leave_no_note_on(steps, left, quantize, beats):
    session = begun(None, "field.level=0", "pad.level=1", "bass.level=1", f"mute.quantize={quantize}")
    heard = play(session, 1)
    do(session, *steps)
    heard += play(session, beats)
    assert not beats or {voice for voice, _ in left_on(heard)} >= {"pad"}
    heard += play(session, 0.01)
    assert {voice for voice, _ in left_on(heard)} <= left
    assert {note.voice for note in notes(play(session, 8))} | {"pad"} & left == left


def test_a_voice_can_be_muted_in_a_take(tmp_path):
    take = replay(record(begun(None, "pad.level=1"), tmp_path / "take", {}, 8)[0])
    heard = play(take, 1)
    do(take, "arp.solo=true")
    heard += (after := play(take, 6))
    assert {note.voice for note in notes(after)} == {"arp"} >= {voice for voice, _ in left_on(heard)}
