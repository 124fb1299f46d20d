"""Where the band is in the piece, and where it goes at the next bar line.

The transport's bars go on through jumps and loops, so clocks and recordings never notice them.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import islice

from ...controls.declared.form import (
    CHART,
    CHART_CHORUSES,
    END,
    JUMP,
    LOOP_FROM_BAR,
    LOOP_ON,
    LOOP_TO_BAR,
    SECTION,
    SECTION_QUANTIZE,
    SECTIONS,
)
from ...controls.declared.time import BEAT_UNIT, BEATS_PER_BAR, PLAYING
from ...controls.handling import handles
from ...controls.sections import Section
from ...controls.status import FormStatus, find_section
from ...errors import UserError, quote, suggest
from ...theory.chart import Chart, Metre
from ..console.console import Console
from ..events import TICKS
from ..moments.captured import Captured, Recalling, Restoring
from ..moments.schema import COUNT, FLAG, TEXT, WHOLE, named, optional, record, row, stored
from ..remembered import Remembered
from ..transport import Transport
from .order import PHRASE_BARS, BarOrder, PlayedBar, order_of

_MOST_BARS_WALKED = 4096
_MOST_BARS_FORESEEN = 256
_LEAST_RING = 4 * TICKS
_PLAYED_BAR = row(PlayedBar, place=COUNT, chorus=COUNT, counted=COUNT, is_landing=FLAG)


class Ending(Enum):
    NONE = auto()
    IN_DUE_COURSE = auto()  # of the chorus or the phrase
    AT_THE_BAR = auto()


_ENDING = named({"none": Ending.NONE, "phrase": Ending.IN_DUE_COURSE, "bar": Ending.AT_THE_BAR})


@dataclass(frozen=True)
class FormMemory:
    bar: PlayedBar = stored("bar", _PLAYED_BAR, PlayedBar())
    # The transport's number for it, or None while the piece waits for its first bar line.
    number: int | None = stored("number", optional(WHOLE), None)
    # The transport's position and bar at the piece's start.
    start: int = stored("start", COUNT, 0)
    start_number: int = stored("start_number", WHOLE, 1)
    asked_bar: int | None = stored("asked_bar", optional(COUNT), None)
    asked_section: str = stored("asked_section", TEXT, "")
    # One that the chart does not have, and the bars that it has lasted.
    own_section: str = stored("own_section", TEXT, "")
    own_bars: int = stored("own_bars", COUNT, 0)
    entrances: int = stored("entrances", COUNT, 0)  # into sections, so that a second time can be told
    ending: Ending = stored("ending", _ENDING, Ending.NONE)
    landed_at: int | None = stored("landed_at", optional(WHOLE), None)  # a tick
    # In a capture, the bars that the voices' patterns had counted.
    pattern_bars: int | None = stored("pattern_bars", optional(WHOLE), None)


class FormPlayer(Captured[FormMemory]):
    key = "form"
    schema = record(FormMemory)

    def __init__(self, console: Console, transport: Transport) -> None:
        self._console, self._transport = console, transport
        self.now = FormMemory()
        self._order = order_of(console[CHART])
        self._following = Remembered(lambda: self._next(self.now))
        self._metre = Remembered(lambda: self.metre_of(self.now.bar))

    @property
    def order(self) -> BarOrder:
        if self._order.chart is not (chart := self._console[CHART]) and self._order.chart != chart:
            self._order = order_of(chart)
        return self._order

    @property
    def metre(self) -> Metre:
        return self._metre.given(self.now, self._console.revision)

    @property
    def is_ending(self) -> bool:
        return self.now.ending is not Ending.NONE or self.now.bar.is_landing

    @property
    def ring_ticks(self) -> int:
        """Of the last chord: whole bars."""
        bar = self._transport.bar_ticks
        return math.ceil(_LEAST_RING / bar) * bar

    @property
    def has_rung_out(self) -> bool:
        return self.now.landed_at is not None and self._transport.tick >= self.now.landed_at + self.ring_ticks

    @property
    def loop(self) -> tuple[int, int] | None:
        console, bars = self._console, self.order.chart.bars
        if not console[LOOP_ON] or self.is_ending:
            return None
        first, last = max(1, console[LOOP_FROM_BAR]), console[LOOP_TO_BAR]
        last = min(last or bars[-1].number, bars[-1].number) if bars else last
        return (first, last) if first <= last else None

    @property
    def section(self) -> str:
        return self.now.own_section or self.order.stretch(self.now.bar).mark

    @property
    def sections(self) -> tuple[str, ...]:
        own = {section.name: section.name.capitalize() for section in self._console[SECTIONS].sections}
        marks = self.order.marks
        return (*marks.values(), *(name for key, name in own.items() if key not in marks))

    @property
    def ticks_into_bar(self) -> int:
        return self._transport.in_bar

    def share_of(self, section: Section, stride: int) -> float:
        """How much of the present section has been played, in steps of so many ticks."""
        now, transport = self.now, self._transport
        _, before, bars = ("", now.own_bars, section.bars) if now.own_section else self.order.stretch(now.bar)
        within = 0 if now.number is None else transport.in_bar // stride * stride / transport.bar_ticks
        return 1.0 if now.bar.is_landing else min(1.0, (before + within) / max(1, bars))

    @property
    def status(self) -> FormStatus:
        now, order, following = self.now, self.order, next(self.bars_ahead())
        marked = order.stretch(following)
        is_due = self.is_ending or now.bar.chorus >= self._console[CHART_CHORUSES] > 0
        ahead = islice(self.bars_ahead(), _MOST_BARS_FORESEEN if is_due else 0)
        to_end = next((bars for bars, bar in enumerate(ahead) if bar.is_landing), None)
        return FormStatus(
            bar=order.number(now.bar),
            chorus=now.bar.chorus,
            choruses=self._console[CHART_CHORUSES],
            section=find_section(self.section, self.sections) or "" if self.section else "",
            coming_section=now.asked_section
            or marked.mark * (marked.before == 0 and not following.is_landing),
            coming_bar=now.asked_bar,
            sections=self.sections,
            loop=self.loop,
            is_ending=self.is_ending or to_end is not None,
            bars_to_end=to_end,
            has_landed=now.bar.is_landing,
        )

    @property
    def starts_a_section(self) -> bool:
        """The bar in hand does, and is not the piece's first."""
        now, stretch = self.now, self.order.stretch(self.now.bar)
        starts = now.own_bars == 0 if now.own_section else bool(stretch.mark) and stretch.before == 0
        return starts and now.number != now.start_number

    @property
    def ends_a_section(self) -> bool:
        """The bar in hand leads into a section, or into the last chord."""
        following = self._following.given(self.now, self._console.revision)
        return following.entrances != self.now.entrances or following.bar.is_landing

    def metre_of(self, bar: PlayedBar) -> Metre:
        written = self.order.written(bar)
        return (written and written.metre) or Metre(self._console[BEATS_PER_BAR], self._console[BEAT_UNIT])

    def bars_ahead(self) -> Iterator[PlayedBar]:
        """Without end, as things stand."""
        now = self.now if self.now.number is None else self._following.given(self.now, self._console.revision)
        while True:
            yield now.bar
            now = self._next(now)

    def ticks_of_next(self, bars: int) -> int:
        """Beyond what can be foreseen, the metre is taken to stay."""
        lengths = [self.metre_of(bar).beats for bar in islice(self.bars_ahead(), min(bars, 8))]
        return TICKS * (sum(lengths) + (bars - len(lengths)) * (lengths[-1] if lengths else 0))

    def follow_bar(self) -> None:
        """Take the next bar of the piece if the transport has come to one."""
        transport, now = self._transport, self.now
        if now.number is None and transport.in_bar == 0:
            self.now = replace(
                now, number=transport.bar, start=transport.position, start_number=transport.bar
            )
            self._count_phrases_from_here()
        elif now.number is not None and now.number != transport.bar:
            self.now = replace(self._next(now), number=transport.bar)
            if self.now.bar.counted != now.bar.counted + 1 and not self.now.bar.is_landing:
                self._count_phrases_from_here()

    def land(self) -> bool:
        """Says whether the last chord is to be struck in this tick."""
        if is_due := self.now.bar.is_landing and self.now.landed_at is None:
            self.now = replace(self.now, landed_at=self._transport.tick)
        return is_due

    def locate(self, position: int) -> None:
        """Move the transport, and the piece with it. Backwards, it is followed again from its start."""
        self.follow_bar()
        transport, now = self._transport, self.now
        at, number = transport.position - transport.in_bar, transport.bar
        if position < at or position == 0:
            at, number = (now.start, now.start_number) if position >= now.start and position else (0, 1)
            now = FormMemory(number=number, start=at, start_number=number, entrances=now.entrances + 1)
        for _ in range(_MOST_BARS_WALKED if self.order.chart and now.number is not None else 0):
            if position < at + (ticks := self.metre_of(now.bar).beats * TICKS):
                break
            at, number, now = at + ticks, number + 1, self._next(now)
        transport.beats_per_bar = self.metre_of(now.bar).beats
        transport.position, transport.meter_position, transport.meter_bar = position, at, number
        if now.number is not None:
            bar = now.bar._replace(counted=now.bar.counted + transport.bar - number)
            self.now = replace(now, bar=bar, number=transport.bar)
            self._count_phrases_from_here()

    @handles(CHART)
    def _take_chart(self, chart: Chart) -> None:
        """A first chart starts from its top. One that is edited goes on from the same bar."""
        self.follow_bar()
        now, number, had_one = self.now, self.order.number(self.now.bar), bool(self.order.chart)
        self._console.set(CHART, chart)
        same = self.order.numbered(number, now.bar) if had_one and chart else None
        if not same:
            self.now = FormMemory(entrances=now.entrances + 1)
        elif self.order.number(now.bar) != number or now.bar.place >= len(chart.order):
            self.now = replace(now, bar=now.bar._replace(place=same.place))

    @handles(JUMP)
    def _jump(self, number: int) -> None:
        if not self.order.numbered(number, self.now.bar):
            bars = self.order.chart.bars
            remedy = f"{bars[0].number} to {bars[-1].number}" if bars else "1 or more"
            raise UserError(f"{JUMP.address}: the piece has no bar {number}; use {remedy}")
        self._ask(number, "")

    @handles(SECTION)
    def _go_to_section(self, name: str) -> None:
        if (found := find_section(name, self.sections)) is None:
            usual = "use " + ", ".join(self.sections) if self.sections else "mark one in the chart, as [A]"
            raise UserError(f"there is no section {quote(name)}; {suggest(name, self.sections, usual)}")
        self._ask(None, found)

    @handles(END)
    def _end(self, when: str | None) -> None:
        self.follow_bar()
        is_urgent = when == "bar" or (when is None and self.now.ending is not Ending.NONE)
        ending = Ending.AT_THE_BAR if is_urgent else Ending.IN_DUE_COURSE
        self.now = replace(self.now, ending=ending, asked_bar=None, asked_section="")

    def capture(self) -> FormMemory:
        return replace(self.now, pattern_bars=self._transport.bar - self._transport.meter_bar)

    def restore(self, kept: FormMemory, how: Restoring) -> None:
        """The piece goes on from the bar that it was in."""
        number = None if kept.number is None else kept.number + how.bars_since
        landed_at = None if kept.landed_at is None else kept.landed_at + how.ticks_since
        self.now = replace(kept, number=number, landed_at=landed_at)
        if how.undo and kept.pattern_bars is not None:
            self._transport.count_from(kept.pattern_bars)

    def recall(self, how: Recalling) -> None:
        self.now = FormMemory()
        self._console.set(LOOP_ON, False)

    def _ask(self, number: int | None, section: str) -> None:
        """It takes the place of an ending. While the band is stopped, it is done at once."""
        self.follow_bar()
        now = self.now
        asked = replace(now, asked_bar=number, asked_section=section, ending=Ending.NONE)
        is_on_time = self._transport.in_bar == 0 and (
            number is not None
            or self._console[SECTION_QUANTIZE] == "bar"
            or self.order.stretch(now.bar).before % PHRASE_BARS == 0
        )
        if not self._console[PLAYING] or now.number is None or (is_on_time and not now.bar.is_landing):
            self.now = self._asked(asked, now.bar) or now
            if now.number is not None:
                self._count_phrases_from_here()
        elif not now.bar.is_landing:
            self.now = asked

    def _next(self, now: FormMemory) -> FormMemory:
        order, bar, console = self.order, now.bar, self._console
        has_no_chorus_to_finish = now.ending is Ending.IN_DUE_COURSE and not order.last_chord
        if (
            bar.is_landing
            or now.ending is Ending.AT_THE_BAR
            or (has_no_chorus_to_finish and order.ends_a_phrase(bar))
        ):
            return replace(now, bar=bar._replace(is_landing=True))
        is_last = now.ending is not Ending.NONE or bar.chorus >= console[CHART_CHORUSES] > 0
        onward = ((loop := self.loop) and order.looped(bar, *loop)) or order.after(bar, is_last)
        is_due = now.asked_bar is not None or console[SECTION_QUANTIZE] == "bar" or order.ends_a_phrase(bar)
        return (is_due and self._asked(now, onward)) or self._entered(now, onward)

    def _asked(self, now: FormMemory, otherwise: PlayedBar) -> FormMemory | None:
        """Where the player has asked to go, if anywhere. A section that the chart lacks moves no bar."""
        name, done = now.asked_section, replace(now, asked_bar=None, asked_section="")
        if now.asked_bar is not None:
            return self._entered(
                replace(done, own_section=""), self.order.numbered(now.asked_bar, now.bar) or otherwise
            )
        if name and (bar := self.order.marked(name, now.bar)):
            return self._entered(done, bar)
        return (
            replace(done, bar=otherwise, own_section=name, own_bars=0, entrances=now.entrances + 1)
            if name
            else None
        )

    def _entered(self, now: FormMemory, bar: PlayedBar) -> FormMemory:
        stretch = self.order.stretch(bar)
        starts = stretch.mark and stretch.before == 0 and not bar.is_landing
        if starts or (not now.own_section and stretch.mark != self.order.stretch(now.bar).mark):
            return replace(now, bar=bar, own_section="", own_bars=0, entrances=now.entrances + 1)
        return replace(now, bar=bar, own_bars=now.own_bars + 1 if now.own_section else 0)

    def _count_phrases_from_here(self) -> None:
        self._transport.count_from(self.now.bar.counted)
