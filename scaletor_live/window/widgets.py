"""Buttons, menus, faders and steppers. Each draws itself and leaves a spot for the mouse."""

from collections.abc import Callable, Sequence
from functools import partial

from ..controls.control import Control, Value
from ..controls.declared.field import DIVISIONS
from ..controls.kinds import Choice, Ladder, NoteName, Number, OneOf, Whole
from ..session.rig_state import Lamp
from ..theory.notes import with_signs
from . import theme
from .canvas import Box
from .shapes import Point
from .spot import Spot
from .state import AnySheet, Menu, MenuItem, TypedNumber
from .text_box import TextBox
from .theme import Colour
from .ui import Ui, target_of

_ROOM_FOR_A_NAME = 44
_TWO_LINES = 30  # the least height for them
_NARROW = 85  # a slider below this width has smaller text
_ARROW, _SIGN = 13, 20  # the room for a menu's arrow, and for a stepper's minus or plus


def button(
    ui: Ui,
    box: Box,
    label: str,
    name: str,
    press: Callable[[], None],
    help: str,
    *,
    lit: Colour | None = None,
    target: str | None = None,
    size: float = 12,
    faint: bool = False,
) -> None:
    ink = _face(ui, box, name, lit, faint)
    ui.canvas.text(label, box.centre, size, ink, align=0.5, room=box.w - 2)
    ui.spots.append(Spot(name, box, help, lambda _: press(), target=target))


def _face(ui: Ui, box: Box, name: str, lit: Colour | None, faint: bool) -> Colour:
    """Returns the colour for its label."""
    face = theme.mixed(theme.PANEL, lit, 0.27) if lit else theme.BUTTON
    ui.canvas.rounded(box, theme.mixed(face, theme.WHITE, 0.09) if ui.is_hovered(name) else face)
    return lit or (theme.QUIET if faint else theme.TEXT)


def menu(
    ui: Ui,
    box: Box,
    label: str,
    name: str,
    items: Sequence[MenuItem] | Callable[[], Sequence[MenuItem]],
    help: str,
    *,
    lit: Colour | None = None,
    faint: bool = False,
) -> None:
    """A button that opens a menu. Given as a function, the items are made only while it is open."""
    _menu_label(ui, box, label, _face(ui, box, name, lit, faint))
    ui.spots.append(Spot(name, box, help, lambda _: open_menu(ui, box, name, items)))


def open_menu(
    ui: Ui, anchor: Box, name: str, items: Sequence[MenuItem] | Callable[[], Sequence[MenuItem]]
) -> None:
    listed = items if callable(items) else lambda: items
    present = next((number for number, item in enumerate(listed()) if item.is_present), 0)
    ui.state.popup = Menu(name, anchor, listed, present)


def _menu_label(ui: Ui, box: Box, label: str, ink: Colour) -> None:
    """In a tall box, a long label takes two lines."""
    room, (first, _, rest) = box.w - _ARROW - 4, label.partition(" ")
    lines = [first, rest] if rest and box.h >= _TWO_LINES and ui.canvas.width(label, 12) > room else [label]
    for number, line in enumerate(lines):
        y = box.centre[1] + 13 * (number - (len(lines) - 1) / 2)
        ui.canvas.text(line, (box.x + room / 2 + 4, y), 12, ink, align=0.5, room=room)
    ui.canvas.text("▼", (box.right - _ARROW / 2 - 2, box.centre[1]), 7, theme.QUIET, align=0.5)


def choices(ui: Ui, control: Control) -> list[MenuItem]:
    kind, help = ui.tuned(control).kind, f"{control.help}."
    if not isinstance(kind, Ladder):
        return []
    present = kind.at(kind.position(ui[control]))  # as the list spells it
    return [
        MenuItem(
            in_words(ui, control, rung),
            partial(ui.do, control, rung),
            rung == present,
            help,
            target_of(control, rung),
        )
        for rung in kind.rungs
    ]


def in_words(ui: Ui, control: Control[Value], value: Value) -> str:
    kind = ui.tuned(control).kind
    if isinstance(kind, NoteName):
        return with_signs(str(value))
    return kind.show(value).replace("-", " " if isinstance(kind, Choice) else "−") if kind else ""


