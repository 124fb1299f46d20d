"""A picture of each connected surface as it is laid out just now, and the list of what has been learnt."""

import math
from functools import partial
from itertools import groupby

from scaletor_controllers.surface import Assignment, Layout

from ...controls.control import Step
from ...controls.declared.field import BETA
from ...controls.declared.rig import REASSIGN, RELEARN, TAKEOVER, UNLEARN
from ...library.layouts import SURFACE_ONLY
from .. import theme, widgets
from ..canvas import Box
from ..sheet import Sheet
from ..spot import Spot
from ..ui import Ui
from .listing import ListSheet
from .parts import Action, buttons, cell, paragraph, tabs

_ACROSS = 9
_HEIGHTS = {"fader": 2.2, "knob": 1.6, "encoder": 1.6, "button": 1.0}
_TOP_FIRST = "encoder", "knob", "button", "fader"


class SurfaceSheet(Sheet):
    name, title = "controllers", "Controllers"
    tab_help = "What each knob and pad does."

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.surface = 0  # which of them is shown

    def draw(self, box: Box) -> None:
        ui = self.ui
        surfaces = [each for each in ui.rig.surfaces if each.assignments]
        _tabs(ui, box)
        if not surfaces:
            advice = "No controller is connected. One that we know connects as soon as it is plugged in. "
            paragraph(
                ui,
                box._replace(w=620),
                advice + "For any other, press Learn, click a control, and move a knob.",
            )
            return
        self.surface %= len(surfaces)
        for number, (place, each) in enumerate(
            zip(box._replace(h=24).columns(max(4, len(surfaces)), 6), surfaces, strict=False)
        ):
            press, lit = (
                partial(setattr, self, "surface", number),
                theme.ON if number == self.surface else None,
            )
            widgets.button(
                ui, place, f"{each.name}: {each.page}", f"surface {number}", press, "", lit=lit, faint=True
            )
        _surface(ui, Box(box.x, box.y + 32, box.w, box.h - 32), surfaces[self.surface])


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
            cell(ui, row, 480, 270, binding.target, theme.MUTED if is_hidden else theme.ON)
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


def _tabs(ui: Ui, body: Box) -> None:
    labels = {ui.sheet(SurfaceSheet): "Picture", ui.sheet(LearntSheet): f"Learnt ({len(ui.rig.learnt)})"}
    tabs(ui, Box(body.x + 220, body.y - 40, 220, 26).columns(2, 6), labels)
    widgets.stepper(ui, Box(body.x + 470, body.y - 40, 170, 26), TAKEOVER, "Takeover: {}")


def _surface(ui: Ui, box: Box, layout: Layout) -> None:
    """Profiles give rows and no places, so rows of strips stand as on most desks, and the odd ones below."""
    groups = [[*row] for _, row in groupby(layout.assignments, lambda each: each.row)]
    strips = sorted((row for row in groups if len(row) >= 6), key=lambda row: _TOP_FIRST.index(row[0].kind))
    lines = [
        row[start : start + row[0].across] for row in strips for start in range(0, len(row), row[0].across)
    ]
    odd = [each for row in groups if len(row) < 6 for each in row if each.target]
    lines += [odd[start : start + _ACROSS] for start in range(0, len(odd), _ACROSS)]
    heights = [max(_HEIGHTS[each.kind] for each in line) for line in lines]
    unit, y = min(34.0, box.h / max(1.0, sum(heights))), box.y
    for line, height in zip(lines, heights, strict=True):
        row, is_odd = Box(box.x + 84, y, box.w - 84, height * unit - 3), line[0] in odd
        ui.canvas.text(
            "" if is_odd else line[0].row.replace("_", " "), (box.x, row.centre[1]), 12, theme.QUIET, room=78
        )
        for place, each in zip(row.columns(_ACROSS if is_odd else max(8, len(line)), 4), line, strict=False):
            _control(ui, place, each, named=is_odd)
        y += height * unit


def _control(ui: Ui, box: Box, assignment: Assignment, named: bool) -> None:
    canvas, (label, position) = ui.canvas, _reading(ui, assignment.target)
    colour = theme.WARNING if assignment.is_learnt else theme.TEXT if label else theme.MUTED
    canvas.rounded(box, theme.BUTTON if assignment.kind == "button" and label else theme.RAISED, 4)
    x, y = box.x + 14, box.centre[1]
    if assignment.kind == "fader":
        canvas.rounded(Box(x - 1.5, box.y + 5, 3, box.h - 10), theme.MUTED, 1.5)
        canvas.rounded(Box(x - 8, box.bottom - 8 - position * (box.h - 16) - 3, 16, 6), theme.NEIGHBOUR, 2)
    elif assignment.kind != "button":
        turn = math.tau * 0.8 * (position - 0.5)
        canvas.dot((x, y), 9, theme.MUTED, ring=1.5)
        canvas.dot((x + 5 * math.sin(turn), y - 5 * math.cos(turn)), 2.4, theme.NEIGHBOUR)
    words = box.inset(2, 0) if assignment.kind == "button" else Box(box.x + 26, box.y, box.w - 28, box.h)
    lines = [(assignment.row.replace("_", " "), theme.QUIET)] * (named and box.h > 24) + [(label, colour)]
    for number, (text, ink) in enumerate(lines):
        canvas.text(
            text, (words.centre[0], y + 12 * number - 6 * (len(lines) - 1)), 11, ink, align=0.5, room=words.w
        )
    ui.spots.append(
        Spot(f"on surface {box}", box, f"{assignment.row}: {assignment.target or 'nothing on this page'}")
    )


def _reading(ui: Ui, target: str) -> tuple[str, float]:
    """A label in the window's own words, and where the control stands."""
    if not target:
        return "", 0.0
    if special := SURFACE_ONLY.fullmatch(target):
        place, column, _ = special.groups()
        strip = dict(enumerate(ui.scales.strips, 1)).get(int(place or 0))
        return f"bell {column}" if column else f"{strip.label if strip else f'strip {place}'} focus", 0.0
    step = Step.read(target)
    control = ui.console.controls.get(address := ui.console.resolve(step.address))
    words = ["β"] if control == BETA else address.split(".")
    words = ["Rhythm β"] if control == ui.rhythms.own(BETA) else words
    if control and control.track:
        strip = (ui.rhythms if control.field else ui.scales).spec.strips(ui.console.divisions)[control.track]
        own = address.removeprefix(strip.address(""))
        words = ["Band", str(control.length)] if control.length else [strip.label, own]
    argument = f"to {step.value}" if step.value and control and control.has_value else step.value or ""
    label = " ".join([*words, argument])
    has_place = control and control.has_value and step.value is None and hasattr(control.kind, "position")
    return label.replace("_", " ").strip(), ui.console.position(control) if control and has_place else 0.0
