"""What opens over the bell: settings, lists to choose from, the keys, and the stands' address.

The console stays in reach below, so the player never has to close one in order to play.
"""

from functools import partial

from .. import theme, widgets
from ..canvas import Box
from ..choices import LISTS, choose
from ..keys import KEYS
from ..ui import Spot, Ui
from . import settings

_TITLES = {"sound": "Sound", "chain": "Chain and time", "keys": "Keys", "stands": "Music stands"}


def shows(ui: Ui) -> object:
    rig, look = ui.snapshot.rig, ui.look
    about_rig = ui.snapshot.presets, rig.sequences, rig.holders, rig.stands_address
    return (
        look.typed,
        look.cursor,
        dict(look.scrolls),
        dict(ui.console.values),
        about_rig,
        ui.status.slot,
        ui.status.entry,
    )


def draw(ui: Ui, box: Box) -> None:
    sheet, inner = ui.look.sheet or "", box.inset(20, 14)
    ui.canvas.text(_TITLES.get(sheet) or LISTS[sheet].title, (inner.x, inner.y + 13), 18, bold=True)
    widgets.button(
        ui, Box(inner.right - 64, inner.y, 64, 26), "Close", "close", lambda: ui.look.open(None), "Esc"
    )
    body = Box(inner.x, inner.y + 40, inner.w, inner.h - 40)
    if sheet in LISTS:
        _list(ui, body, sheet)
    elif own := {"keys": _keys, "stands": _stands}.get(sheet):
        own(ui, body)
    else:
        settings.draw(ui, body, sheet)


def _list(ui: Ui, box: Box, sheet: str) -> None:
    look, canvas, source = ui.look, ui.canvas, LISTS[sheet]
    entry = Box(box.x + 220, box.y - 40, 480, 26)
    canvas.rounded(entry, theme.BACKDROP)
    colour = theme.TEXT if look.typed else theme.MUTED
    typed = canvas.text(
        look.typed or source.prompt, (entry.x + 10, entry.centre[1]), 13, colour, room=entry.w - 24
    )
    canvas.fill(Box(entry.x + 9 + (typed + 2 if look.typed else -1), entry.y + 5, 1.4, 16), theme.ON)
    choices, shown = source.choices(ui), int(box.h // 27)
    look.cursor = min(look.cursor, max(0, len(choices) - 1))
    first = min(max(0, look.cursor - shown // 2), max(0, len(choices) - shown))
    ui.spots.append(
        Spot(
            "list", box, wheel=lambda clicks: setattr(look, "cursor", max(0, look.cursor - round(3 * clicks)))
        )
    )
    if not choices:
        hint = " Outside 12 divisions, give all the steps." * (
            sheet == "search" and ui.console.divisions != 12
        )
        canvas.text(f"Nothing matches.{hint} Esc closes this.", (box.x + 10, box.y + 12), 13.5, theme.QUIET)
    if len(choices) > shown:
        canvas.text(
            f"{look.cursor + 1} of {len(choices)}", (entry.right + 14, entry.centre[1]), 12, theme.QUIET
        )
    for number, choice in enumerate(choices[first : first + shown], first):
        row, name = Box(box.x, box.y + (number - first) * 27, box.w, 25), f"choice {choice.label}"
        if number == look.cursor or look.hover == name:
            canvas.rounded(row, theme.BUTTON if number == look.cursor else theme.RAISED)
        colour = theme.ON if ui.is_lit(*choice.step) else theme.TEXT
        canvas.text(choice.label, (row.x + 10, row.centre[1]), 13.5, colour, room=330)
        canvas.text(choice.detail, (row.x + 350, row.centre[1]), 12.5, theme.QUIET, room=row.w - 360)
        target = f"{choice.step.address}={choice.step.value}"
        ui.spots.append(Spot(name, row, click=partial(choose, ui, choice), target=target))


def _keys(ui: Ui, box: Box) -> None:
    lines = [(key.label, key.help) for key in KEYS if key.label]
    lines += [("Shift + drag", "Move a fader finely"), ("Double click", "Back to the default")]
    lines += [("Right click", "MIDI learn"), ("Drop a file", "A preset, or a sequence of symbols")]
    rows = -(-len(lines) // 3)
    for number, (label, help) in enumerate(lines):
        column, y = box.columns(3, 20)[number // rows], box.y + 16 + number % rows * min(36, box.h / rows)
        ui.canvas.text(label, (column.x + 124, y), 13.5, theme.ON, align=1)
        ui.canvas.text(help, (column.x + 140, y), 13.5, room=column.w - 140)


def _stands(ui: Ui, box: Box) -> None:
    address, side = ui.snapshot.rig.stands_address, min(box.h, 420)
    is_open, x = "key=" in address, box.x
    if is_open:
        ui.canvas.qr_code(Box(box.x, box.y, side, side), address)
        x += side + 30
    ui.canvas.text(
        address or "The stands are not being served.", (x, box.y + 24), 20, theme.ON, room=box.right - x
    )
    advice = "Scan the code with a phone on the same network." if is_open else "For phones, start with --lan."
    ui.canvas.text(advice, (x, box.y + 58), 14, theme.QUIET)
    widgets.switch(ui, Box(x, box.y + 86, 110, 26), "Serving" if ui["stands"] else "Off", "stands")
