"""β, and the buttons that run the chain and operate on the field."""

from ...controls.control import Control
from ...controls.declared.field import (
    ANNEAL,
    BETA,
    BETA_LIMIT,
    FREEZE,
    MAGNETIC,
    MASTER,
    RELEASE_FREEZE,
    RELEASE_SUBSPACE,
    RESET,
    RUNNING,
    SUBSPACE,
)
from ...controls.declared.presets import REDO, UNDO
from ...controls.declared.ranges import GAIN
from .. import theme, widgets
from ..canvas import Box
from ..sheets.search import SequenceSearch
from ..shown_field import ShownField
from ..ui import Ui
from ..watching import by_outcome

_HOLDS = (
    ("Subspace", SUBSPACE, "Release others", RELEASE_SUBSPACE),
    ("Freeze", FREEZE, "Release frozen", RELEASE_FREEZE),
)
_LEFT = 67  # the width of the left column of buttons


def draw(ui: Ui, box: Box) -> None:
    """While a field is linked, β and Anneal are those of the field that it follows."""
    field = ui.field
    leader = field if field.spec.leader(ui.console) is field.spec else ui.scales
    _beta(ui, box, leader)
    own, anneal = field.own, leader.own(ANNEAL)
    lines = Box(box.x + 100, box.y + 10, box.w - 108, box.h - 20).rows(7, 6)
    rows = [
        (line._replace(w=_LEFT), line._replace(x=line.x + _LEFT + 4, w=line.w - _LEFT - 4)) for line in lines
    ]
    widgets.switch(ui, rows[0][0], "Evolve", own(RUNNING))
    widgets.switch(ui, rows[0][1], "Tracks on" if ui[own(MASTER)] else "Tracks off", own(MASTER))
    widgets.step_button(ui, rows[1][0], "Anneal", anneal, lit=theme.ON if _is_lit(ui, anneal) else None)
    widgets.step_button(ui, rows[1][1], "Scramble", own(RESET))
    for row, (label, hold, opposite, release) in zip(rows[2:4], _HOLDS, strict=True):
        widgets.step_button(ui, row[0], label, own(hold), lit=theme.ON if _is_lit(ui, own(hold)) else None)
        lit = theme.FROZEN if _is_lit(ui, own(release)) else None
        widgets.step_button(ui, row[1], opposite, own(release), lit=lit, size=11, faint=True)
    widgets.switch(ui, rows[4][0], "Magnetic", own(MAGNETIC), theme.FROZEN)
    if field.spec.link:
        widgets.switch(ui, rows[4][1], "Share main β", field.spec.link, theme.ON)
        label, help = "Chain of rhythms…", "Dynamics, speed, the anneal and the tide of this field."
    else:
        about = "Turn On the scales hidden in a text, such as the digits of π, by the first symbol rule."
        widgets.opener(ui, rows[4][1], "From a text…", ui.sheet(SequenceSearch), about)
        label, help = "Chain and time…", "Dynamics, speed, tuning, the anneal, advance and recall."
    for place, (name, way) in zip(rows[5], (("Undo", UNDO), ("Redo", REDO)), strict=True):
        widgets.step_button(ui, place, name, way, faint=not ui.is_lit(way))
    widgets.opener(ui, lines[6], label, ui.sheets[field.settings_sheet], help)


def _beta(ui: Ui, box: Box, field: ShownField) -> None:
    canvas, x, beta = ui.canvas, box.x + 56, field.own(BETA)
    canvas.text(f"β {ui.shown(beta)}", (x, box.y + 19), 15, theme.ON, align=0.5, bold=True, room=84)
    travel = Box(x - 24, box.y + 48, 48, box.h - 92)
    for label, y in (("order", travel.y - 8), ("opposite", travel.bottom + 8)):
        canvas.text(label, (x, y), 11, theme.QUIET, align=0.5)
    canvas.text("noise", (x - 22, travel.centre[1]), 10, theme.QUIET, align=1)
    holder = ui.holder(beta)[0] if field is ui.field else "of both fields"
    canvas.text(holder, (x, box.bottom - 15), 10.5, theme.WARNING, align=0.5, room=84)
    widgets.fader(ui, travel, beta, theme.ON, cap=38)
    if (tide := _tide(ui, ui.field.spec.prefix)) != 1:
        height = GAIN.position(ui[beta] * tide, ui[field.own(BETA_LIMIT)])
        canvas.dot((x + 29, travel.bottom - 5 - height * (travel.h - 10)), 3.5, theme.NEIGHBOUR)


@by_outcome
def _is_lit(ui: Ui, control: Control) -> bool:
    """Another field's light is read from a copy of the whole status, which changes on every frame."""
    return ui.is_lit(control)


@by_outcome
def _tide(ui: Ui, prefix: str) -> float:
    return round(ui.status.fields[prefix].tide, 2)
