"""A panel is drawn again when what it has read changes, and a new sheet needs only its file."""

import random
import sys
from dataclasses import dataclass

import pygame
import pytest

from scaletor_live.window import sheets
from scaletor_live.window.panels import chain, strips, top_bar, voices
from scaletor_live.window.watching import Watched, WatchedDict, by_outcome, noting
from tests.support import begun, do, play
from tests.window.player import Player, arrange, full_rig

NEW_SHEET = """
from .. import widgets
from ..sheet import Sheet


class Tally(Sheet):
    name, title, tab_help = "tally", "Tally", "Count things."

    def __init__(self, ui):
        super().__init__(ui)
        self.marks = []

    def draw(self, box):
        name = f"{len(self.marks)} at {self.ui.status.tempo:g} in bar {self.ui.status.bar}"
        widgets.button(self.ui, box._replace(h=26), name, name, lambda: self.marks.append(1), "")
"""


def test_a_new_sheet_takes_one_file_and_one_line(tmp_path, monkeypatch, request):
    (tmp_path / "tally.py").write_text(NEW_SHEET)
    monkeypatch.setattr(sheets, "__path__", [*sheets.__path__, str(tmp_path)])
    monkeypatch.setattr(sheets, "FILES", [*sheets.FILES, "tally"])
    request.addfinalizer(lambda: sys.modules.pop(f"{sheets.__name__}.tally"))
    player = Player(begun(None, "tempo=90"))
    player.click("open tally", "0 at 90 in bar 1", "1 at 90 in bar 1", "close")
    player.press(f"ctrl+{len(player.ui.tabs)}")
    do(player.session, "tempo=70")
    play(player.session, 5)
    player.see()
    assert player.box("2 at 70 in bar 2")


def test_no_two_sheets_share_a_name():
    names = [kind.name for kind in sheets.kinds()]
    assert len(set(names)) == len(names)


def appearance(screen):
    """But for the outermost pixels of each panel, which are blended with what was there."""
    canvas = screen.ui.canvas
    panels = [canvas.surface.subsurface(canvas.pixels(box.inset(2))) for box in screen._boxes.values()]
    spots = [(spot.name, spot.box, spot.help if isinstance(spot.help, str) else "") for spot in screen.spots]
    return spots, [hash(pygame.image.tobytes(panel, "RGB")) for panel in panels]


@pytest.mark.parametrize("sheet", [None, "sound", "setup", "presets", "set_list", "controllers", "search"])
def test_whatever_happens_the_picture_is_that_of_a_fresh_drawing(sheet):
    session, luck = begun("first-light", "set_list=an-evening"), random.Random(sheet or "")
    player = Player(session, full_rig(session), (800, 450))
    arrange(player.ui, sheet)
    steps = (
        "beta=0",
        "tempo=77",
        "focus=heard",
        "next_preset",
        "freeze=5",
        "subspace=7",
        "stands=true",
        "save=Mine",
    )
    happenings = [
        lambda: do(session, luck.choice(steps)),
        lambda: play(session, 1.25),
        lambda: player.press(luck.choice(["down", "tab", "right"])),
        lambda: player.type("a"),
        lambda: player.mouse.move(luck.choice(player.screen.spots).box.centre, False),
        lambda: player.mouse.wheel(-1, False),
        lambda: player.rig.holders.update(beta=("fader 2", luck.random())),
        lambda: setattr(player.rig, "input_level", luck.random()),
    ]
    player.see()
    for happen in luck.sample(happenings, len(happenings)):
        happen()
        player.mouse.hover()
        player.see()
        before = appearance(player.screen)
        player.screen.forget()
        player.screen.draw()
        assert appearance(player.screen) == before


def test_a_kept_patch_follows_the_mouse_and_the_field():
    player = Player()
    for change in (lambda: setattr(player.ui, "hover", "freeze=7"), lambda: player.click("freeze=7")):
        before = appearance(player.screen)
        change()
        play(player.session, 1)
        player.see()
        after = appearance(player.screen)
        player.screen.forget()
        player.screen.draw()
        assert before != after == appearance(player.screen)
    assert player.box("release_freeze=7")


def test_only_the_panels_that_show_a_change_are_drawn():
    player = Player(begun("first-light"))
    play(player.session, 0.25)

    def drawn_after(change):
        player.see()
        before = dict(player.screen._drawn)
        change()
        player.see()
        return {panel for panel, drawn in player.screen._drawn.items() if drawn is not before[panel]}

    assert drawn_after(lambda: None) == set()
    assert drawn_after(lambda: setattr(player.ui, "hover", "tap")) & {top_bar, chain, strips} == {top_bar}
    assert drawn_after(lambda: do(player.session, "volume=0.2")) & {voices, chain, strips} == {voices}
    assert not drawn_after(lambda: play(player.session, 0.25)) & {top_bar, strips, voices}


class Thing(Watched):
    def __init__(self, **state):
        for name, value in state.items():
            setattr(self, name, value)


@dataclass
class Record:
    count: int = 0


@pytest.mark.parametrize(
    ("value", "read", "change"),
    [
        (1, str, lambda thing: setattr(thing, "value", 2)),
        ([[1]], len, lambda thing: thing.value[0].append(2)),
        ({"a": {1}}, len, lambda thing: thing.value["a"].clear()),
        (Record(), str, lambda thing: setattr(thing.value, "count", 1)),
        (Thing(inner=1), lambda value: value.inner, lambda thing: setattr(thing.value, "inner", 2)),
        (Thing(inner=1), vars, lambda thing: setattr(thing.value, "inner", 2)),
        (WatchedDict(), lambda value: value.get("a"), lambda thing: thing.value.update(a=None)),
        (WatchedDict(), dict, lambda thing: thing.value.update(a=1)),
    ],
)
def test_a_change_is_seen_however_it_is_made(value, read, change):
    thing = Thing(value=value, other=0)
    with noting() as reads:
        read(thing.value)
    thing.other = 1
    assert not reads.have_changed
    change(thing)
    assert reads.have_changed


def test_an_outcome_stands_for_what_it_reads():
    thing = Thing(seconds=0.0)
    with noting() as reads:
        by_outcome(lambda: int(thing.seconds))()
    thing.seconds = 0.9
    assert not reads.have_changed
    thing.seconds = 1.0
    assert reads.have_changed


def test_state_whose_changes_could_not_be_seen_is_refused():
    class Plain:
        pass

    with pytest.raises(TypeError, match="make it Watched"):
        Thing(value=Plain())
