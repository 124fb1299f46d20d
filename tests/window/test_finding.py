"""Find, the star and the labels of the main screen."""

import math

import pytest

from scaletor_live.music.finding.description import Referents
from scaletor_live.window import canvas, keys, lettering
from scaletor_live.window.finder import find
from tests.support import begun, do, notes, play, read
from tests.window.player import Player


@pytest.fixture
def written(monkeypatch):
    """Every text that is drawn, and whether it was cut short."""
    texts = {}

    def fitted(text, size, colour, bold, limit):
        least = lettering.fitted(text, math.ceil(0.78 * size), colour, bold, None)
        texts[text] = texts.get(text) or (limit is not None and least.get_width() > limit)
        return lettering.fitted(text, size, colour, bold, limit)

    monkeypatch.setattr(canvas, "fitted", fitted)
    return texts


def title(player):
    return player.session.status.tonality.title


def test_what_conditions_find_is_stepped_through_in_the_list_and_in_the_gallery(written):
    player = Player(begun(None))
    player.press("/")
    player.type("5 notes, no half steps")
    player.click("found next")
    assert title(player) == "C Major Pentatonic"
    player.press("ctrl+down")
    assert title(player) == "C Minor Pentatonic" and "2 of 15" in written
    player.click("close", "gallery Found", "found previous", "found previous")
    assert "15 of 15" in written and 1 not in player.session.status.tonality.scale.steps
    do(player.session, "divisions=5")
    player.see()
    assert not [spot for spot in player.screen.spots if spot.name.startswith(("card", "found"))]


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("7 notes, no half steps", "“7 notes” finds 462, but “no half steps” leaves none"),
        ("dorain", 'did you mean "Dorian"'),
        ("no haf steps", "is no condition"),
    ],
)
def test_find_says_why_it_finds_nothing(text, remark):
    found = find(text, Referents())
    assert not found and remark in found.remark


@pytest.mark.parametrize(("text", "selected"), [("hiraj", "C Hirajoshi"), ("zzz", "C Ionian")])
def test_enter_may_come_before_the_next_frame(text, selected):
    player = Player(begun(None))
    player.press("/")
    keys.type_text(player.ui, text)
    player.press("return")
    assert title(player) == selected


def test_a_scale_is_heard_starred_and_made_the_subspace():
    player = Player(begun(None, "playing=false"))
    player.click("play_scale", "favourite")
    assert len(notes(play(player.session, 9))) == 15
    player.press("/")
    player.type("dorian")
    player.click("favourite 0", "close", "gallery Favourites", "subspace_favourites")
    assert (title(player), read(player.session, "on_count")) == ("C Ionian", 2)
    player.press("*", "g")
    assert read(player.session, "favourites") == ("2 1 2 2 2 1 2",)
    do(player.session, "keys.level=0")
    player.see()
    player.press("u")
    assert "Keys" in player.state.notice[0]


@pytest.mark.parametrize("size", [(1280, 720), (1440, 900), (1920, 1080)])
def test_no_label_of_the_main_screen_is_cut_short(size, written):
    player = Player(size=size)
    for field in (player.ui.scales, player.ui.rhythms):
        player.click(f"view {field.spec.title}")
        for strip in field.strips:
            do(player.session, f"{field.spec.prefix}focus={strip.name}")
            player.see()
    assert [text for text, is_cut in written.items() if is_cut] == []
