"""Where the set list stands, or the take that is playing. It is never on the stage view."""

from ...controls.declared.presets import NEXT_PRESET
from ...controls.declared.takes import TAKE, TAKE_LOOP, TAKE_PACE
from .. import theme, widgets
from ..canvas import Box
from ..ui import Ui, target_of
from ..watching import by_outcome
from . import form


def is_wanted(ui: Ui) -> bool:
    return bool(ui.status.set_list or ui.status.take)


def draw(ui: Ui, box: Box) -> None:
    inner, canvas = box.inset(16, 9), ui.canvas
    title, left, following, note = lines(ui)
    first, second, third = (row.centre[1] for row in inner.rows(3))
    used = canvas.text(left, (inner.right, first), 13.5, theme.WARNING, align=1)
    canvas.text(title, (inner.x, first), 15, theme.ON, bold=True, room=inner.w - used - 12)
    canvas.text(note, (inner.x, second), 13.5, room=inner.w)
    canvas.text(
        following,
        (inner.x, third),
        13,
        theme.ALARM if _is_next_missing(ui) else theme.QUIET,
        room=inner.w - 100,
    )
    place = Box(inner.right - 90, third - 11, 90, 23)
    if ui.status.take:
        widgets.button(
            ui,
            place,
            "Back to live",
            "leave take",
            lambda: ui.do(TAKE),
            ui.help_for(TAKE),
            target=target_of(TAKE),
        )
    else:
        widgets.button(
            ui,
            place,
            "Begin" if ui.status.entry is None else "Next",
            "next entry",
            lambda: ui.do(NEXT_PRESET),
            "Page Down",
            target=target_of(NEXT_PRESET),
        )


@by_outcome
def lines(ui: Ui) -> tuple[str, str, str, str]:
    """The title, how much is left, what follows, and the note."""
    return _take(ui) if ui.status.take else _entry(ui)


def _next_place(ui: Ui) -> int:
    return 0 if ui.status.entry is None else ui.status.entry + 1


def _is_next_missing(ui: Ui) -> bool:
    return not ui.status.take and ui.files.is_missing(_next_place(ui))


def _entry(ui: Ui) -> tuple[str, str, str, str]:
    status = ui.status
    rest = status.set_list[_next_place(ui) :]
    following = f"Next: {rest[0]}{' (missing)' * _is_next_missing(ui)}" if rest else "The end of the list"
    if status.entry is None:
        return status.name, "the list has not begun", following, ""
    if not status.is_on_list:
        return status.name, "not from the list", following, ""
    bars = None if status.bars_left is None else status.bars_left + 1
    uncounted = "until it ends" if status.form.choruses else "until Next"
    left = uncounted if bars is None else "last bar" if bars == 1 else f"{bars} bars left"
    rows = ui.files.draft.rows[status.entry :] if ui.files.draft else ()
    if ending := form.ending_in_words(ui):
        left = ending
    elif bars is not None and rows and rows[0].end:
        left += ", then ends"
    elif not rest:
        left = ""
    return (
        f"{status.entry + 1}/{len(status.set_list)}  {status.name}",
        left,
        following,
        status.note,
    )


def _take(ui: Ui) -> tuple[str, str, str, str]:
    status, (first, last), (first_run, last_run) = ui.status, ui.status.take_bars, ui.status.take_runs
    pace = f", {ui[TAKE_PACE]:.0%} of its own" * (ui[TAKE_PACE] != 1)
    place = "count-in" if status.counting_in else f"bar {status.bar}"
    passage = f"Bars {first} to {last}" + f" of run {first_run}" * (first_run > 1)
    if first_run != last_run:
        passage = f"Bar {first} of run {first_run} to bar {last} of run {last_run}"
    passage += ", in a loop" * ui[TAKE_LOOP]
    return f"Take: {status.take}", place, passage, f"{status.tempo:.0f} bpm{pace}"
