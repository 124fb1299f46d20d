"""Menus, typed numbers and questions, which stand over the screen."""

from functools import partial

import pygame
import pytest

from scaletor_live.session.rig_state import RigState
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.window import widgets
from scaletor_live.window.app import App
from scaletor_live.window.canvas import Box
from scaletor_live.window.panels import field
from scaletor_live.window.state import MenuItem
from tests.support import begun, do, play, read
from tests.window.player import Player


@pytest.fixture
def player():
    return Player(size=(800, 450))


def pixels(player):
    return pygame.surfarray.array2d(player.ui.canvas.surface)


def marked(player):
    return [item.label for item in player.state.popup.items() if item.is_present]


def test_a_choice_sends_nothing_until_one_is_chosen(player):
    do(player.session, "advance.rule=stay")
    player.see()
    player.click("advance.rule")
    player.press("down", "down")
    assert (read(player.session, "advance.rule"), marked(player)) == ("stay", ["stay"])
    player.press("return")
    assert (read(player.session, "advance.rule"), player.state.popup) == ("random", None)
    player.click("advance.rule", "advance.rule=mode", "advance.rule")
    player.press("n", "escape")
    assert (read(player.session, "advance.rule"), player.state.popup) == ("mode", None)


def test_the_mark_follows_the_music_in_any_spelling(player):
    player.click("tonic")
    do(player.session, "tonic=A#")
    player.see()
    assert marked(player) == ["B♭"]


def test_a_click_elsewhere_closes_a_menu_and_presses_nothing(player):
    player.click("advance.rule", "magnetic")
    assert (player.state.popup, read(player.session, "magnetic")) == (None, False)


@pytest.mark.parametrize("count", [0, 3, 40, 900])
@pytest.mark.parametrize("corner", [(0, 0), (1400, 790)])
def test_a_menu_of_any_length_stays_in_the_window(player, count, corner):
    taken = []
    items = [MenuItem(f"Item {number}", partial(taken.append, number)) for number in range(count)]
    widgets.open_menu(player.ui, Box(*corner, 40, 20), "list", items)
    player.see()
    player.press("end")
    window = pygame.FRect(player.ui.canvas.box)
    assert all(window.contains(spot.box) for spot in player.ui.sheet_spots)
    player.click(f"list=Item {count - 1}") if count else player.press("return")
    assert (taken, player.state.popup) == ([count - 1] * bool(count), None)


@pytest.mark.parametrize(
    ("name", "typed", "value"), [("tempo", "124", 124), ("beta", "−12.5", -12.5), ("arp.level", " .25", 0.25)]
)
def test_a_number_is_typed(player, name, typed, value):
    player.click(name)
    player.answer(typed)
    assert (read(player.session, name), player.state.popup) == (value, None)


@pytest.mark.parametrize("typed", ["999", "fast", "nan", "1,5"])
def test_a_bad_number_is_explained_and_can_be_typed_again(player, typed):
    before = read(player.session, "tempo")
    player.double_click("tempo")
    player.answer(typed)
    assert "not allowed" in player.state.popup.problem and read(player.session, "tempo") == before
    player.answer("77")
    assert read(player.session, "tempo") == 77


def test_an_empty_number_and_a_double_click_on_a_fader_give_the_default(player):
    do(player.session, "tempo=50", "beta=1")
    player.click("tempo")
    player.press("backspace", "return")
    player.double_click("beta")
    assert (read(player.session, "tempo", "beta"), player.state.popup) == ([96, 5], None)


@pytest.mark.parametrize(("slip", "is_click"), [(1, True), (30, False)])
def test_a_drag_is_no_click_and_a_slip_is_no_drag(player, slip, is_click):
    (x, y), before = player.box("tempo").centre, read(player.session, "tempo")
    player.mouse.press((x, y), 0)
    player.mouse.move((x, y - slip), False)
    player.mouse.release()
    assert bool(player.state.popup) == (read(player.session, "tempo") == before) == is_click


def test_space_stops_the_band_after_a_stray_click_on_a_fader(player):
    player.click("beta")
    player.press("space")
    assert (read(player.session, "playing"), player.state.popup) == (False, None)


def test_the_real_window_takes_the_first_digit_after_the_click(player, monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    session, place = begun(), player.ui.canvas.pixels(player.box("tempo")).center
    pygame.display.init()
    try:
        app = App(pygame.Window(size=(800, 450)), take_snapshot(session, RigState(), 0), session.do)
        app.show()
        for kind in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            app.handle(pygame.Event(kind, button=pygame.BUTTON_LEFT, pos=place))
        for digit in "124":
            app.handle(pygame.Event(pygame.KEYDOWN, key=ord(digit), mod=0, unicode=digit))
            app.handle(pygame.Event(pygame.TEXTINPUT, text=digit))
        app.handle(pygame.Event(pygame.KEYDOWN, key=pygame.K_RETURN, mod=0, unicode=""))
    finally:
        pygame.display.quit()
    assert read(session, "tempo") == 124


def test_a_sheet_gets_its_keys_back(player):
    player.press("/")
    player.click("tempo")
    player.answer("70")
    player.answer("lydian")
    assert (read(player.session, "tempo"), player.session.instrument.tonality.scale.steps[:3]) == (
        70,
        (2, 2, 2),
    )


def test_a_question_leaves_the_bell_in_view_and_the_console_in_play(player):
    player.press("ctrl+shift+s")
    player.click("magnetic")
    assert player.state.question and field in player.screen._drawn and read(player.session, "magnetic")


@pytest.mark.parametrize("opens", ["tempo", "advance.rule", "save"])
def test_an_overlay_leaves_no_trace_and_costs_nothing_at_rest(opens):
    player, other = Player(size=(800, 450)), Player(size=(800, 450))
    player.click(opens)
    assert (pixels(player) != pixels(other)).any() and not player.screen.draw()
    for each in (player, other):
        play(each.session, 1)
        each.see()
    player.press("escape")
    for panel, box in player.screen._boxes.items():
        rect = player.ui.canvas.pixels(box.inset(2))
        inside = slice(rect.left, rect.right), slice(rect.top, rect.bottom)
        assert (pixels(player)[inside] == pixels(other)[inside]).all(), panel
