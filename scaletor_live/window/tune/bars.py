"""A chart's bars, four to a line. A click jumps to one, and a drag loops some."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from ...controls.declared.form import CHART_TRANSPOSE, JUMP, LOOP_FROM_BAR, LOOP_ON, LOOP_TO_BAR
from ...theory.chart import CODA, SEGNO, ChartBar, ChartChange, Metre
from ...theory.notes import TONICS
from ...theory.tonality import Tonality
from .. import theme
from ..canvas import Box
from ..scroll import Scroll
from ..shapes import Point
from ..spot import Spot
from ..ui import Ui, target_of
from ..watching import Watched
from .draft import ChartDraft
from .editor import scroll_mark

_ACROSS, _LINE, _ABOVE = 4, 60, 21
_HELP = "Click to go on from this bar at the next bar line. Drag across bars to loop them."


class BarGrid(Watched):
    def __init__(self) -> None:
        self.scroll = Scroll()
        self.dragged: tuple[int, int] | None = (
            None  # from a bar to a bar, once the pointer has left the first
        )

    def draw(self, ui: Ui, box: Box, draft: ChartDraft) -> None:
        bars, form = draft.bars, ui.status.form
        # A pickup stands at the end of a line of its own, so that bar 1 starts one.
        lead = _ACROSS - 1 if bars and bars[0].number == 0 else 0
        lines, shown = -(-(lead + len(bars)) // _ACROSS), max(1, int(box.h // _LINE))
        if ui.typing is draft.area:
            wanted = _place_of(bars, draft.area.caret - 1)
        else:
            wanted = form.bar - bars[0].number if bars else 0
        first = (
            self.scroll.first
            if self.dragged
            else self.scroll.follow((lead + wanted) // _ACROSS, shown, lines, ahead=1)
        )
        last = max(0, lines - shown)
        ui.spots.append(Spot("bars", box, wheel=lambda by: self.scroll.move(-by, 0, last), is_stop=False))
        scroll_mark(ui, Box(box.right + 6, box.y, 3, box.h), first, shown, lines)
        faulty = _place_of(bars, draft.mistake.span[0]) if draft.mistake else None
        loop = (min(self.dragged), max(self.dragged)) if self.dragged else form.loop
        cells = [cell for line in box.rows(shown) for cell in line.columns(_ACROSS)]

        def number_at(point: Point) -> int:
            column = min(_ACROSS - 1, max(0, int((point[0] - box.x) // cells[0].w)))
            line = self.scroll.first + int((point[1] - box.y) // cells[0].h)
            return bars[min(len(bars) - 1, max(0, line * _ACROSS + column - lead))].number

        for place, cell in enumerate(cells, first * _ACROSS - lead):
            if 0 <= place < len(bars):
                bar, body = bars[place], Box(cell.x, cell.y + _ABOVE, cell.w, cell.h - _ABOVE - 2)
                name, is_looped = target_of(JUMP, bar.number), bool(loop and loop[0] <= bar.number <= loop[1])
                ink = _ground(ui, body, bar.number, is_looped, place == faulty, ui.is_hovered(name))
                left = _signs(ui, cell, body, bar, bars[place - 1].metre if place else None)
                room = Box(left, body.y, body.right - left - (16 if bar.repeat_end else 4), body.h)
                if place == faulty:
                    ui.canvas.text("?", room.centre, 19, theme.ALARM, align=0.5, bold=True)
                else:
                    _changes(ui, room, bar, ink)
                spot = Spot(name, cell, _HELP, lambda _: None, target=name, is_stop=False)
                spot.carry = partial(lambda start, point: self._drag(start, number_at(point)), bar.number)
                spot.release = partial(self._let_go, ui, bar.number)
                ui.spots.append(spot)

    def _drag(self, start: int, number: int) -> None:
        if self.dragged or number != start:
            self.dragged = start, number

    def _let_go(self, ui: Ui, number: int) -> None:
        dragged, self.dragged, form = self.dragged, None, ui.status.form
        if dragged:
            first, last = max(1, min(dragged)), max(1, *dragged)
            ui.do(LOOP_FROM_BAR, first)
            ui.do(LOOP_TO_BAR, last)
            ui.do(LOOP_ON, True)
            if not first <= form.bar <= last:
                ui.do(JUMP, first)
            return
        if form.loop and not form.loop[0] <= number <= form.loop[1]:
            ui.do(LOOP_ON, False)
        ui.do(JUMP, number)


def _place_of(bars: Sequence[ChartBar], letter: int) -> int:
    return next((place for place, bar in enumerate(bars) if letter < bar.span[1]), len(bars) - 1)


def _ground(
    ui: Ui, body: Box, number: int, is_looped: bool, is_faulty: bool, is_hovered: bool
) -> theme.Colour:
    """Returns the colour for what is written on it."""
    form = ui.status.form
    is_playing = number == form.bar and not is_faulty
    face = theme.mixed(theme.PANEL, theme.NEIGHBOUR, 0.25) if is_looped else theme.RAISED
    if is_faulty:
        face = theme.mixed(theme.PANEL, theme.ALARM, 0.3)
    elif is_playing:
        face = theme.SELECTED if ui.status.playing else theme.mixed(face, theme.SELECTED, 0.25)
    ui.canvas.fill(body, theme.mixed(face, theme.WHITE, 0.08) if is_hovered else face)
    if is_looped:
        ui.canvas.fill(body._replace(y=body.bottom - 3, h=3), theme.NEIGHBOUR)
    if number == form.coming_bar:
        ui.canvas.outline(body, theme.WARNING)
    return theme.BACKDROP if is_playing and ui.status.playing else theme.TEXT


def _signs(ui: Ui, cell: Box, body: Box, bar: ChartBar, metre_before: Metre | None) -> float:
    """All but the chords. Returns where those may start."""
    canvas, x, y, left = ui.canvas, cell.x + 2, cell.y + 12, body.x + 9
    for edge in (body.x, body.right - 1):
        canvas.fill(Box(edge, body.y, 1.2, body.h), theme.MUTED)
    for is_drawn, edge, way in ((bar.repeat_start, body.x + 1.5, 1), (bar.repeat_end, body.right - 1.5, -1)):
        if is_drawn:
            canvas.fill(Box(edge - 1.5, body.y, 3, body.h), theme.TEXT)
            canvas.fill(Box(edge + way * 4.5 - 0.6, body.y, 1.2, body.h), theme.TEXT)
            for rise in (-5, 5):
                canvas.dot((edge + way * 9.5, body.centre[1] + rise), 2.2, theme.TEXT)
    left += 9 * bar.repeat_start
    if bar.metre and bar.metre != metre_before:
        for figure, rise in zip(bar.metre, (-7, 7), strict=True):
            canvas.text(str(figure), (left + 4, body.centre[1] + rise), 13, theme.QUIET, align=0.5, bold=True)
        left += 17
    if bar.mark:
        frame = Box(cell.x, y - 8, min(0.6 * cell.w, canvas.width(bar.mark, 12) + 12), 16)
        canvas.rounded(frame, theme.ON, 2)
        canvas.text(bar.mark, frame.centre, 12, theme.BACKDROP, align=0.5, bold=True, room=frame.w - 4)
        x = frame.right + 5
    if bar.endings:
        canvas.fill(Box(x, y - 8, cell.right - x - 4, 1.2), theme.TEXT)
        canvas.fill(Box(x, y - 8, 1.2, 15), theme.TEXT)
        x += 9 + canvas.text(" ".join(f"{n}." for n in bar.endings), (x + 5, y + 1), 11.5, bold=True, room=60)
    else:
        x += 6 + canvas.text(str(bar.number or "pickup"), (x, y + 1), 10.5, theme.QUIET)
    if opening := " ".join(sign for sign in bar.signs if sign in (SEGNO, CODA)):
        x += 6 + canvas.text(opening, (x, y + 1), 11.5, theme.ON, bold=True)
    closing = [sign for sign in bar.signs if sign not in (SEGNO, CODA)]
    closing += [f"×{bar.repeat_end}"] * (bar.repeat_end > 2)
    room = max(20, cell.right - x - 5)
    canvas.text(" ".join(closing), (cell.right - 5, y + 1), 11.5, theme.ON, align=1, bold=True, room=room)
    return left


def _changes(ui: Ui, box: Box, bar: ChartBar, ink: theme.Colour) -> None:
    """Each stands at its share of the bar. Where one would not fit, they share the room by their widths."""
    labels = [_label(change, ui[CHART_TRANSPOSE]) for change in bar.changes]
    size = 19 if len(labels) == 1 else 16 if len(labels) == 2 else 13
    starts = [*(float(change.start) * box.w for change in bar.changes), box.w]
    widths = [1.06 * ui.canvas.width(label, size) + 5 for label in labels]
    rooms = [end - start for start, end in pairwise(starts)]
    if any(width > room for width, room in zip(widths, rooms, strict=True)):
        rooms = [width * box.w / sum(widths) for width in widths]
        size = max(9, min(size, int(size * box.w / sum(widths))))
    x = box.x
    for label, room in zip(labels, rooms, strict=True):
        ui.canvas.text(label, (x, box.centre[1]), size, ink, bold=True, room=max(1, room - 2))
        x += room


def _label(change: ChartChange, semitones: int) -> str:
    if change.chord:
        return change.chord.transposed(semitones).signed
    if scale := change.scale:
        moved = TONICS[(round(scale.pitch(0)) + semitones) % 12]
        return (Tonality(moved, scale.scale) if semitones % 12 else scale).title
    return "–"