def type_number(
    ui: Ui,
    anchor: Box,
    control: Control,
    shown: float | None = None,
    then: Callable[[float], None] | None = None,
) -> None:
    """The control gives the range. It takes the number too, unless `then` does."""

    def send(value: float) -> None:
        # The same number of divisions again would start a new field.
        if value != ui[control]:
            ui.do(control, value)

    typed = TextBox.selected(f"{ui[control] if shown is None else shown:.10g}")
    ui.state.popup = TypedNumber(control.address, anchor, ui.tuned(control), typed, then or send)


def _edit(ui: Ui, anchor: Box, control: Control) -> None:
    if isinstance(control.kind, Number | Whole):
        type_number(ui, anchor, control)
    else:
        open_menu(ui, anchor, control.address, partial(choices, ui, control))


def step_button(
    ui: Ui,
    box: Box,
    label: str,
    control: Control[Value],
    value: Value | None = None,
    *,
    lit: Colour | None = None,
    size: float = 12,
    faint: bool = False,
) -> None:
    """A button that sends one step."""
    target, press = target_of(control, value), partial(ui.do, control, value)
    button(
        ui, box, label, target, press, ui.help_for(control), lit=lit, target=target, size=size, faint=faint
    )


def cycler(
    ui: Ui, box: Box, label: str, control: Control, lit: Colour | None = None, faint: bool = False
) -> None:
    """A button that turns a control to its other value, or opens a menu if it has more than two."""
    if isinstance(control.kind, Ladder) and len(control.kind.rungs) > 2:
        choice(ui, box, label, control, lit, faint)
    else:
        name, help = control.address, ui.help_for(control)
        button(ui, box, label, name, partial(ui.cycle, control), help, lit=lit, target=name, faint=faint)


def choice(
    ui: Ui, box: Box, label: str, control: Control, lit: Colour | None = None, faint: bool = False
) -> None:
    """A button that opens the menu of a control's values."""
    items = partial(choices, ui, control)
    menu(ui, box, label, control.address, items, ui.help_for(control), lit=lit, faint=faint)
    ui.spots[-1].target = control.address


def switch(ui: Ui, box: Box, label: str, control: Control[bool], colour: Colour = theme.SELECTED) -> None:
    cycler(ui, box, label, control, colour if ui[control] else None, faint=True)


def opener(ui: Ui, box: Box, label: str, sheet: AnySheet, help: str) -> None:
    lit = theme.NEIGHBOUR if sheet.is_in_view else None
    button(ui, box, label, f"open {sheet.name}", sheet.toggle, help, lit=lit)


def lamp(ui: Ui, centre: Point, lamp: Lamp) -> None:
    """Green if all is well, a red ring if not, and small and grey if it is off. Activity makes it flicker."""
    if lamp.well is False:
        ui.canvas.dot(centre, 5, theme.ALARM, ring=2)
    elif lamp.well:
        ui.canvas.dot(
            centre, 5 if lamp.is_active else 4, theme.mixed(theme.SELECTED, theme.WHITE, 0.6 * lamp.is_active)
        )
    else:
        ui.canvas.dot(centre, 3, theme.MUTED)


def holder(ui: Ui, at: Point, control: Control, room: float) -> None:
    """Which of a surface's faders holds a control. Where there is little room, `fader 3` is F3."""
    name = ui.holder(control)[0]
    if room < _ROOM_FOR_A_NAME or ui.canvas.width(name, 10) > room - 4:
        name = "".join(word if word.isdigit() else word[0].upper() for word in name.split())
    ui.canvas.text(name, at, 10, theme.WARNING, align=0.5, room=room)


def fader(ui: Ui, box: Box, control: Control, colour: Colour, cap: float = 26) -> None:
    canvas = ui.canvas
    x, track = box.centre[0], box.inset(0, 5)

    def height_of(position: float) -> float:
        return track.bottom - position * track.h

    y, signed = (
        height_of(ui.console.position(control)),
        isinstance(control.kind, Number) and control.kind.signed,
    )
    rest = height_of(0.5 if signed else 0)
    canvas.rounded(Box(x - 2.5, track.y, 5, track.h), theme.BUTTON, 2.5)
    if signed:
        canvas.fill(Box(x - cap / 2 + 2, rest - 0.5, cap - 4, 1.2), theme.MUTED)
    canvas.fill(Box(x - 2.5, min(y, rest), 5, abs(y - rest)), colour)
    hardware = ui.holder(control)[1]
    if hardware is not None:
        canvas.rounded(Box(x - cap / 2 - 2, height_of(hardware) - 1.5, cap + 4, 3), theme.WARNING, 1.5)
    face = theme.mixed(colour, theme.WHITE, 0.35) if ui.is_hovered(control.address) else colour
    canvas.rounded(Box(x - cap / 2, y - 5, cap, 10), face, 4)
    _draggable(ui, box, control, (0, -track.h))
    ui.spots[-1].resets = True


