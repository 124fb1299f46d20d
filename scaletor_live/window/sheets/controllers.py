"""A picture of each connected surface as it is laid out just now, those left alone, and what is learnt."""

import math
from functools import partial
from itertools import chain, groupby, repeat
from typing import NamedTuple

from scaletor_controllers.surface import Assignment, Layout
from scaletor_controllers.targets import Light

from ...controls.declared.form import SECTION
from ...controls.declared.rig import LEFT_ALONE, REASSIGN, RECONNECT, RELEARN, TAKEOVER, UNLEARN
from ...controls.kinds import Ranged
from ...library import layouts
from .. import theme, widgets
from ..canvas import Box
from ..sheet import Sheet
from ..spot import Spot
from ..target_words import control_of, in_words
from ..ui import Ui, target_of
from .listing import ListSheet
from .parts import Action, buttons, cell, paragraph, tabs

_ACROSS = 9
_LEAVE_WIDTH, _RECONNECT_WIDTH, _LEFT_ACROSS = 140, 84, 3
_HEIGHTS = {"fader": 2.2, "knob": 1.6, "encoder": 1.6, "button": 1.0}
_TOP_FIRST = "encoder", "knob", "button", "fader"
_FACES = theme.BUTTON, theme.mixed(theme.BUTTON, theme.SELECTED, 0.14), theme.SELECTED  # off, dim and on


class _Drawn(NamedTuple):
    does: Assignment
    light: int


class SurfaceSheet(Sheet):
    name, title = "controllers", "Controllers"
    tab_help = "What each knob and pad does."

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.surface = 0  # which of them is shown
        self.pages: dict[str, list[str]] = {}  # by the name of the profile

    def open(self) -> None:
        super().open()
        self.ui.worker.run_slowly(_pages, partial(setattr, self, "pages"))

    def draw(self, box: Box) -> None:
        ui = self.ui
        surfaces = [each for each in ui.rig.surfaces if each.assignments]
        _tabs(ui, box)
        box = _left_alone(ui, box)
        if not surfaces:
            advice = "No controller is connected. One that we know connects as soon as it is plugged in. "
            paragraph(
                ui,
                box._replace(w=620),
                advice + "For any other, press Learn, click a control, and move a knob.",
            )
            return
        self.surface %= len(surfaces)
        row = box._replace(w=box.w - _LEAVE_WIDTH - _RECONNECT_WIDTH - 12, h=24)
        widgets.step_button(ui, row._replace(x=row.right + 6, w=_RECONNECT_WIDTH), "Reconnect", RECONNECT)
        leave = row._replace(x=box.right - _LEAVE_WIDTH, w=_LEAVE_WIDTH)
        _leave_button(ui, leave, surfaces[self.surface].device)
        places = row.columns(max(4, len(surfaces)), 6)
        for number, (place, each) in enumerate(zip(places, surfaces, strict=False)):
            press, lit = (
                partial(setattr, self, "surface", number),
                theme.ON if number == self.surface else None,
            )
            label, help = f"{each.name}: {each.page}", self._pages_in_words(each)
            widgets.button(ui, place, label, f"surface {number}", press, help, lit=lit, faint=True)
        if len(surfaces) == 1:
            text, x = self._pages_in_words(surfaces[0]), places[1].x + 4
            ui.canvas.text(text, (x, box.y + 12), 12.5, theme.QUIET, room=row.right - x)
        _surface(ui, Box(box.x, box.y + 32, box.w, box.h - 32), surfaces[self.surface])

    def _pages_in_words(self, layout: Layout) -> str:
        pages = self.pages.get(layout.name, [])
        return f"Its pages: {', '.join(pages)}." if len(pages) > 1 else ""


