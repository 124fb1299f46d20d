"""The frame of whatever is open in place of the bell."""

from collections.abc import Callable
from functools import partial

from .. import heard, widgets
from ..canvas import Box
from ..sheets import (
    choices,
    controllers,
    help,
    presets,
    question,
    routing,
    set_list,
    settings,
    setup,
    stands,
    takes,
)
from ..ui import Ui

SHEETS: dict[str, tuple[str, Callable[[Ui, Box], None]]] = {
    "sound": ("Sound", partial(settings.draw, sheet="sound")),
    "chain": ("Chain and time", partial(settings.draw, sheet="chain")),
    "search": ("Find a scale", choices.scales),
    "sequences": ("First symbol rule", choices.sequences),
    "setup": ("Set-up", setup.draw),
    "routing": ("Voices on MIDI out", routing.draw),
    "presets": ("Presets", presets.draw),
    "earlier": ("Earlier versions", presets.earlier_versions),
    "set_list": ("Set list", set_list.draw),
    "set_lists": ("Open a set list", set_list.lists_to_open),
    "add": ("Add a preset", set_list.presets_to_add),
    "import": ("Import a set list", set_list.files_to_import),
    "controllers": ("Controllers", controllers.picture),
    "learnt": ("Controllers", controllers.learnt),
    "stands": ("Music stands", stands.draw),
    "takes": ("Takes", takes.draw),
    "help": ("Help", help.words),
    "keys": ("Help", help.keys),
}


def shows(ui: Ui) -> object:
    look, library, rig, status = ui.look, ui.library, ui.snapshot.rig, ui.status
    typing = [dict(vars(field)) for field in (look.search, look.question and look.question.field) if field]
    return (
        (typing, look.question, look.question and look.question.problem, look.cursor, dict(look.scrolls)),
        (look.part, look.surface, look.written_for),
        (library.files, library.draft, library.devices, library.set_files),
        (
            rig.lamps if look.sheet in ("setup", "stands") else None,
            rig.inputs,
            rig.outputs,
            rig.surfaces,
            rig.learnt,
        ),
        (rig.sequences, rig.holders, rig.stands_address, rig.recorded_seconds is None),
        (ui.snapshot.file, status.entry, status.is_on_list, status.set_list_file, status.take),
        heard.shows(ui) if look.sheet == "setup" else None,
        dict(ui.console.values),
    )


def draw(ui: Ui, box: Box) -> None:
    look, inner = ui.look, box.inset(20, 14)
    ui.sheet_keys, ui.typing, ui.sheet_spots = {}, None, ui.spots
    if look.question:
        question.draw(ui, inner, look.question)
        return
    title, draw_body = SHEETS[look.sheet or ""]
    ui.canvas.text(title, (inner.x, inner.y + 13), 18, bold=True)
    draw_body(ui, Box(inner.x, inner.y + 40, inner.w, inner.h - 40))
    close = ui.sheet_keys.get("escape", partial(look.open, None))
    widgets.button(ui, Box(inner.right - 64, inner.y, 64, 26), "Close", "close", close, "Esc")
