"""The Tune sheets, and the form on the main screen."""

from itertools import combinations

import pygame
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_live.controls.declared.form import CHART
from scaletor_live.controls.sections import Setting
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.window.panels import running_order
from scaletor_live.window.text_area import TextArea
from scaletor_live.window.tune.draft import preview
from tests.support import begun, do, play, read
from tests.window.player import Player
from tests.window.test_redrawing import appearance

TUNE = "[A] |: Cm7 | % | Fm7 Bb7 | Ebmaj7 :|\n[B] | Dm7b5 G7b9 | Cm7/Bb | N.C. | C7 |"


def at_the_tune(*steps, **window):
    player = Player(begun(None, "running=false", *steps), **window)
    player.click("open tune")
    return player


def chart(player):
    return player.ui.snapshot.values[CHART.address].text


def draft(player):
    return player.ui.sheets["tune"].draft


def drag(player, start, end):
    player.mouse.press(start, 0)
    player.mouse.move(end, False)
    player.mouse.release()
    player.see()


def pause(player, seconds):
    snapshot = take_snapshot(player.session, player.rig, 0)
    vars(snapshot)["time"] += seconds
    player.ui.see(snapshot)
    player.ui.sheets["tune"].follow()
    player.see()


def test_typing_fires_no_shortcut_and_the_band_waits_for_a_whole_chord():
    player = at_the_tune()
    player.press("e", "m", "space", "s")
    assert read(player.session, "magnetic", "playing") == [False, True]
    assert not player.session.status.form.is_ending and not player.state.stage
    player.type("Dm7 | Cm")
    pause(player, 1)
    assert (chart(player), len(draft(player).bars)) == ("", 2)
    player.type("aj7 |")
    pause(player, 1)
    assert chart(player) == "Dm7 | Cmaj7 |"
    player.press("return")
    player.type("F")
    player.press("escape", "e")
    assert chart(player) == "Dm7 | Cmaj7 |\nF" and player.session.status.form.is_ending


@pytest.mark.parametrize("mistake", ["Hx7", "[C", '"C nothing"', "C 3/4", "C D.S.", "C " * 5000])
def test_the_old_chart_plays_on_through_a_mistake_whose_text_is_kept(mistake):
    player = at_the_tune(f"chart={TUNE}")
    player.press("return", "ctrl+end")
    player.type(mistake)
    player.click("close", "open tune")
    assert (chart(player), draft(player).area.text) == (TUNE, TUNE + mistake)
    assert draft(player).mistake and len(draft(player).bars) >= 8


def test_the_text_follows_a_recall_and_an_undo_and_typing_can_be_had_back():
    player = at_the_tune(f"chart={TUNE}")
    for step, text in (("recall=paper-startup", ""), ("undo", TUNE)):
        do(player.session, "recall.beats=0", step)
        play(player.session, 4.01)
        player.see()
        assert draft(player).area.text == text
    player.press("return", "ctrl+a")
    player.type("C")
    player.press("ctrl+z", "ctrl+z")
    assert draft(player).area.text == chart(player) == TUNE


def test_a_click_jumps_and_a_drag_loops():
    player = at_the_tune(f"chart={TUNE}")
    play(player.session, 1)
    player.click("jump=6")
    assert player.ui.status.form.coming_bar == 6
    drag(player, player.box("jump=7").centre, player.box("jump=4").centre)
    play(player.session, 4)
    player.see()
    assert (player.ui.status.form.loop, player.ui.status.form.bar) == ((4, 7), 4)
    player.click("close", "loop.on=false", "section=B")
    assert (player.ui.status.form.loop, player.ui.status.form.coming_section) == (None, "B")


def test_the_bar_that_is_playing_stays_in_view():
    player = at_the_tune("chart=" + "C | " * 64, "jump=50")
    assert player.box("jump=50") and player.box("jump=54")


