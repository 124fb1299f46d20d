"""What the sheets are built from: lists, rows of buttons, fields and paragraphs."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from .. import theme, widgets
from ..canvas import Box
from ..look import Question
from ..shapes import Point
from ..text_field import TextField
from ..ui import Spot, Ui

ROW = 27
_TEXT = 13.5


class Action(NamedTuple):
    label: str
    help: str
    press: Callable[[], None] | None  # None while it does not apply
    lit: theme.Colour | None = None


def buttons(ui: Ui, box: Box, actions: Sequence[Action]) -> None:
    """From the left, each as wide as its label needs."""
    x = box.x
    for label, help, press, lit in actions:
        place = Box(x, box.y, max(58, ui.canvas.width(label, 12) + 24), 26)
        if press:
            widgets.button(ui, place, label, label.rstrip("…"), press, help, lit=lit)
        else:
            ui.canvas.rounded(place, theme.RAISED)
            ui.canvas.text(label, place.centre, 12, theme.MUTED, align=0.5)
        x = place.right + 6


def rows(
    ui: Ui,
    box: Box,
    count: int,
    draw: Callable[[int, Box], None],
    enter: Callable[[int], None] | None = None,
    *,
    enters_on_click: bool = False,
    move: Callable[[int, int], None] | None = None,
) -> None:
    """The sheet's list. The arrow keys move its cursor and, with `move`, a drag or Ctrl moves the row too."""
    look, shown = ui.look, max(1, int(box.h // ROW))
    last, look.cursor = max(0, count - shown), min(max(0, look.cursor), max(0, count - 1))
    first = min(last, look.scrolls.get("rows", 0))
    if look.scrolls.get("cursor seen") != look.cursor:
        first = min(look.cursor, max(first, look.cursor - shown + 1))
    look.scrolls |= {"rows": first, "cursor seen": look.cursor}

    def go(to: int, carries: bool = False) -> None:
        to = min(count - 1, max(0, to))
        if carries and move and to != look.cursor:
            move(look.cursor, to)
        look.cursor, look.focus = to, ""

    def click(number: int, _: Point) -> None:
        go(number)
        if enter and enters_on_click:
            enter(number)

    def carry(point: Point) -> None:
        go(look.scrolls["rows"] + min(shown, max(-1, int((point[1] - box.y) // ROW))), carries=True)

    for name, way in (("up", -1), ("down", 1)):
        ui.sheet_keys[name] = partial(lambda way: go(look.cursor + way), way)
        ui.sheet_keys[f"ctrl+{name}"] = partial(lambda way: go(look.cursor + way, carries=True), way)
    if enter and count:
        ui.sheet_keys["return"] = lambda: enter(min(look.cursor, count - 1))
    ui.spots.append(
        Spot("rows", box, wheel=lambda clicks: ui.scroll("rows", -3 * clicks, 0, last), is_stop=False)
    )
    for number in range(first, min(count, first + shown)):
        row, name = Box(box.x, box.y + (number - first) * ROW, box.w - 10, ROW - 2), f"row {number}"
        if number == look.cursor or look.hover == name:
            ui.canvas.rounded(row, theme.BUTTON if number == look.cursor else theme.RAISED)
        ui.spots.append(Spot(name, row, click=partial(click, number), carry=move and carry, is_stop=False))
        draw(number, row)
    if last:
        height = max(24, box.h * shown / count)
        ui.canvas.rounded(
            Box(box.right - 4, box.y + (box.h - height) * first / last, 4, height), theme.MUTED, 2
        )


def cell(ui: Ui, row: Box, x: float, width: float, text: str, colour: theme.Colour = theme.TEXT) -> None:
    ui.canvas.text(text, (row.x + x, row.centre[1]), _TEXT, colour, room=min(width, row.w - x - 8))


def play_button(
    ui: Ui, row: Box, name: str, press: Callable[[], None], help: str, target: str | None = None
) -> None:
    """At the start of a row, since a click on the row itself must not change the music."""
    box = Box(row.x + 2, row.y + 1, 30, row.h - 2)
    widgets.button(ui, box, "", name, press, help, target=target)
    ui.spots[-1].is_stop = False
    ui.canvas.triangle(box.centre, 9, theme.SELECTED)


def paragraph(ui: Ui, box: Box, text: str, colour: theme.Colour = theme.QUIET, size: float = _TEXT) -> float:
    """Returns where it ends."""
    lines = [""]
    for word in text.split():
        if lines[-1] and ui.canvas.width(f"{lines[-1]} {word}", size) > box.w:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    for number, line in enumerate(lines):
        ui.canvas.text(line, (box.x, box.y + (number + 0.5) * 1.4 * size), size, colour, room=box.w)
    return box.y + len(lines) * 1.4 * size


def text_field(ui: Ui, box: Box, field: TextField, prompt: str = "") -> None:
    """It takes all typing for as long as it is shown. Long text moves so that the caret stays in view."""
    canvas, inner, ui.typing = ui.canvas, box.inset(10, 0), field
    canvas.rounded(box, theme.BACKDROP)

    def width(end: int) -> float:
        return canvas.width(field.text[:end], _TEXT)

    left = inner.x - max(0.0, width(field.caret) - inner.w)

    def place_at(point: Point) -> int:
        return min(range(len(field.text) + 1), key=lambda place: abs(left + width(place) - point[0]))

    start, end = map(width, field.span)
    with canvas.within(box.inset(6, 0)):
        canvas.fill(
            Box(left + start, box.y + 4, end - start, box.h - 8),
            theme.mixed(theme.PANEL, theme.NEIGHBOUR, 0.5),
        )
        canvas.text(
            field.text or prompt, (left, box.centre[1]), _TEXT, theme.TEXT if field.text else theme.MUTED
        )
        canvas.fill(Box(left + width(field.caret) - 1, box.y + 5, 1.4, box.h - 10), theme.ON)
    spot = Spot("text", box, click=lambda point: field.go_to(place_at(point)), is_stop=False)
    spot.carry = lambda point: field.go_to(place_at(point), selects=True)
    ui.spots.append(spot)


def ask_for_text(
    ui: Ui, title: str, explanation: str, text: str, then: Callable[[str], None], yes: str = "OK"
) -> None:
    ui.look.ask(Question(title, explanation, yes, then, TextField.selected(text)))


def counter(
    ui: Ui, box: Box, address: str, text: str, span: tuple[int, int], shown: int | None = None
) -> None:
    """A whole number between a minus and a plus, which a click lets the player type."""
    control, value = ui.console.control(address), ui[address] if shown is None else shown

    def step(way: float) -> None:
        ui.do(address, min(span[1], max(span[0], (ui[address] or value) + round(way))))

    def ask() -> None:
        ask_for_text(
            ui,
            text.format("…"),
            f"{control.help}.",
            str(value),
            lambda typed: ui.do(address, control.read(typed)),
        )

    widgets.button(ui, box.inset(24, 0), text.format(value), address, ask, ui.help_for(address))
    ui.spots[-1].wheel = step
    for sign, way, x in (("−", -1, box.x), ("+", 1, box.right - 22)):
        widgets.button(
            ui, Box(x, box.y, 22, box.h), sign, f"{address} {sign}", partial(step, way), control.help
        )
        ui.spots[-1].is_stop = False
