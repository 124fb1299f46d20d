"""Draws the text of a chart, with its caret, its selection and its mistake."""

from collections.abc import Callable

from ...controls.declared.form import CHART
from .. import theme
from ..canvas import Box
from ..scroll import Scroll
from ..shapes import Point
from ..spot import Spot
from ..ui import Ui
from .draft import ChartDraft

_SIZE, _ROW = 14, 22
_EXAMPLE = (
    "Type or paste the chords, like this:",
    "",
    "[A] |: Cm7 | % | Fm7 Bb7 | Ebmaj7 :|",
    "[B] | Dm7b5 G7b9 | Cm7/Bb | N.C. |",
    "",
    "Or just a form:",
    "",
    "[Break] 8 bars [Drop] 16 bars",
)
_HELP = "Click to type. Chords share their bar, a dot holds one, % repeats a bar, and [A] starts a section."


def draw(ui: Ui, box: Box, draft: ChartDraft, scroll: Scroll, begin: Callable[[], None]) -> None:
    canvas, area, inner, zoom = ui.canvas, draft.area, box.inset(12, 8), ui.canvas.zoom
    area.lettering = round(_SIZE * zoom), round((inner.w - 4) * zoom)
    rows, shown, is_typing = area.rows, int(inner.h // _ROW), ui.typing is area
    first = scroll.follow(area.caret_row, shown, len(rows))
    canvas.rounded(box, theme.NEIGHBOUR if is_typing else theme.BUTTON, 6)
    canvas.rounded(box.inset(1.2), theme.BACKDROP)
    for number, line in enumerate(() if area.text else _EXAMPLE):
        canvas.text(line, (inner.x + 3, inner.y + (number + 0.5) * _ROW), _SIZE, theme.MUTED, room=inner.w)
    marked = [(draft.mistake.span, theme.ALARM)] if draft.mistake else []
    marked += [(area.span, theme.NEIGHBOUR)] * is_typing
    for number, row in enumerate(rows[first : first + shown], first):
        y = inner.y + (number - first) * _ROW
        for (start, end), colour in marked:
            left, right = row.x_of(start) / zoom, row.x_of(end) / zoom
            canvas.fill(
                Box(inner.x + left, y + 1, right - left, _ROW - 2), theme.mixed(theme.PANEL, colour, 0.5)
            )
        canvas.text(row.text, (inner.x, y + _ROW / 2), _SIZE)
        if is_typing and number == area.caret_row:
            canvas.fill(Box(inner.x + row.x_of(area.caret) / zoom - 0.5, y + 2, 1.6, _ROW - 4), theme.ON)
    scroll_mark(ui, Box(box.right - 7, inner.y, 3, inner.h), first, shown, len(rows))

    def place_at(point: Point) -> int:
        return area.place_at(scroll.first + int((point[1] - inner.y) // _ROW), (point[0] - inner.x) * zoom)

    def click(point: Point) -> None:
        begin()
        area.go_to(place_at(point))

    spot = Spot(CHART.address, box, _HELP, click, lambda by: scroll.move(-by, 0, max(0, len(rows) - shown)))
    spot.carry, spot.is_stop = lambda point: area.go_to(place_at(point), selects=True), False
    ui.spots.append(spot)


def scroll_mark(ui: Ui, box: Box, first: int, shown: int, total: int) -> None:
    """Shows that there are more rows, which the wheel brings into view."""
    if total > shown:
        height = max(16, box.h * shown / total)
        y = box.y + (box.h - height) * first / (total - shown)
        ui.canvas.rounded(box._replace(y=y, h=height), theme.MUTED, 1.5)
