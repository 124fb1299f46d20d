"""Which bar of a piece follows which."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ...controls.sections import section_key
from ...theory.chart import Chart, ChartBar
from ...theory.chart_keys import last_chord

PHRASE_BARS = 4


class PlayedBar(NamedTuple):
    place: int = 0  # in the chart's order
    chorus: int = 1
    counted: int = 0  # of the bars before it, from which phrases are reckoned
    is_landing: bool = False  # the last chord, after the last bar


class Stretch(NamedTuple):
    """The bars from one mark to the next, and how many of them lie before a place."""

    mark: str
    before: int
    bars: int


class BarOrder:
    """With no chart, a piece is bars without end."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.bars = [chart.bars[index] for index in chart.order]
        self.marks = {section_key(bar.mark): bar.mark for bar in chart.bars if bar.mark}
        self.last_chord = last_chord(chart) if chart else None
        self.has_changes = any(change.chord or change.scale for bar in chart.bars for change in bar.changes)
        starts = [place for place, bar in enumerate(self.bars) if bar.mark or not place]
        self._stretches = [
            Stretch(self.bars[start].mark, place - start, end - start)
            for start, end in pairwise([*starts, len(self.bars)])
            for place in range(start, end)
        ]

    def written(self, bar: PlayedBar) -> ChartBar | None:
        return self.bars[self._place(bar)] if self.bars else None

    def number(self, bar: PlayedBar) -> int:
        return self.bars[self._place(bar)].number if self.bars else bar.counted + 1

    def stretch(self, bar: PlayedBar) -> Stretch:
        return self._stretches[self._place(bar)] if self.bars else Stretch("", bar.counted, 0)

    def ends_a_phrase(self, bar: PlayedBar) -> bool:
        _, before, bars = self.stretch(bar)
        return (before + 1) % PHRASE_BARS == 0 or before + 1 == bars

    def after(self, bar: PlayedBar, is_last_chorus: bool) -> PlayedBar:
        chart, place, chorus = self.chart, self._place(bar) + 1, bar.chorus
        if not chart:
            return PlayedBar(0, 1, bar.counted + 1)
        if is_last_chorus and place == chart.last_exit:
            place = chart.chorus_end
        elif place == chart.chorus_end and not is_last_chorus:
            place, chorus = chart.chorus_start, chorus + 1
        if place == len(self.bars):
            return bar._replace(is_landing=True)
        return PlayedBar(place, chorus, bar.counted + 1)

    def numbered(self, number: int, near: PlayedBar) -> PlayedBar | None:
        """Of a bar that is played several times, the pass that the band is in or has last had."""
        if not self.chart:
            return PlayedBar(0, 1, number - 1) if number else None
        places = [place for place, bar in enumerate(self.bars) if bar.number == number]
        return (
            self._at(max((p for p in places if p <= near.place), default=places[0]), near) if places else None
        )

    def marked(self, mark: str, near: PlayedBar) -> PlayedBar | None:
        """The next time that it comes."""
        places = [place for place, bar in enumerate(self.bars) if section_key(bar.mark) == section_key(mark)]
        return (
            self._at(min((p for p in places if p > near.place), default=places[0]), near) if places else None
        )

    def looped(self, bar: PlayedBar, first: int, last: int) -> PlayedBar | None:
        """The bar after this one in a loop. A repeat that would lead out of the loop is passed over."""
        number, onward = self.number(bar), self.after(bar, False)
        if not first <= number < last:
            return self.numbered(first, bar)
        is_inside = first <= self.number(onward) <= last and not onward.is_landing
        return onward if is_inside else self.numbered(number + 1, bar)

    def _at(self, place: int, near: PlayedBar) -> PlayedBar:
        return PlayedBar(
            place, near.chorus, (near.chorus - 1) * (self.chart.chorus_end - self.chart.chorus_start) + place
        )

    def _place(self, bar: PlayedBar) -> int:
        """The chart may have been shortened under the band."""
        return min(bar.place, len(self.bars) - 1)


order_of = lru_cache(maxsize=8)(BarOrder)