def test_a_section_is_added_arranged_and_removed():
    player = at_the_tune(f"chart={TUNE}", "sections=a: arp.rate=4", "pad.level=0.5")
    player.click("tab sections", "sections arp.rate remove", "Add")
    player.answer("Break")
    player.click("sections bass.mute Rests", "sections pad.level Ramp")
    box = player.box("sections pad.level to")
    drag(player, box.centre, (box.centre[0] + box.w / 4, box.y))
    sections = player.ui.snapshot.values["sections"]
    assert sections.named("a").settings == {}
    assert sections.named("break").settings == {"bass.mute": Setting(True), "pad.level": Setting(0.75, True)}
    player.click("Remove", "Remove", "choose A", "Remove", "Remove its bars too", "Add to the chart")
    player.answer("Out")
    player.type("F7")
    player.press("escape")
    assert player.ui.status.form.sections == ("B", "Out")
    assert chart(player) == TUNE.splitlines()[1] + "\n[Out] F7"


@pytest.mark.parametrize("name", ["", "a", "x|y", "n" * 50])
def test_a_name_that_cannot_be_a_new_sections_is_asked_for_again(name):
    player = at_the_tune(f"chart={TUNE}")
    player.click("tab sections", "Add")
    player.answer(name)
    assert player.state.question.problem and player.ui.status.form.sections == ("A", "B")


def test_a_mute_that_waits_for_the_bar_looks_otherwise():
    player = Player(begun(None, "bass.level=1"))
    play(player.session, 1)
    player.click("mute.quantize", "bass.mute")
    looks = []
    for _ in range(2):
        canvas = player.ui.canvas
        looks.append(
            pygame.image.tobytes(canvas.surface.subsurface(canvas.pixels(player.box("bass.mute"))), "RGB")
        )
        play(player.session, 4)
        player.see()
    assert looks[0] != looks[1] and player.ui.status.silent == {"bass"}


def test_an_entry_is_made_to_end_and_the_running_order_says_so():
    player = Player(begun(None, "set_list=an-evening"))
    player.click("open set_list", "Then 1", "entry=2")
    play(player.session, 4.01)
    player.see()
    assert running_order.lines(player.ui)[1].endswith("bars left, then ends")


@pytest.mark.parametrize("size", [(1280, 720), (1440, 900), (1920, 1080)])
def test_a_crowded_tune_fits_and_is_drawn_afresh_as_it_plays(size):
    marks = " ".join(f"[Section number {number}] C F7 Bb Ebm7b5 |" for number in range(30))
    player = at_the_tune(f"chart=(pickup) G7 | {marks}", "loop.on=true", size=size)
    for page in ("tab tune", "tab sections", "close"):
        player.click(page)
        play(player.session, 4)
        player.see()
        spots = [spot for spot in player.screen.spots if spot.click and spot.name != "field"]
        boxes = [pygame.FRect(spot.box).inflate(-1, -1) for spot in spots]
        assert all(pygame.FRect(player.ui.canvas.box).contains(box) for box in boxes)
        assert not any(one.colliderect(other) for one, other in combinations(boxes, 2))
        before = appearance(player.screen)
        player.screen.forget()
        player.screen.draw()
        assert appearance(player.screen) == before


KEYS = ["up", "shift+down", "home", "shift+end", "backspace", "return", "ctrl+left", "ctrl+z", "ctrl+y"]


@given(st.lists(st.sampled_from(KEYS) | st.text("Cm7|:[]% ♭\r\n\t", max_size=30), max_size=12))
def test_any_typing_keeps_every_letter_and_the_caret_in_a_row(strokes):
    area = TextArea(lettering=(14, 60))
    for stroke in strokes:
        area.press(stroke) if stroke in KEYS else area.insert(stroke)
        row = area.rows[area.caret_row]
        assert row.start <= area.caret <= row.start + len(row.text)
        assert "".join(row.text for row in area.rows) == area.text.replace("\n", "")
        assert all(row.edges[-1] <= 60 for row in area.rows)
    assert preview(area.text).bars is not None or preview(area.text).mistake
