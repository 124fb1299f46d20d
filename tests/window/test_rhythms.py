"""The same panels play the field of rhythms."""

import pytest

from scaletor_live.window import cells
from tests.support import begun, do, play, read
from tests.window.player import Player, arrange
from tests.window.test_redrawing import appearance


def in_rhythms(*steps):
    session = begun(None, "drums.level=0.8", "style=rock", *steps)
    play(session, 1)
    player = Player(session, size=(1280, 720))
    player.click("view Rhythms")
    return player


def names(player):
    return {spot.name for spot in player.screen.spots}


def test_the_switch_and_its_key_give_the_panels_to_one_field_or_the_other():
    player = in_rhythms()
    player.click("rhythm.track.evenness.on", "rhythm.focus=syncopation", "rhythm.master")
    readings = "rhythm.track.evenness.on", "rhythm.focus", "rhythm.master", "master"
    assert [read(player.session, address) for address in readings] == [False, "syncopation", False, True]
    player.press("g")
    assert "freeze" in names(player) and not any(name.startswith("rhythm.") for name in names(player))


def test_the_fader_is_the_main_beta_only_while_the_fields_are_linked():
    player = in_rhythms()
    assert names(player) & {"beta", "rhythm.beta"} == {"beta"}
    player.click("rhythm.link")
    assert names(player) & {"beta", "rhythm.beta"} == {"rhythm.beta"}


@pytest.mark.parametrize(("metre", "pulses"), [((4, 4), 16), ((7, 8), 14), ((5, 4), 10), ((1, 8), 2)])
def test_the_bell_has_a_column_for_each_number_of_strokes_and_a_click_selects(metre, pulses):
    player = in_rhythms()
    do(player.session, f"beats_per_bar={metre[0]}", f"beat_unit={metre[1]}")
    play(player.session, 8)
    player.see()
    assert f"rhythm.freeze={pulses}" in names(player) and f"rhythm.freeze={pulses + 1}" not in names(player)
    canvas, box = player.ui.canvas, player.box("field")
    x, y = cells.bell(pulses, canvas.pixels(box).size).centre((1 << pulses - 1) - 1)
    player.mouse.press((box.x + x / canvas.zoom, box.y + y / canvas.zoom), 0)
    assert player.session.status.groove.gaps == (1,) * pulses


def test_a_rhythm_is_found_by_name_or_typed_and_turned_both_ways():
    player, found = in_rhythms(), []
    for typed in ("rumba", "x..x.x..", "standard bell"):
        player.press("/")
        player.answer(typed)
        found.append(player.ui.status.groove.gaps)
    assert found == [(3, 4, 3, 2, 4), (3, 2, 3) * 2, (2, 2, 1, 2, 2, 2, 1)]
    assert player.ui.field.selected is None
    player.press("]", "]", "[")
    assert player.ui.status.groove.gaps == (2, 1, 2, 2, 2, 1, 2)
    player.click("rhythm.selected=none")
    assert player.ui.status.groove.drum == "kick"


@pytest.mark.parametrize("step", ["drums.level=0", "drums.mute=true", "bass.solo=true", "playing=false"])
def test_one_click_makes_silent_drums_heard(step):
    player = in_rhythms()
    assert "hear drums" not in names(player)
    do(player.session, step)
    player.see()
    player.click("hear drums")
    play(player.session, 4)
    player.see()
    assert "hear drums" not in names(player) and player.ui.field.players


@pytest.mark.parametrize("look", [{}, {"lattice": True}, {"stage": True}, {"gallery": "Modes"}])
def test_whatever_happens_the_picture_is_that_of_a_fresh_drawing(look):
    player = in_rhythms()
    arrange(player.ui, **look)
    for step in (
        "rhythm.selected=tresillo",
        "fill",
        "rhythm.freeze=4",
        "style=twelve-eight",
        "rhythm.beta=0",
    ):
        do(player.session, step)
        play(player.session, 1.3)
        player.see()
        kept = appearance(player.screen)
        player.screen.forget()
        player.screen.draw()
        assert kept == appearance(player.screen), step