def slider(ui: Ui, box: Box, control: Control, colour: Colour = theme.NEIGHBOUR, text: str = "{}") -> None:
    """A fader on its side, with its value inside."""
    label = text.format(ui.shown(control))
    slider_face(ui, box, control, control.address, ui.console.position(control), label, colour)
    _draggable(ui, box, control, (box.w, 0))


def slider_face(
    ui: Ui,
    box: Box,
    control: Control,
    name: str,
    position: float,
    label: str,
    colour: Colour = theme.NEIGHBOUR,
) -> None:
    face = theme.mixed(theme.BUTTON, theme.WHITE, 0.06) if ui.is_hovered(name) else theme.BUTTON
    ui.canvas.rounded(box, face)
    rest = 0.5 if isinstance(control.kind, Number) and control.kind.signed else 0.0
    left, right = sorted((rest, position))
    filled = box._replace(x=box.x + box.w * left, w=box.w * (right - left))
    ui.canvas.rounded(filled, theme.mixed(face, colour, 0.42))
    ui.canvas.text(label, box.centre, 11 if box.w < _NARROW else 12, align=0.5, room=box.w - 4)


def stepper(ui: Ui, box: Box, control: Control, text: str = "{}") -> None:
    """A value between a minus and a plus. A click types a number, or opens the menu of anything else.

    Names that stand in no order have only the menu.
    """
    label = text.format(in_words(ui, control, ui[control]))
    if not isinstance(control.kind, Number | Whole | OneOf | NoteName):
        choice(ui, box, label, control)
        ui.spots[-1].wheel = _wheeler(ui, control)
        return
    ui.canvas.rounded(box, theme.BUTTON)
    middle, is_number = box.inset(_SIGN, 0), isinstance(control.kind, Number | Whole)
    if is_number:
        ui.canvas.text(label, box.centre, 12, align=0.5, room=middle.w + 6)
    else:
        _menu_label(ui, middle.inset(-3, 0), label, theme.TEXT)
    _draggable(ui, middle, control, (0, -240))
    # Every step of a drag through the tunings would start a new field.
    if control == DIVISIONS:
        ui.spots[-1].drags = None
    signs(ui, box, control, _wheeler(ui, control))


def signs(ui: Ui, box: Box, control: Control, step: Callable[[float], None]) -> None:
    """The minus and the plus at the two ends of a value."""

    def press(way: int, _: Point) -> None:
        step(way)

    for sign, way, x in (("−", -1, box.x), ("+", 1, box.right - _SIGN)):
        name, end = f"{control.address} {sign}", Box(x, box.y, _SIGN, box.h)
        ui.canvas.text(sign, end.centre, 13, theme.WHITE if ui.is_hovered(name) else theme.QUIET, align=0.5)
        ui.spots.append(Spot(name, end, ui.help_for(control), partial(press, way), step))
        ui.spots[-1].target, ui.spots[-1].is_stop = control.address, False


def scrollbar(
    ui: Ui, box: Box, name: str, first: int, shown: int, total: int, go: Callable[[int], None]
) -> None:
    if total <= shown:
        return
    width = max(24, box.w * shown / total)
    ui.canvas.rounded(box, theme.BUTTON, 2)
    ui.canvas.rounded(
        Box(box.x + (box.w - width) * first / (total - shown), box.y, width, box.h), theme.QUIET, 2
    )

    def jump(point: tuple[float, float]) -> None:
        go(min(total - shown, max(0, round((point[0] - box.x) / box.w * total - shown / 2))))

    ui.spots.append(
        Spot(
            f"scroll {name}",
            box.inset(0, -4),
            "Click, drag or use the wheel to scroll.",
            jump,
            carry=jump,
            is_stop=False,
        )
    )


def _draggable(ui: Ui, box: Box, control: Control, travel: tuple[float, float]) -> None:
    control, help = ui.tuned(control), f"{ui.help_for(control)} = {ui.shown(control)}"
    name, wheel = control.address, _wheeler(ui, control)
    ui.spots.append(Spot(name, box, help, lambda _: _edit(ui, box, control), wheel, control, travel, name))


def _wheeler(ui: Ui, control: Control) -> Callable[[float], None]:
    return lambda clicks: ui.nudge(control, clicks)
