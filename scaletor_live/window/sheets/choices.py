"""Lists that are narrowed by typing, and that close when one line is chosen."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ...errors import UserError
from ...theory.catalogue import aliases, name_of, search
from ...theory.keys import read_key
from ...theory.tonality import Tonality
from .. import theme
from ..canvas import Box
from ..ui import Ui
from .parts import cell, rows, text_field

_MOST_FOUND = 200


class Choice(NamedTuple):
    label: str
    detail: str
    take: Callable[[], None]
    target: str | None = None  # for MIDI learn


def draw_choices(
    ui: Ui,
    box: Box,
    prompt: str,
    choices: list[Choice],
    nothing: str = "Nothing matches.",
    back: str | None = None,
) -> None:
    text_field(ui, search_box(box), ui.look.search, prompt)
    if not choices:
        ui.canvas.text(nothing, (box.x + 10, box.y + 12), 13.5, theme.QUIET, room=box.w - 20)

    def draw(number: int, row: Box) -> None:
        ui.spots[-1].target = choices[number].target
        cell(ui, row, 10, 330, choices[number].label)
        cell(ui, row, 350, row.w, choices[number].detail, theme.QUIET)

    def choose(number: int) -> None:
        ui.look.open(back)
        choices[number].take()

    rows(ui, box, len(choices), draw, choose, enters_on_click=True)
    ui.sheet_keys["escape"] = partial(ui.look.open, back)


def search_box(body: Box) -> Box:
    """Beside the sheet's title."""
    return Box(body.x + 220, body.y - 40, 480, 26)


def is_wanted(ui: Ui, label: str) -> bool:
    return ui.look.search.text.strip().casefold() in label.casefold()


def scales(ui: Ui, box: Box) -> None:
    reason = ""
    try:
        read_key(ui.look.search.text, ui.console.divisions)
    except UserError as error:
        reason = str(error)
    draw_choices(ui, box, "A name such as D dorian or Bbm, or steps such as 2 1 2 2", _scales(ui), reason)


def sequences(ui: Ui, box: Box) -> None:
    choices = [
        Choice(name, "", partial(ui.do, "first_symbol_rule", name), f"first_symbol_rule={name}")
        for name in ui.snapshot.rig.sequences
        if is_wanted(ui, name)
    ]
    draw_choices(ui, box, "Choose a sequence, or drop a text file on the window", choices)


def _scales(ui: Ui) -> list[Choice]:
    typed, selected = ui.look.search.text, ui.status.tonality.scale
    found = search(typed, selected.divisions, _MOST_FOUND) if typed.strip() else selected.modes
    keys = []
    with suppress(UserError):
        tonic, scale = read_key(typed, selected.divisions)
        keys = [Tonality(tonic, scale)] if tonic else []
    return [
        Choice(key.title, str(key.scale), partial(ui.do, "selected", key), f"selected={key}") for key in keys
    ] + [
        Choice(
            name_of(s), "  ·  ".join([str(s), *aliases(s)]), partial(ui.do, "selected", s), f"selected={s}"
        )
        for s in found
    ]
