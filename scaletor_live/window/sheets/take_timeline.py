"""A take as a strip of pieces, sections and bars, with the playhead and the passage that is played."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from pathlib import Path

from ...errors import UserError, printable
from ...library.take.outline import BarSpan, TakeOutline, read_outline
from ...library.take.takes import ListedTake
from .. import theme
from ..canvas import Box
from ..shapes import Point
from ..spot import Spot
from ..ui import Ui
from ..watching import Watched, by_outcome

HEIGHT = 62
_LEAST_DRAG = 4  # a hand that moves less has only clicked
_ROOM_FOR_A_NUMBER = 34

Passage = tuple[int, int]
"""Its first and last bar, as places among the take's."""
Choose = Callable[[int, int | None], None]
"""Told of a passage to loop or, with no last bar, of a place to go to."""


class TakeTimeline(Watched):
    _ui: Ui
    _asked: ListedTake | None
    _is_reading: bool

    def __init__(self, ui: Ui) -> None:
        vars(self).update(_ui=ui, _asked=None, _is_reading=False)  # no drawing depends on these
        self.take: Path | None = None  # that the outline is of
        self.outline = TakeOutline()
        self.pressed: tuple[float, Passage] | None = None
        self.dragged: Passage | None = None

    def show(self, take: ListedTake | None) -> None:
        """It is read away from the drawing, and again as it grows."""
        if take is None or take == self._asked or self._is_reading:
            return
        self._asked, self._is_reading = take, True

        def read() -> TakeOutline:
            try:
                return read_outline(take.path)
            except UserError:  # playing it says what is wrong
                return TakeOutline()

        def keep(outline: TakeOutline) -> None:
            self.take, self.outline, self._is_reading = take.path, outline, False

        self._ui.worker.run_slowly(read, keep)

    def draw(self, box: Box, passage: Passage, loops: bool, choose: Choose) -> None:
        canvas, (bars, pieces, sections) = self._ui.canvas, self.outline
        upper, middle, ruler = box.rows(3, 2)
        first, last = self.dragged or passage
        colour = theme.WARNING if loops or self.dragged else theme.SELECTED
        for lane, spans, tint in ((upper, pieces, theme.ON), (middle, sections, theme.NEIGHBOUR)):
            for span in spans:
                place, is_played = self._stretch(lane, *span[1:]), span.first <= last and first <= span.last
                share = (0.3 if is_played else 0.12) if span.name else 0.04
                canvas.rounded(
                    place._replace(w=max(1, place.w - 1)), theme.mixed(theme.PANEL, tint, share), 3
                )
                if name := self._fitting(span.name, place.w - 8):
                    canvas.text(name, (place.x + 4, place.centre[1]), 11)
        canvas.fill(ruler, theme.RAISED)
        canvas.fill(marked := self._stretch(ruler, first, last), theme.mixed(theme.PANEL, colour, 0.3))
        self._number_bars(ruler)
        for x in (marked.x, marked.right - 2):
            canvas.fill(Box(x, ruler.y, 2, ruler.h), colour)
        if (playhead := self._playhead_x(box)) is not None:
            canvas.fill(Box(playhead - 1, box.y, 2, box.h), theme.WHITE)
        single = [BarSpan(f"Bar {bar.number}", place, place) for place, bar in enumerate(bars)]
        for name, lane, each in (("pieces", upper, pieces), ("sections", middle, sections)):
            self._answer(name, lane, self._named(each, single), choose)
        self._answer("bars", ruler, single, choose)

    def _named(self, spans: Sequence[BarSpan], bars: Sequence[BarSpan]) -> Sequence[BarSpan]:
        """Where there is no section, the hand takes single bars."""
        return [
            each for span in spans for each in ([span] if span.name else bars[span.first : span.last + 1])
        ]

    def _fitting(self, name: str, room: float) -> str:
        """All of it, or else its initial. The whole name shows under the pointer."""
        return next((text for text in (name, name[:1]) if self._ui.canvas.width(text, 11) <= room), "")

    def _stretch(self, lane: Box, first: int, last: int) -> Box:
        width = lane.w / len(self.outline.bars)
        return lane._replace(x=lane.x + first * width, w=(last + 1 - first) * width)

    def _number_bars(self, ruler: Box) -> None:
        canvas, bars = self._ui.canvas, self.outline.bars
        width, free = ruler.w / len(bars), ruler.x
        every = next(2**power for power in count() if 2**power * width >= _ROOM_FOR_A_NUMBER)
        for place, bar in enumerate(bars):
            x, is_due = ruler.x + place * width, place == 0 or (bar.number - 1) % every == 0
            if is_due and free <= x <= ruler.right - _ROOM_FOR_A_NUMBER + 1:
                canvas.fill(Box(x, ruler.y, 1, ruler.h), theme.MUTED)
                free = x + 8 + canvas.text(str(bar.number), (x + 5, ruler.centre[1]), 11, theme.QUIET)

    @by_outcome
    def _playhead_x(self, box: Box) -> int | None:
        status = self._ui.status
        if not self.take or status.take != printable(self.take.name):
            return None
        bar = self._stretch(box, status.take_place, status.take_place)
        return round(bar.x + bar.w * min(1, status.beat / status.beats_per_bar))

    def _answer(self, name: str, lane: Box, spans: Sequence[BarSpan], choose: Choose) -> None:
        """A drag takes whole spans of the lane in which it began."""
        total = len(self.outline.bars)

        def under(point: Point) -> BarSpan:
            place = (point[0] - lane.x) / lane.w * total
            return next((span for span in spans if place < span.last + 1), spans[-1])

        def press(point: Point) -> None:
            self.pressed, self.dragged = (point[0], under(point)[1:]), None

        def carry(point: Point) -> None:
            if self.pressed and (self.dragged or abs(point[0] - self.pressed[0]) >= _LEAST_DRAG):
                ends = *self.pressed[1], *under(point)[1:]
                self.dragged = min(ends), max(ends)

        def help(point: Point) -> str:
            return f"{under(point).name}. Click to go there, or drag to make a loop."

        release = partial(self._release, choose)
        self._ui.spots.append(
            Spot(f"timeline {name}", lane, help, press, carry=carry, release=release, is_stop=False)
        )

    def _release(self, choose: Choose) -> None:
        pressed, dragged, self.pressed, self.dragged = self.pressed, self.dragged, None, None
        if dragged:
            choose(*dragged)
        elif pressed:
            choose(pressed[1][0], None)
