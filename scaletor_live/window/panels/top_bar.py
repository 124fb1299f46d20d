"""The preset, the transport, and what is pressed in the middle of a piece."""

from functools import partial

from ...controls.declared.form import COUNT_IN, COUNT_OFF, END
from ...controls.declared.presets import NEXT_PRESET, PREVIOUS_PRESET, SAVE
from ...controls.declared.rig import LEARN, RECORDING
from ...controls.declared.time import BEAT_UNIT, BEATS_PER_BAR, PLAYING, STOP, TAP, TEMPO
from .. import saving, theme, widgets
from ..canvas import Box
from ..sheets.help import WordsHelp
from ..sheets.presets import PresetsSheet
from ..sheets.settings import ChainSheet
from ..spot import Spot
from ..state import MenuItem
from ..ui import Ui, target_of
from ..watching import by_outcome
from . import form

_METRES = (2, 4), (3, 4), (4, 4), (5, 4), (7, 4), (2, 2), (5, 8), (6, 8), (7, 8), (9, 8), (12, 8)


def draw(ui: Ui, box: Box) -> None:
    row, state = box.inset(4, (box.h - 26) / 2), ui.state
    _preset(ui, row._replace(w=450))
    _transport(ui, Box(row.x + 456, row.y, 646, row.h))
    record, learn, projector = Box(row.right - 304, row.y, 270, row.h).columns(3, 4)
    label, lit = _recorded(ui) or "Record", theme.ALARM if ui[RECORDING] else None
    widgets.cycler(ui, record, f"    {label}", RECORDING, lit)
    ui.canvas.dot((record.x + 16, record.centre[1]), 5, theme.ALARM)
    lit = theme.WARNING if state.choosing or ui.rig.learning else None
    help = "MIDI learn: choose a control here, then move a knob or press a pad. A right click does it too."
    widgets.button(ui, learn, "Learn", "learn", lambda: _learn(ui), help, lit=lit)
    press, lit = (
        partial(setattr, state, "projector", not state.projector),
        theme.SELECTED if state.projector else None,
    )
    help = "The stage view in a second window, for a second screen. A double click on it fills that screen."
    widgets.button(ui, projector, "Projector", "projector", press, help, lit=lit)
    widgets.opener(
        ui,
        Box(row.right - 30, row.y, 30, row.h),
        "?",
        ui.sheet(WordsHelp),
        "What the words mean, the keys, and the tour.",
    )


@by_outcome
def _place(ui: Ui) -> str:
    status = ui.status
    bar = status.bar if status.take else status.form.bar
    return "count-in" if status.counting_in else f"bar {bar}.{int(status.beat) + 1}"


@by_outcome
def _recorded(ui: Ui) -> str:
    seconds = ui.rig.recorded_seconds
    return "" if seconds is None else f"{int(seconds // 60)}:{int(seconds % 60):02}"


def _remark(ui: Ui) -> str:
    status = ui.status
    if status.waiting or status.field.morphing:
        return f"coming: {status.waiting}" if status.waiting else "morphing"
    return "• not saved" if status.is_edited and not status.take else ""


def _preset(ui: Ui, box: Box) -> None:
    x, y, remark = box.x + 62, box.centre[1], _remark(ui)
    for place, label, way in zip(
        box._replace(w=54).columns(2, 2), "‹›", (PREVIOUS_PRESET, NEXT_PRESET), strict=True
    ):
        widgets.step_button(ui, place, label, way, size=16)
    colour, room = theme.WHITE if ui.is_hovered("name") else theme.ON, box.right - 116 - x
    kept = min(0.5 * room, ui.canvas.width(remark, 12) + 14)
    width = ui.canvas.text(ui.status.name, (x, y), 16, colour, bold=True, room=room - kept)
    ui.canvas.text(remark, (x + width + 12, y), 12, theme.WARNING, room=room - width - 12)
    ui.spots.append(
        Spot(
            "name", Box(x, box.y, room, box.h), "The presets.   P", lambda _: ui.sheet(PresetsSheet).toggle()
        )
    )
    saving.new_button(ui, saving.NEW_IN_TOP_BAR)
    place, lit = Box(box.right - 52, box.y, 52, box.h), theme.WARNING if remark.startswith("•") else None
    help = "Save what is playing. It asks before it replaces anything.   Ctrl+S"
    widgets.button(ui, place, "Save", "save", partial(saving.save, ui), help, lit=lit, target=target_of(SAVE))


def _transport(ui: Ui, box: Box) -> None:
    play, stop = Box(box.x + 10, box.y, 64, box.h).columns(2, 2)
    widgets.step_button(ui, play, "", PLAYING, True, lit=theme.SELECTED if ui[PLAYING] else None)
    ui.canvas.triangle(play.centre, 11, theme.SELECTED if ui[PLAYING] else theme.TEXT)
    widgets.step_button(ui, stop, "", STOP, lit=None if ui[PLAYING] else theme.WARNING)
    ui.canvas.rounded(Box(stop.centre[0] - 5, stop.centre[1] - 5, 10, 10), theme.TEXT, 1.5)
    count, lit = Box(box.x + 78, box.y, 66, box.h), theme.WARNING if ui.status.counting_in else None
    press, help = partial(ui.do, COUNT_OFF, ui[COUNT_IN] or None), "Count in, and play.   C"
    widgets.button(ui, count, "Count in", "count", press, help, lit=lit, target=target_of(COUNT_OFF))
    ending = form.ending_in_words(ui)
    widgets.step_button(
        ui, Box(box.x + 146, box.y, 44, box.h), "End", END, lit=theme.WARNING if ending else None
    )
    ui.canvas.text(ending, (box.x + 492, box.centre[1]), 14, theme.WARNING, bold=True, room=box.w - 492)
    _time(ui, box._replace(x=box.x + 120))


def _time(ui: Ui, box: Box) -> None:
    widgets.stepper(ui, Box(box.x + 80, box.y, 100, box.h), TEMPO, "{} bpm")
    widgets.step_button(ui, Box(box.x + 184, box.y, 38, box.h), "Tap", TAP)
    ui.canvas.text(_place(ui), (box.x + 234, box.centre[1]), 14, room=76)
    place, metre = Box(box.x + 312, box.y, 54, box.h), f"{ui.status.beats_per_bar}/{ui.status.beat_unit}"
    widgets.menu(ui, place, metre, "metre", partial(_metres, ui), "The metre.")


def _metres(ui: Ui) -> list[MenuItem]:
    def take(beats: int, unit: int) -> None:
        ui.do(BEAT_UNIT, unit)
        ui.do(BEATS_PER_BAR, beats)

    present = ui[BEATS_PER_BAR], ui[BEAT_UNIT]
    usual = [MenuItem("{}/{}".format(*metre), partial(take, *metre), metre == present) for metre in _METRES]
    return [*usual, MenuItem("Other…", ui.sheet(ChainSheet).open, present not in _METRES)]


def _learn(ui: Ui) -> None:
    if ui.rig.learning:
        ui.do(LEARN)
    else:
        ui.state.choosing = None if ui.state.choosing else ui.learn
