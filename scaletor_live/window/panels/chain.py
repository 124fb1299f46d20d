"""β, and the buttons that run the chain and operate on the field."""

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
from ..sheets.settings import ChainSheet
from ..ui import Ui
from ..watching import by_outcome


def draw(ui: Ui, box: Box) -> None:
    canvas, x = ui.canvas, box.x + 52
    canvas.text(f"β {ui.shown(BETA)}", (x, box.y + 19), 15, theme.ON, align=0.5, bold=True, room=90)
    travel = Box(x - 24, box.y + 48, 48, box.h - 92)
    for label, y in (("order", travel.y - 8), ("opposite", travel.bottom + 8)):
        canvas.text(label, (x, y), 11, theme.QUIET, align=0.5)
    canvas.text("hot", (x - 26, travel.centre[1]), 11, theme.QUIET, align=1)
    holder = ui.holder(BETA)[0]
    canvas.text(holder, (x, box.bottom - 15), 10.5, theme.WARNING, align=0.5, room=88)
    widgets.fader(ui, travel, BETA, theme.ON, cap=42)
    if (tide := _tide(ui)) != 1:
        height = GAIN.position(ui[BETA] * tide, ui[BETA_LIMIT])
        canvas.dot((x + 31, travel.bottom - 5 - height * (travel.h - 10)), 3.5, theme.NEIGHBOUR)
    rows = [row.columns(2, 5) for row in Box(box.x + 102, box.y + 10, box.w - 112, box.h - 20).rows(7, 6)]
    widgets.switch(ui, rows[0][0], "Running" if ui[RUNNING] else "Stopped", RUNNING)
    widgets.switch(ui, rows[0][1], "Master", MASTER)
    widgets.step_button(ui, rows[1][0], "Anneal", ANNEAL, lit=theme.ON if ui.is_lit(ANNEAL) else None)
    widgets.step_button(ui, rows[1][1], "Reset", RESET)
    holds = ("Subspace", SUBSPACE, RELEASE_SUBSPACE), ("Freeze", FREEZE, RELEASE_FREEZE)
    for row, (label, hold, release) in zip(rows[2:4], holds, strict=True):
        widgets.step_button(ui, row[0], label, hold, lit=theme.ON if ui.is_lit(hold) else None)
        lit = theme.FROZEN if ui.is_lit(release) else None
        widgets.step_button(ui, row[1], "Release", release, lit=lit, faint=True)
    widgets.switch(ui, rows[4][0], "Magnetic", MAGNETIC, theme.FROZEN)
    widgets.opener(
        ui,
        rows[4][1],
        "Sequence…",
        ui.sheet(SequenceSearch),
        "The first symbol rule. A file can be dropped on the window too.",
    )
    for place, (label, way) in zip(rows[5], (("Undo", UNDO), ("Redo", REDO)), strict=True):
        widgets.step_button(ui, place, label, way, faint=not ui.is_lit(way))
    wide = rows[6][0]._replace(w=rows[6][1].right - rows[6][0].x)
    widgets.opener(
        ui,
        wide,
        "Chain and time…",
        ui.sheet(ChainSheet),
        "Dynamics, speed, tuning, the anneal, advance and recall.",
    )


@by_outcome
def _tide(ui: Ui) -> float:
    return round(ui.status.field.tide, 2)
