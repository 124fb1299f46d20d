"""Where the band is in the piece, with a button for each section."""

from ...controls.declared.form import CHART, LOOP_ON, SECTION
from .. import theme, widgets
from ..canvas import Box
from ..ui import Ui
from ..watching import by_outcome

HEIGHT = 38
_LEAST_BUTTON, _PLACE = 54, 230


@by_outcome
def is_wanted(ui: Ui) -> bool:
    return bool(ui[CHART] or ui.status.form.sections or ui.status.form.loop)


def draw(ui: Ui, box: Box) -> None:
    draw_row(ui, box.inset(12, 6))


def draw_row(ui: Ui, row: Box) -> None:
    form, right = ui.status.form, row.right - _PLACE
    ui.canvas.text(place_in_words(ui), (row.right, row.centre[1]), 14, align=1, bold=True, room=_PLACE - 10)
    if form.loop:
        right -= 160
        label = "Leave loop {}–{}".format(*form.loop)
        widgets.step_button(ui, row._replace(x=right + 10, w=140), label, LOOP_ON, False, lit=theme.NEIGHBOUR)
    _sections(ui, row._replace(w=right - row.x))


def place_in_words(ui: Ui) -> str:
    form, bars = ui.status.form, ui[CHART].bars
    if not bars:
        return f"Bar {form.bar}"
    chorus = f"Chorus {form.chorus}" + f" of {form.choruses}" * bool(form.choruses)
    return f"{chorus}  ·  " + (f"bar {form.bar} of {bars[-1].number}" if form.bar else "pickup")


def ending_in_words(ui: Ui) -> str:
    form = ui.status.form
    if form.has_landed:
        return "last chord"
    if form.bars_to_end is None:
        return "ending" * form.is_ending
    return f"ends in {bars_in_words(form.bars_to_end + 1)}"


def bars_in_words(count: int) -> str:
    return f"{count} bar{'s' * (count != 1)}"


def _sections(ui: Ui, row: Box) -> None:
    """If they do not all fit, those round the one that is playing."""
    form = ui.status.form
    names, shown = form.sections, max(1, int(row.w // _LEAST_BUTTON))
    present = names.index(form.section) if form.section in names else 0
    first = max(0, min(present - 1, len(names) - shown))
    names = names[first : first + shown]
    widths = [max(_LEAST_BUTTON, min(180, ui.canvas.width(name, 13) + 28)) for name in names]
    x, squeeze = row.x, min(1.0, row.w / max(1, sum(widths)))
    for name, width in zip(names, widths, strict=True):
        place, lit = (
            row._replace(x=x, w=width * squeeze - 4),
            theme.SELECTED if name == form.section else None,
        )
        widgets.step_button(ui, place, name, SECTION, name, lit=lit, size=13)
        if name.lower() == form.coming_section.lower():
            ui.canvas.outline(place, theme.WARNING)
        x += width * squeeze