class LearntSheet(ListSheet):
    name, title = "learnt", "Controllers"

    def draw(self, box: Box) -> None:
        ui = self.ui
        listed = ui.rig.learnt
        _tabs(ui, box)

        def line(number: int, row: Box) -> None:
            binding = listed[number]
            is_hidden = any(later[:2] == binding[:2] for later in listed[number + 1 :])
            remark = (
                "A later one takes its place"
                if is_hidden
                else ""
                if binding.is_connected
                else "Not plugged in"
            )
            cell(ui, row, 10, 280, binding.device)
            cell(ui, row, 300, 170, binding.control)
            does = in_words(ui.console, binding.target) or binding.target
            cell(ui, row, 480, 270, does, theme.MUTED if is_hidden else theme.ON)
            cell(ui, row, 760, row.w, remark, theme.QUIET)

        self.draw_rows(box._replace(h=box.h - 34), len(listed), line)
        if not listed:
            paragraph(
                ui,
                box.inset(10, 4),
                "Nothing has been learnt. Press Learn, click a control, and move a knob.",
            )
            return
        number = self.cursor + 1

        def choose_target() -> None:
            ui.state.choosing = lambda target: ui.do(REASSIGN, f"{number} {target}")

        actions = [
            Action("Change what it does", "Then click the control that it is to move.", choose_target),
            Action(
                "Change the knob", "Then move the knob or press the pad.", partial(ui.do, RELEARN, number)
            ),
            Action("Remove", "Forget this binding.", partial(ui.do, UNLEARN, number)),
        ]
        buttons(ui, box._replace(y=box.bottom - 26), actions)


def _pages() -> dict[str, list[str]]:
    """The instrument has told of any profile that cannot be read."""
    return {each.name: [page.name for page in each.pages] for each in layouts.load_profiles(lambda _: None)}


def _tabs(ui: Ui, body: Box) -> None:
    labels = {ui.sheet(SurfaceSheet): "Picture", ui.sheet(LearntSheet): f"Learnt ({len(ui.rig.learnt)})"}
    tabs(ui, Box(body.x + 220, body.y - 40, 220, 26).columns(2, 6), labels)
    widgets.stepper(ui, Box(body.x + 470, body.y - 40, 170, 26), TAKEOVER, "Takeover: {}")


def _leave_button(ui: Ui, box: Box, device: str) -> None:
    help = f"Hand {device} back and close all its ports, so that a DAW can have it. This is remembered."
    leave = partial(ui.do, LEFT_ALONE, (*ui[LEFT_ALONE], device))
    widgets.button(ui, box, "Leave this one alone", "leave alone", leave, help)


def _left_alone(ui: Ui, box: Box) -> Box:
    """Along the foot of the sheet. Returns the room above."""
    devices = ui[LEFT_ALONE]
    top = box.bottom - 30 * math.ceil(len(devices) / _LEFT_ACROSS)
    if devices:
        ui.canvas.text("Left alone", (box.x, top + 18), 12, theme.QUIET, room=78)
    for number, device in enumerate(devices):
        line, column = divmod(number, _LEFT_ACROSS)
        place = Box(box.x + 84, top + 6 + 30 * line, box.w - 84, 24).columns(_LEFT_ACROSS, 6)[column]
        take = partial(ui.do, LEFT_ALONE, tuple(other for other in devices if other != device))
        help = f"{device} is left to other programs. Click to use it here again."
        widgets.button(ui, place, f"Take back {device}", f"take back {device}", take, help)
    return box._replace(h=top - box.y)


