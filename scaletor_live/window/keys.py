"""The computer's keys. No single one quits."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from scaletor_engine import Scale

from ..music.field_state import unpack
from ..music.on_scales import candidates
from . import saving, tour
from .sheets import setup
from .ui import Ui

_PACES = (1.0, 2.0, 4.0)
PAGES = {
    "setup": ("Set-up", "Sound, keyboard, MIDI, clock and OSC."),
    "presets": ("Presets", "Recall, save and tidy presets."),
    "set_list": ("Set list", "Put presets in order for a performance."),
    "controllers": ("Controllers", "What each knob and pad does."),
    "stands": ("Stands", "Show the band the scale on their phones."),
    "takes": ("Takes", "Play, loop and export what you have recorded."),
}


class Key(NamedTuple):
    """`names` are pygame's, or the character typed. A key with no label is listed with the one before."""

    names: tuple[str, ...]
    label: str
    help: str
    press: Callable[[Ui], None]


def press(ui: Ui, name: str, typed: str) -> None:
    """`name` starts with `ctrl+` if Ctrl or Command is down, and then with `shift+` if Shift is."""
    name = "return" if name == "enter" else name
    if _is_for_the_sheet(ui, name) or (ui.typing and name != "escape" and not name.startswith("ctrl+")):
        return
    key = next((key for key in KEYS if typed in key.names and not name.startswith("ctrl+")), None)
    name = name if name.startswith("ctrl+") else name.removeprefix("shift+")
    if key := key or next((key for key in KEYS if name in key.names), None):
        key.press(ui)


def type_text(ui: Ui, text: str) -> None:
    if ui.typing:
        ui.typing.insert(text)
        _typed(ui)


def open_page(ui: Ui, sheet: str) -> None:
    ui.look.toggle(sheet)
    if ui.look.sheet == "setup":
        setup.show(ui, ui.look.part)
    elif ui.look.sheet == "presets":
        ui.look.cursor = sorted(ui.status.slots).index(ui.status.slot) if ui.status.slot else 0


def _typed(ui: Ui) -> None:
    ui.look.focus = ""
    if ui.typing is ui.look.search:
        ui.look.cursor = 0


def _is_for_the_sheet(ui: Ui, name: str) -> bool:
    """Tab goes through the sheet's buttons; Enter presses one, and the side arrows turn a value."""
    stops = [spot for spot in ui.sheet_spots if spot.is_stop and (spot.click or spot.wheel)]
    focus = next((spot for spot in stops if spot.name == ui.look.focus), None)
    before = ui.typing and ui.typing.text
    if name in ("tab", "shift+tab") and stops:
        way = 1 if name == "tab" else -1
        ui.look.focus = stops[(stops.index(focus) + way) % len(stops) if focus else min(0, way)].name
    elif focus and focus.click and name in ("return", "space"):
        focus.click(focus.box.centre)
    elif focus and focus.wheel and name in ("left", "right"):
        focus.wheel(1 if name == "right" else -1)
    elif ui.typing and ui.typing.press(name):
        if ui.typing.text != before:
            _typed(ui)
    elif name in ui.sheet_keys and not (name == "escape" and ui.look.choosing):
        ui.sheet_keys[name]()
    else:
        return False
    return True


def _by_length(ui: Ui, way: int) -> None:
    """The On scale nearest the selected one, among those with more notes or with fewer."""
    selected = ui.status.tonality.scale
    on = candidates(unpack(ui.snapshot.field.on or b"", selected.divisions), selected)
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
    elif look.choosing:
        look.choosing = None
    elif look.question:
        look.ask(None)
    elif look.sheet:
        look.open(None)
    elif look.stage:
        look.stage = False
    elif look.tour is not None:
        tour.end(ui)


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
    Key(("p",), "P", "Presets", partial(open_page, sheet="presets")),
    Key(
        ("page up",), "Page Up, Down", "The previous or the next preset", lambda ui: ui.do("previous_preset")
    ),
    Key(("page down",), "", "", lambda ui: ui.do("next_preset")),
    Key(("l",), "L", "The bell or the lattice", lambda ui: setattr(ui.look, "lattice", not ui.look.lattice)),
    Key(("s", "f11"), "S", "The stage view", lambda ui: setattr(ui.look, "stage", not ui.look.stage)),
    Key(
        ("ctrl+p",),
        "Ctrl+P",
        "The projector",
        lambda ui: setattr(ui.look, "projector", not ui.look.projector),
    ),
    Key(("ctrl+r",), "Ctrl+R", "Record", lambda ui: ui.cycle("recording")),
    *(
        Key(
            (f"ctrl+{number}",),
            "Ctrl+1 to 6" * (number == 1),
            "From Set-up to Takes",
            partial(open_page, sheet=sheet),
        )
        for number, sheet in enumerate(PAGES, 1)
    ),
    Key(("return",), "Tab, Enter", "Go through a sheet's buttons, and press one", tour.go_on),
    Key(("?",), "?", "Help", lambda ui: ui.look.toggle("help")),
    Key(("escape",), "Esc", "Close what is open", _back_out),
    Key(("ctrl+s",), "Ctrl+S", "Save; with Shift, Save as", saving.save),
    Key(("ctrl+shift+s",), "", "", saving.save_as),
    Key(("ctrl+z",), "Ctrl+Z, Ctrl+Y", "Undo and redo", lambda ui: ui.do("undo")),
    Key(("ctrl+y", "ctrl+shift+z"), "", "", lambda ui: ui.do("redo")),
    Key(("ctrl+.",), "Ctrl+.", "Panic", lambda ui: ui.do("panic")),
    Key(("ctrl+q",), "Ctrl+Q", "Quit", lambda ui: ui.do("quit")),
)
