"""The tour's step, in the place of the gallery."""

from functools import partial

from .. import theme, tour, widgets
from ..canvas import Box
from ..ui import Ui


def draw(ui: Ui, box: Box) -> None:
    number, inner = ui.state.tour or 0, box.inset(20, 14)
    stop, is_last = tour.STOPS[number], number == len(tour.STOPS) - 1
    title = stop.title if is_last else f"{number + 1} of {len(tour.STOPS) - 1}: {stop.title}"
    ui.canvas.text(title, (inner.x, inner.y + 14), 19, theme.WARNING, bold=True)
    ui.canvas.text(stop.words, (inner.x, inner.y + 48), 16, room=inner.w)
    skip, on = Box(inner.right - 220, inner.y, 220, 26).columns(2, 6)
    if not is_last:
        widgets.button(ui, skip, "Skip the tour", "skip tour", partial(tour.end, ui), "Esc")
    widgets.button(
        ui,
        on,
        "Finish" if is_last else "Next",
        "tour on",
        partial(tour.go_on, ui),
        "Enter",
        lit=theme.WARNING,
    )
