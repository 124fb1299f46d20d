"""The computer's keys. No single one quits."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from scaletor_engine import Scale

from ..controls.control import Control
from ..controls.declared.field import DELETE_SELECTED, FREEZE_SELECTED, MAGNETIC
from ..controls.declared.form import COUNT_IN, COUNT_OFF, END
from ..controls.declared.presets import NEXT_PRESET, PREVIOUS_PRESET, REDO, UNDO
from ..controls.declared.rig import LEARN, QUIT, RECORDING
from ..controls.declared.scale import (
    ADVANCE_RULE,
    ANCHOR,
    NEXT_MODE,
    NEXT_SCALE,
    PREVIOUS_MODE,
    PREVIOUS_SCALE,
)
from ..controls.declared.sound import PANIC
from ..controls.declared.time import PLAYING, TAP
from ..music.fields.field_state import unpack
from ..music.fields.on_scales import candidates
from ..music.rhythm.controls import DELETE_RHYTHM, FREEZE_RHYTHM, NEXT_RHYTHM, PREVIOUS_RHYTHM, TURN_RHYTHM
from ..music.voices.arp import ARP_RATE
from . import saving, study, tour
from .sheets.presets import PresetsSheet
from .state import AnySheet
from .ui import Ui

_PACES = (1.0, 2.0, 4.0)
_MOST_DIGITS = 9


class Shortcut(NamedTuple):
    """`names` are pygame's, or the character typed. One with no label is listed with the one before."""

    names: tuple[str, ...]
    label: str
    help: str
    press: Callable[[Ui], None]


def shortcuts(ui: Ui) -> list[Shortcut]:
    tabs = ui.tabs[:_MOST_DIGITS]
    label, help = f"Ctrl+1 to {len(tabs)}", f"From {tabs[0].title} to {tabs[-1].title}"
    to_tabs = (
        Shortcut((f"ctrl+{number}",), label * (number == 1), help, partial(_toggle, sheet))
        for number, sheet in enumerate(tabs, 1)
    )
    return [*_FOR_PLAYING, *to_tabs, *_GENERAL]


def _toggle(sheet: AnySheet, _: Ui) -> None:
    sheet.toggle()


def press(ui: Ui, name: str, typed: str) -> None:
    """`name` starts with `ctrl+` if Ctrl or Command is down, and then with `shift+` if Shift is."""
    name = "return" if name == "enter" else name
    if _is_for_the_sheet(ui, name) or (ui.typing and name != "escape" and not name.startswith("ctrl+")):
        return
    listed, is_command = shortcuts(ui), name.startswith("ctrl+")
    for wanted in (name,) if is_command else (typed, name.removeprefix("shift+")):
        if shortcut := next((each for each in listed if wanted in each.names), None):
            if ui.state.sheet:
                ui.state.sheet.leave_text()
            shortcut.press(ui)
            return


def type_text(ui: Ui, text: str) -> None:
    if ui.typing:
        ui.typing.insert(text)
        _typed(ui)


def _typed(ui: Ui) -> None:
    ui.state.focus = ""
    if ui.state.sheet and ui.typing:
        ui.state.sheet.typed_in(ui.typing)


def _is_for_the_sheet(ui: Ui, name: str) -> bool:
    """Tab goes through the sheet's buttons; Enter presses one, and the side arrows turn a value."""
    stops = [spot for spot in ui.sheet_spots if spot.is_stop and (spot.click or spot.wheel)]
    focus = next((spot for spot in stops if spot.name == ui.state.focus), None)
    before = ui.typing and ui.typing.text
    if name in ("tab", "shift+tab") and stops:
        way = 1 if name == "tab" else -1
        ui.state.focus = stops[(stops.index(focus) + way) % len(stops) if focus else min(0, way)].name
    elif focus and focus.click and name in ("return", "space"):
        focus.click(focus.box.centre)
    elif focus and focus.wheel and name in ("left", "right"):
        focus.wheel(1 if name == "right" else -1)
    elif ui.typing and ui.typing.press(name):
        if ui.typing.text != before:
            _typed(ui)
    elif name in ui.sheet_keys:
        ui.sheet_keys[name]()
    else:
        return False
    return True


def _by_length(ui: Ui, way: int) -> None:
    """The On scale nearest the selected one, among those with more notes or with fewer."""
    selected = ui.field.selected or Scale(ui.field.divisions, 0)
    on = candidates(unpack(ui.field.state.on or b"", selected.divisions), selected)
    on = on[way * (np.bitwise_count(on).astype(int) + 1 - selected.length) > 0]
    if len(on):
        ui.field.select(Scale(selected.divisions, int(on[np.argmin(np.bitwise_count(on ^ selected.index))])))


def _either(of_scales: Control[None], of_rhythms: Control[None]) -> Callable[[Ui], None]:
    return lambda ui: ui.do(of_rhythms if ui.state.rhythms else of_scales)


def _turn_back(ui: Ui) -> None:
    if not ui.state.rhythms:
        ui.do(PREVIOUS_MODE)
    elif gaps := ui.status.groove.gaps:
        ui.do(ui.field.selector, gaps[-1:] + gaps[:-1])


def _next_pace(ui: Ui) -> None:
    ui.do(ARP_RATE, next((pace for pace in _PACES if pace > ui[ARP_RATE]), _PACES[0]))


