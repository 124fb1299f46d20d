"""What the sheets are built from: rows of buttons, text boxes and paragraphs."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ...controls.control import Control
from .. import theme, widgets
from ..canvas import Box
from ..shapes import Point
from ..sheet import Sheet
from ..spot import Spot
from ..state import Question
from ..text_box import TextBox
from ..ui import Ui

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


def tabs(ui: Ui, places: Sequence[Box], labels: dict[Sheet, str]) -> None:
    """Buttons that go between sheets that belong together."""
    for place, (sheet, label) in zip(places, labels.items(), strict=True):
        lit = theme.ON if sheet.is_open else None
        widgets.button(ui, place, label, f"tab {sheet.name}", sheet.open, "", lit=lit, faint=True)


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


def text_box(ui: Ui, box: Box, typed: TextBox, prompt: str = "") -> None:
    """It takes all typing for as long as it is shown. Long text moves so that the caret stays in view."""
    canvas, inner, ui.typing = ui.canvas, box.inset(10, 0), typed
    canvas.rounded(box, theme.BACKDROP)

    def width(end: int) -> float:
        return canvas.width(typed.text[:end], _TEXT)

    left = inner.x - max(0.0, width(typed.caret) - inner.w)

    def place_at(point: Point) -> int:
        return min(range(len(typed.text) + 1), key=lambda place: abs(left + width(place) - point[0]))

    start, end = map(width, typed.span)
    with canvas.within(box.inset(6, 0)):
        canvas.fill(
            Box(left + start, box.y + 4, end - start, box.h - 8),
            theme.mixed(theme.PANEL, theme.NEIGHBOUR, 0.5),
        )
        canvas.text(
            typed.text or prompt, (left, box.centre[1]), _TEXT, theme.TEXT if typed.text else theme.MUTED
        )
        canvas.fill(Box(left + width(typed.caret) - 1, box.y + 5, 1.4, box.h - 10), theme.ON)
    spot = Spot("text", box, click=lambda point: typed.go_to(place_at(point)), is_stop=False)
    spot.carry = lambda point: typed.go_to(place_at(point), selects=True)
    ui.spots.append(spot)


def ask_for_text(
    ui: Ui, title: str, explanation: str, text: str, then: Callable[[str], None], yes: str = "OK"
) -> None:
    ui.state.ask(Question(title, explanation, yes, then, TextBox.selected(text)))


def counter(
    ui: Ui,
    box: Box,
    control: Control[int],
    text: str,
    span: tuple[int, int],
    shown: int | None = None,
    zero: int = 0,
) -> None:
    """A whole number between a minus and a plus, which a click lets the player type.

    The player counts from `zero`.
    """
    value = ui[control] if shown is None else shown

    def step(way: float) -> None:
        ui.do(control, min(span[1], max(span[0], (ui[control] or value) + round(way))))

    def take(typed: float) -> None:
        ui.do(control, int(typed and zero + typed))

    ask = partial(widgets.type_number, ui, box, control, value - zero, take)
    ui.canvas.rounded(box, theme.BUTTON)
    widgets.button(
        ui, box.inset(20, 0), text.format(value - zero), control.address, ask, ui.help_for(control)
    )
    ui.spots[-1].wheel = step
    widgets.signs(ui, box, control, step)
