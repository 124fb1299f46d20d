"""The computer's keys. No single one quits."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from scaletor_engine import Scale

from ..music.field_state import unpack
from .choices import LISTS, choose
from .ui import Ui

_PACES = (1.0, 2.0, 4.0)
_LONGEST_TYPED = 80


class Key(NamedTuple):
    """`names` are pygame's, or the character typed. A key with no label is listed with the one before."""

    names: tuple[str, ...]
    label: str
    help: str
    press: Callable[[Ui], None]


def press(ui: Ui, name: str, typed: str) -> None:
    """`name` starts with `ctrl+` if Ctrl or Command is down."""
    look = ui.look
    if look.sheet in LISTS and not name.startswith("ctrl+") and name != "escape":
        _edit(ui, name, typed)
        return
    key = next((key for key in KEYS if typed in key.names and not name.startswith("ctrl+")), None)
    if key := key or next((key for key in KEYS if name in key.names), None):
        key.press(ui)


def _edit(ui: Ui, name: str, typed: str) -> None:
    look = ui.look
    if name in ("return", "enter"):
        for choice in LISTS[look.sheet or ""].choices(ui)[look.cursor :][:1]:
            choose(ui, choice)
    elif name in ("up", "down"):
        look.cursor = max(0, look.cursor + (1 if name == "down" else -1))
    elif name == "backspace":
        look.typed, look.cursor = look.typed[:-1], 0
    elif typed and typed.isprintable():
        look.typed, look.cursor = (look.typed + typed)[:_LONGEST_TYPED], 0


def _by_length(ui: Ui, way: int) -> None:
    """The On scale nearest the selected one, among those with more notes or with fewer."""
    selected = ui.status.tonality.scale
    on = np.flatnonzero(unpack(ui.snapshot.field.on or b"", selected.divisions))
    on = on[way * (np.bitwise_count(on).astype(int) + 1 - selected.length) > 0]
    if len(on):
        ui.do(
            "selected", Scale(selected.divisions, int(on[np.argmin(np.bitwise_count(on ^ selected.index))]))
        )


def _next_pace(ui: Ui) -> None:
    ui.do("arp.rate", next((pace for pace in _PACES if pace > ui["arp.rate"]), _PACES[0]))


def _back_out(ui: Ui) -> None:
    look = ui.look
    if ui.snapshot.rig.learning:
        ui.do("learn")
    elif look.choosing or look.sheet:
        look.choosing, look.sheet = False, None
    else:
        look.stage = False


KEYS = (
    Key(("left",), "← →", "The previous or the next On scale", lambda ui: ui.do("previous_scale")),
    Key(("right",), "", "", lambda ui: ui.do("next_scale")),
    Key(("up",), "↑ ↓", "An On scale with more notes, or fewer", lambda ui: _by_length(ui, 1)),
    Key(("down",), "", "", lambda ui: _by_length(ui, -1)),
    Key(("[",), "[  ]", "The previous or the next mode", lambda ui: ui.do("previous_mode")),
    Key(("]",), "", "", lambda ui: ui.do("next_mode")),
    Key(("f",), "F", "Freeze the selected scale", lambda ui: ui.do("freeze_selected")),
    Key(("delete", "backspace"), "Delete", "Take it out of play", lambda ui: ui.do("delete_selected")),
    Key(("m",), "M", "The magnetic field", lambda ui: ui.cycle("magnetic")),
    Key(("a",), "A", "The anchor", lambda ui: ui.cycle("anchor")),
    Key(("r",), "R", "The advance rule", lambda ui: ui.cycle("advance.rule")),
    Key(("+", "="), "+  −", "Arp plays faster or slower", lambda ui: ui.nudge("arp.rate", 1)),
    Key(("-",), "", "", lambda ui: ui.nudge("arp.rate", -1)),
    Key(("h",), "H", "Arp plays slow, medium or fast", _next_pace),
    Key(("space",), "Space", "Play or stop", lambda ui: ui.cycle("playing")),
    Key(("t",), "T", "Tap the tempo", lambda ui: ui.do("tap")),
    Key(("/",), "/", "Find a scale", lambda ui: ui.look.open("search")),
    Key(("p",), "P", "Presets", lambda ui: ui.look.open("presets")),
    Key(
        ("page up",), "Page Up, Down", "The previous or the next preset", lambda ui: ui.do("previous_preset")
    ),
    Key(("page down",), "", "", lambda ui: ui.do("next_preset")),
    Key(("l",), "L", "The bell or the lattice", lambda ui: setattr(ui.look, "lattice", not ui.look.lattice)),
    Key(("s", "f11"), "S", "The stage view", lambda ui: setattr(ui.look, "stage", not ui.look.stage)),
    Key(("?",), "?", "This list", lambda ui: ui.look.open("keys")),
    Key(("escape",), "Esc", "Close what is open", _back_out),
    Key(("ctrl+s",), "Ctrl+S", "Save a preset", lambda ui: ui.do("save")),
    Key(("ctrl+z",), "Ctrl+Z, Ctrl+Y", "Undo and redo", lambda ui: ui.do("undo")),
    Key(("ctrl+y", "ctrl+shift+z"), "", "", lambda ui: ui.do("redo")),
    Key(("ctrl+.",), "Ctrl+.", "Panic", lambda ui: ui.do("panic")),
    Key(("ctrl+q",), "Ctrl+Q", "Quit", lambda ui: ui.do("quit")),
)
