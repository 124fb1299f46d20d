"""An open menu. A long one stands in columns, and scrolls only if the window cannot hold them."""

import math
import string
from collections.abc import Sequence
from functools import partial

from .. import theme
from ..canvas import Box
from ..spot import Spot
from ..state import Menu, MenuItem
from ..ui import Ui
from .frame import MARGIN, beside, framed

_ROW, _PAD, _MARK, _TEXT = 24, 5, 24, 13
_MOST_ROWS, _WIDEST = 14, 440


def draw(ui: Ui, menu: Menu) -> None:
    canvas, items = ui.canvas, menu.items()
    columns = max(1, math.ceil(len(items) / _MOST_ROWS))
    rows = max(1, math.ceil(len(items) / columns))
    widest = max((canvas.width(item.label, _TEXT) for item in items), default=120)
    width = min(_WIDEST, max(widest + _MARK + 14, (menu.anchor.w - 2 * _PAD) / columns))
    shown = min(columns, int((canvas.box.w - 2 * (MARGIN + _PAD)) // width))
    size = shown * width + 2 * _PAD, (rows + (shown < columns)) * _ROW + 2 * _PAD
    box = framed(ui, beside(ui, menu.anchor, *size)).inset(_PAD)
    ui.spots[-1].wheel = lambda clicks: menu.scroll.move(-clicks, 0, columns - shown)
    first = rows * menu.scroll.follow(menu.cursor // rows, shown, columns) if shown < columns else 0
    last = min(len(items), first + shown * rows)
    for number in range(first, last):
        column, row = divmod(number - first, rows)
        place = Box(box.x + column * width, box.y + row * _ROW, width, _ROW)
        _item(ui, place, menu, items[number], number == menu.cursor)
    if not items or shown < columns:
        text = (
            f"{first + 1} to {last} of {len(items)}. The wheel shows more." if items else "Nothing to choose"
        )
        canvas.text(text, (box.x + 8, box.bottom - _ROW / 2), 12, theme.QUIET)
    _take_keys(ui, menu, items, rows)


def _item(ui: Ui, box: Box, menu: Menu, item: MenuItem, has_cursor: bool) -> None:
    name, y = item.target or f"{menu.name}={item.label}", box.centre[1]
    if has_cursor or ui.is_hovered(name):
        ui.canvas.rounded(
            box, theme.mixed(theme.BUTTON, theme.NEIGHBOUR, 0.4 if ui.is_hovered(name) else 0.15)
        )
    if item.is_present:
        ui.canvas.dot((box.x + _MARK / 2, y), 3.5, theme.SELECTED)
    ink = theme.SELECTED if item.is_present else theme.TEXT
    ui.canvas.text(item.label, (box.x + _MARK, y), _TEXT, ink, room=box.w - _MARK - 6)
    ui.spots.append(
        Spot(name, box, item.help, lambda _: _choose(ui, item), target=item.target, is_stop=False)
    )


def _choose(ui: Ui, item: MenuItem) -> None:
    ui.state.close_popup()
    item.take()


def _take_keys(ui: Ui, menu: Menu, items: Sequence[MenuItem], rows: int) -> None:
    """A letter goes to the next line that starts with it."""

    def go(by: int) -> None:
        menu.cursor = max(0, min(len(items) - 1, menu.cursor + by))

    def find(letter: str) -> None:
        onward = ((menu.cursor + by) % len(items) for by in range(1, len(items) + 1))
        menu.cursor = next((at for at in onward if items[at].label.lower().startswith(letter)), menu.cursor)

    ways = {"up": -1, "down": 1, "left": -rows, "right": rows, "home": -len(items), "end": len(items)}
    ways |= {"page up": -rows, "page down": rows}
    ui.sheet_keys |= {key: partial(go, by) for key, by in ways.items()}
    for letter in string.ascii_lowercase + string.digits:
        ui.sheet_keys[letter] = ui.sheet_keys[f"shift+{letter}"] = partial(find, letter)
    # A mistyped letter is rubbed out by habit, which would take the selected scale out of play.
    ui.sheet_keys["backspace"] = ui.sheet_keys["delete"] = partial(go, 0)
    ui.sheet_keys["escape"] = ui.sheet_keys["return"] = ui.state.close_popup
    if menu.cursor < len(items):
        ui.sheet_keys["return"] = partial(_choose, ui, items[menu.cursor])