def _surface(ui: Ui, box: Box, layout: Layout) -> None:
    """Profiles give rows and no places, so rows of strips stand as on most desks, and the odd ones below."""
    controls = [*map(_Drawn, layout.assignments, chain(layout.lights, repeat(Light.OFF)))]
    groups = [[*row] for _, row in groupby(controls, lambda each: each.does.row)]
    strips = [row for row in groups if len(row) >= 6]
    lines = [
        row[start : start + row[0].does.across]
        for row in sorted(strips, key=lambda row: _TOP_FIRST.index(row[0].does.kind))
        for start in range(0, len(row), row[0].does.across)
    ]
    odd, first_odd = [each for row in groups if len(row) < 6 for each in row if each.does.target], len(lines)
    lines += [odd[start : start + _ACROSS] for start in range(0, len(odd), _ACROSS)]
    heights = [max(_HEIGHTS[each.does.kind] for each in line) for line in lines]
    unit, y = min(34.0, box.h / max(1.0, sum(heights))), box.y
    for number, (line, height) in enumerate(zip(lines, heights, strict=True)):
        row, is_odd = Box(box.x + 84, y, box.w - 84, height * unit - 3), number >= first_odd
        if not is_odd:
            ui.canvas.text(_row_name(line[0].does), (box.x, row.centre[1]), 12, theme.QUIET, room=78)
        for place, each in zip(row.columns(_ACROSS if is_odd else max(8, len(line)), 4), line, strict=False):
            _control(ui, place, *each, named=is_odd)
        y += height * unit


def _row_name(assignment: Assignment) -> str:
    return assignment.row.replace("_", " ").capitalize()


def _control(ui: Ui, box: Box, assignment: Assignment, light: int, named: bool) -> None:
    canvas, target, is_button = ui.canvas, assignment.target, assignment.kind == "button"
    label, control = _section_name(ui, target) or in_words(ui.console, target), control_of(ui.console, target)
    face = _FACES[light] if is_button and label else theme.RAISED
    colour = theme.WARNING if assignment.is_learnt else theme.TEXT
    canvas.rounded(box, face, 4)
    if not is_button:
        has_place = control and control.has_value and isinstance(control.kind, Ranged) and "=" not in target
        _handle(ui, box, assignment.kind, ui.console.position(control) if control and has_place else 0.0)
    words = box.inset(2, 0) if is_button else Box(box.x + 26, box.y, box.w - 28, box.h)
    lines = [(_row_name(assignment), theme.QUIET)] * (named and box.h > 24 and label != _row_name(assignment))
    is_long = canvas.width(label, 11) > words.w and box.h > 24 + 12 * len(lines)
    lines += [(text, colour) for text in (_halves(label) if is_long else [label])]
    for number, (text, ink) in enumerate(lines):
        at = words.centre[0], box.centre[1] + 12 * number - 6 * (len(lines) - 1)
        canvas.text(text, at, 11, theme.BACKDROP if face == theme.SELECTED else ink, align=0.5, room=words.w)
    about = f"{label}. {control.help}" if control else label or "nothing on this page"
    ui.spots.append(Spot(f"on surface {box}", box, f"{_row_name(assignment)}: {about}."))


def _section_name(ui: Ui, target: str) -> str:
    names = {target_of(SECTION, str(number)): name for number, name in enumerate(ui.status.form.sections, 1)}
    return names.get(target, "")


def _handle(ui: Ui, box: Box, kind: str, position: float) -> None:
    canvas, x, y = ui.canvas, box.x + 14, box.centre[1]
    if kind == "fader":
        canvas.rounded(Box(x - 1.5, box.y + 5, 3, box.h - 10), theme.MUTED, 1.5)
        canvas.rounded(Box(x - 8, box.bottom - 8 - position * (box.h - 16) - 3, 16, 6), theme.NEIGHBOUR, 2)
    else:
        turn = math.tau * 0.8 * (position - 0.5)
        canvas.dot((x, y), 9, theme.MUTED, ring=1.5)
        canvas.dot((x + 5 * math.sin(turn), y - 5 * math.cos(turn)), 2.4, theme.NEIGHBOUR)


def _halves(label: str) -> list[str]:
    """Broken at the space nearest its middle."""
    spaces = [place for place, letter in enumerate(label) if letter == " "]
    place = min(spaces, key=lambda place: abs(2 * place - len(label)), default=None)
    return [label] if place is None else [label[:place], label[place + 1 :]]