def _back_out(ui: Ui) -> None:
    state = ui.state
    if ui.rig.learning:
        ui.do(LEARN)
    elif state.choosing:
        state.choosing = None
    elif state.question:
        state.ask(None)
    elif state.sheet:
        state.sheet.close()
    elif state.stage:
        state.stage = False
    elif state.tour is not None:
        tour.end(ui)


_FOR_PLAYING = (
    Shortcut(("g",), "G", "Scales or rhythms", lambda ui: setattr(ui.state, "rhythms", not ui.state.rhythms)),
    Shortcut(("left",), "← →", "The previous or the next On scale", _either(PREVIOUS_SCALE, PREVIOUS_RHYTHM)),
    Shortcut(("right",), "", "", _either(NEXT_SCALE, NEXT_RHYTHM)),
    Shortcut(("up",), "↑ ↓", "An On scale with more notes, or fewer", lambda ui: _by_length(ui, 1)),
    Shortcut(("down",), "", "", lambda ui: _by_length(ui, -1)),
    Shortcut(("[",), "[  ]", "The previous or the next mode", _turn_back),
    Shortcut(("]",), "", "", _either(NEXT_MODE, TURN_RHYTHM)),
    Shortcut(("f",), "F", "Freeze the selected scale", _either(FREEZE_SELECTED, FREEZE_RHYTHM)),
    Shortcut(
        ("delete", "backspace"), "Delete", "Take it out of play", _either(DELETE_SELECTED, DELETE_RHYTHM)
    ),
    Shortcut(("u",), "U", "Hear the scale, up and down", study.play_scale),
    Shortcut(("*",), "*", "Mark the scale as a favourite", study.toggle_favourite),
    Shortcut(("m",), "M", "Magnetic, on or off", lambda ui: ui.cycle(ui.field.own(MAGNETIC))),
    Shortcut(("a",), "A", "Modes keep the tonic, or the notes", lambda ui: ui.cycle(ANCHOR)),
    Shortcut(("r",), "R", "The advance rule", lambda ui: ui.cycle(ADVANCE_RULE)),
    Shortcut(("+", "="), "+  −", "Arp plays faster or slower", lambda ui: ui.nudge(ARP_RATE, 1)),
    Shortcut(("-",), "", "", lambda ui: ui.nudge(ARP_RATE, -1)),
    Shortcut(("h",), "H", "Arp plays slow, medium or fast", _next_pace),
    Shortcut(("space",), "Space", "Play or stop", lambda ui: ui.cycle(PLAYING)),
    Shortcut(("c",), "C", "Count in, and play", lambda ui: ui.do(COUNT_OFF, ui[COUNT_IN] or None)),
    Shortcut(("e",), "E", "End the piece; twice, at the next bar", lambda ui: ui.do(END)),
    Shortcut(("t",), "T", "Tap the tempo", lambda ui: ui.do(TAP)),
    Shortcut(("/",), "/", "Find a scale or a rhythm", lambda ui: ui.sheets[ui.field.search_sheet].open()),
    Shortcut(("p",), "P", "Presets", lambda ui: ui.sheet(PresetsSheet).toggle()),
    Shortcut(
        ("page up",), "Page Up, Down", "The previous or the next preset", lambda ui: ui.do(PREVIOUS_PRESET)
    ),
    Shortcut(("page down",), "", "", lambda ui: ui.do(NEXT_PRESET)),
    Shortcut(
        ("l",),
        "L",
        "The columns or the lattice",
        lambda ui: setattr(ui.state, "lattice", not ui.state.lattice),
    ),
    Shortcut(("s", "f11"), "S", "The stage view", lambda ui: setattr(ui.state, "stage", not ui.state.stage)),
    Shortcut(("i",), "I", "Its figures", lambda ui: setattr(ui.state, "figures", not ui.state.figures)),
    Shortcut(
        ("ctrl+p",),
        "Ctrl+P",
        "The projector",
        lambda ui: setattr(ui.state, "projector", not ui.state.projector),
    ),
    Shortcut(("ctrl+r",), "Ctrl+R", "Record", lambda ui: ui.cycle(RECORDING)),
)
_GENERAL = (
    Shortcut(("return",), "Tab, Enter", "Go through a sheet's buttons, and press one", tour.go_on),
    Shortcut(("?",), "?", "Help", lambda ui: ui.sheets["help"].toggle()),
    Shortcut(("escape",), "Esc", "Close what is open", _back_out),
    Shortcut(("ctrl+n",), "Ctrl+N", "A new piece", saving.offer_new),
    Shortcut(("ctrl+s",), "Ctrl+S", "Save; with Shift, Save as", saving.save),
    Shortcut(("ctrl+shift+s",), "", "", saving.save_as),
    Shortcut(("ctrl+z",), "Ctrl+Z, Ctrl+Y", "Undo and redo", lambda ui: ui.do(UNDO)),
    Shortcut(("ctrl+y", "ctrl+shift+z"), "", "", lambda ui: ui.do(REDO)),
    Shortcut(("ctrl+.",), "Ctrl+.", "Panic", lambda ui: ui.do(PANIC)),
    Shortcut(("ctrl+q",), "Ctrl+Q", "Quit", lambda ui: ui.do(QUIT)),
)
