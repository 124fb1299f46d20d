"""The mixer, and the sheets of labelled rows."""

import pygame
import pytest

from scaletor_live.controls.control import Control
from scaletor_live.controls.declared.ranges import SHARE
from scaletor_live.music.voices import VOICES
from scaletor_live.window import labels
from scaletor_live.window.canvas import Box, Canvas
from scaletor_live.window.panels import sheet
from scaletor_live.window.scroll import Scroll
from scaletor_live.window.sheets import rows
from tests.support import begun, do, read
from tests.window.player import Player, arrange

LOOKS = [{"sheet": "chain"}, {"sheet": "rhythm"}, *({"sheet": "sound", "chosen": v.name} for v in VOICES)]


@pytest.mark.parametrize("size", [(1280, 720), (1440, 900), (1920, 1080)])
def test_every_label_is_whole_and_every_control_in_view(size, monkeypatch):
    player = Player(begun(None, "drums.timbre=electronic-kit", "keys.timbre=electric-piano"), size=size)
    write, squeezed = Canvas.text, []

    def text(canvas, text, at, size=13, *more, room=None, **style):
        is_on_sheet = player.screen._boxes[sheet].holds(at)
        if is_on_sheet and room and 0.8 * canvas.width(text, size) > room:
            squeezed.append(text)
        return write(canvas, text, at, size, *more, room=room, **style)

    monkeypatch.setattr(Canvas, "text", text)
    for look in LOOKS:
        arrange(player.ui, **look)
        player.see()
        whole = pygame.FRect(player.screen._boxes[sheet])
        assert all(whole.contains(spot.box) and "more" not in spot.name for spot in player.ui.sheet_spots)
    assert not squeezed


def test_a_channel_is_mixed_and_its_voice_chosen():
    player = Player(begun(), size=(800, 450))
    player.click("open sound", "voice arp", "arp.pattern", "arp.pattern=thirds", "bass.mute", "pad.pan")
    player.answer("-0.5")
    player.click("pad.level number")
    player.answer("0.4")
    addresses = "arp.pattern", "bass.mute", "pad.pan", "pad.level"
    assert read(player.session, *addresses) == ["thirds", True, -0.5, 0.4]
    player.click("voice keys")
    shown = {spot.name for spot in player.screen.spots}
    assert "keys.snap" in shown and not shown & {"arp.pattern", "keys.bend", "keys.sustain", "keys.damp"}


def test_the_metre_has_a_menu():
    player = Player(begun(), size=(800, 450))
    player.click("metre", "metre=7/8")
    assert read(player.session, "beats_per_bar", "beat_unit") == [7, 8]
    do(player.session, "beats_per_bar=11")
    player.see()
    player.click("metre")
    player.press("return")
    assert player.state.sheet.name == "chain"


def test_a_control_with_no_label_stands_under_the_title_of_its_group():
    new = Control("anneal.top_speed", SHARE, 0.5, "New")
    assert labels.under_headings([("Anneal", new)]) == {"Anneal": [new]}
    assert labels.label_of(new).name == "Top speed"


def test_what_the_columns_cannot_hold_is_on_further_pages():
    ui, page, box, found = Player(size=(800, 450)).ui, Scroll(), Box(0, 0, 400, 100), set()
    controls = {control for voice in VOICES for control in (voice.level, voice.attack, voice.pan)}
    for _ in controls:
        ui.spots = []
        rows.draw(ui, box, [("All", control) for control in controls], 2, page, "more")
        assert all(pygame.FRect(box).inflate(1, 1).contains(spot.box) for spot in ui.spots)
        found |= {spot.drags for spot in ui.spots if spot.drags}
        ui.spots[-1].click((0, 0))
    assert found == controls
