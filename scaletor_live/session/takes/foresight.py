"""Reads a take a few bars ahead of where it is played, so that the band is warned as it would be live."""

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from ...controls.status import Status
from ...errors import UserError
from ...library.take.take import Take
from ...music.events import TICKS, ScaleChange
from ...music.instrument import Instrument
from ...music.moments.scene import Recall, Scene
from ...theory.chart import Metre
from ...theory.tonality import Tonality
from ..outlook import Opening, cut_off, next_piece, notice_ticks, opening

_FORESEEN_TICKS = 32 * TICKS

_Found = TypeVar("_Found")


class Foresight:
    """Of a passage that starts as `first` says. Each line is read once, however often it goes round."""

    def __init__(self, take: Take, offset: int, first: Status, last_tick: int) -> None:
        self._bars, self._first, self._last = take.bars, first, last_tick
        self._lines, self._read_to = take.journal.lines(offset), -1
        self._changes: list[tuple[int, Tonality]] = []
        self._recalls: list[tuple[int, Scene]] = []

    def read_ahead_of(self, tick: int) -> None:
        while self._read_to <= tick + _FORESEEN_TICKS and self._read_to < self._last:
            self._read_to = self._last
            with suppress(UserError, StopIteration):  # damage is reported when the music comes to it
                _, (self._read_to, happening) = next(self._lines)
                if isinstance(happening, ScaleChange):
                    self._changes.append((self._read_to, happening.tonality))
                elif isinstance(happening, Recall):  # its fields can take megabytes
                    self._recalls.append((self._read_to, replace(happening.scene, fields={})))

    def corrected(self, status: Status, instrument: Instrument, tick: int) -> Status:
        """The take knows what came, even if it came by hand."""
        notice = notice_ticks(instrument)
        status = self._with_recall(self._with_change(status, tick, notice), instrument, tick)
        return self._within_passage(status, tick, notice)

    def _with_change(self, status: Status, tick: int, notice: float) -> Status:
        ticks, then = self._next(self._changes, tick) or (_FORESEEN_TICKS, None)
        beats = ticks / TICKS
        if then and (then, beats) == (status.coming, status.beats_to_next):
            return status
        due = beats if then else status.beats_to_due if (status.beats_to_due or 0) > beats else None
        status = replace(status, coming=None, beats_to_next=None, beats_to_due=due)
        if not then or ticks > notice:
            return status
        recall = self._next(self._recalls, tick)
        chord = opening(recall[1], then).chord if recall and recall[0] == ticks else ()
        return cut_off(status, beats, Opening(then, chord))

    def _with_recall(self, status: Status, instrument: Instrument, tick: int) -> Status:
        if not (recall := self._next(self._recalls, tick)):
            return status
        bars = self._bars_until(tick + recall[0], tick)
        return replace(status, outlook=status.outlook.before(next_piece(recall[1], None, instrument), bars))

    def _within_passage(self, status: Status, tick: int, notice: float) -> Status:
        """After it comes its own start, or nothing."""
        first, outlook = self._first, status.outlook
        bars, beats = self._bars_until(self._last, tick), (self._last - tick) / TICKS
        if (outlook.bars or 0) > bars:
            outlook = outlook._replace(bars=None, is_ending=False)
        if not status.take_loops:
            is_foretold = outlook.bars or outlook.is_ending
            return replace(
                cut_off(status, beats), outlook=outlook if is_foretold else outlook.ending_in(bars)
            )
        if bars == 1:
            metre = Metre(first.beats_per_bar, first.beat_unit)
            is_same = metre == (status.beats_per_bar, status.beat_unit)
            outlook = outlook._replace(next_bar=first.form.bar, next_metre=None if is_same else metre)
        again = Opening(first.tonality, first.moving_chord)
        return replace(cut_off(status, beats, again, beats * TICKS <= notice), outlook=outlook)

    def _bars_until(self, end: int, tick: int) -> int:
        """With the bar in hand."""
        first, last = (bisect_left(self._bars, each, key=lambda bar: bar[0]) for each in (tick, end))
        return 1 + max(0, last - first)

    def _next(self, found: Sequence[tuple[int, _Found]], tick: int) -> tuple[int, _Found] | None:
        """With the ticks until it."""
        place = bisect_left(found, tick, key=lambda each: each[0])
        if place == len(found) or found[place][0] >= min(self._last, tick + _FORESEEN_TICKS):
            return None
        return found[place][0] - tick, found[place][1]
