"""Follows the chart's changes. The scale for the next one is chosen ahead, for those who read it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from scaletor_engine import Scale

from ...controls.declared.form import CHART_TRANSPOSE
from ...controls.declared.scale import ADVANCE_NOTICE, HEARD_NOTES
from ...controls.declared.time import BEATS_PER_BAR, PLAYING
from ...theory.chart import Chart, ChartChange
from ...theory.chart_keys import keys_of
from ...theory.chord_scales import usual_scale
from ...theory.chord_symbols import NO_CHORD, Symbol
from ...theory.tonality import Tonality
from ..console.console import Console
from ..events import TICKS
from ..form.form import FormPlayer
from ..form.order import BarOrder, PlayedBar
from ..moments.captured import Captured, Recalling, Restoring
from ..moments.schema import COUNT, TEXT, optional, record, stored
from ..transport import Transport
from ..voices.voice import FieldView
from .over_chords import in_tuning, scale_over
from .progression import shifted
from .soloist import Soloist

_BARS_FORESEEN = 8
_GRID = 8  # ticks, on which the voices look at the chord


class DueChange(NamedTuple):
    """Transposed. `occasion` tells it from every other, and `ticks` are those until it comes."""

    occasion: str
    chord: Symbol | None
    scale: Tonality | None
    key: frozenset[int]
    ticks: int = 0

    @property
    def is_written(self) -> bool:
        return bool(self.chord or self.scale)


@dataclass(frozen=True)
class ChartMemory:
    playing: str = stored("playing", TEXT, "")  # an occasion, while something written is being played
    coming: str = stored("coming", TEXT, "")
    coming_scale: int = stored("coming_scale", COUNT, 0)
    chosen: int | None = stored("chosen", optional(COUNT), None)  # for this change, and not by hand
    heard: int = stored("heard", COUNT, 0)  # a bit for each pitch class that has had its say


class ChartPlayer(Captured[ChartMemory]):
    key = "chart"
    schema = record(ChartMemory)

    def __init__(self, console: Console, transport: Transport, form: FormPlayer, field: FieldView) -> None:
        self._console, self._transport, self._form, self._field = console, transport, form, field
        self._now = ChartMemory()
        self._written: dict[PlayedBar, list[DueChange]] = {}
        self._written_for: object = None
        self._settled: object = None  # the inputs under which there was last nothing to do

    @property
    def is_leading(self) -> bool:
        """The chart gives the harmony just now."""
        return bool(self._now.playing)

    def follow(self, now: Tonality) -> Tonality:
        """What is to be played in this tick."""
        if not (self._form.order.has_changes or self._now.playing):
            return now
        at, notice = self._transport.in_bar, self._console[ADVANCE_NOTICE] * TICKS
        # Changes fall on the grid, so between its lines neither one nor its notice can come due.
        place = at // _GRID, (at + notice) // _GRID, self._transport.beats_per_bar
        inputs = now, self._now, self._form.now, self._console.revision, place
        if inputs != self._settled:
            now = self._follow(now, notice)
            self._settled = inputs if (now, self._now) == inputs[:2] else None
        return now

    def _follow(self, now: Tonality, notice: float) -> Tonality:
        ahead = self._changes()
        change = next(ahead)
        if change.is_written and change.occasion != self._now.playing:
            now = self._tonality(change, now, change)
            self._now = replace(self._now, chosen=now.scale.index, heard=self._now.heard & self._heard)
        elif now.chord != change.chord and (change.is_written or self._now.playing):
            now = replace(now, chord=change.chord)  # a scale chosen by hand stays until the next change
        elif self._has_heard_more(now) and change.chord and change.chord != NO_CHORD:
            soloist = Soloist(self._console, self._field)
            now = scale_over(change.chord, change.key, now, self._field, soloist)
            self._now = replace(self._now, chosen=now.scale.index, heard=self._heard, coming="")
        playing = change.occasion * change.is_written
        memory = self._now if playing == self._now.playing else replace(self._now, playing=playing)
        following = next(ahead, None)
        if following and following.is_written and following.ticks <= notice and self._console[PLAYING]:
            if following.occasion != memory.coming:
                scale = self._tonality(following, now, change).scale
                memory = replace(memory, coming=following.occasion, coming_scale=scale.index)
        elif memory.coming:
            memory = replace(memory, coming="")
        self._now = memory
        return now

    def next_change(self, now: Tonality) -> tuple[Tonality, int, bool] | None:
        """The next one that differs, the ticks until it, and whether its scale has been chosen."""
        ahead = self._changes() if self._form.order.has_changes else iter(())
        present = next(ahead, None)
        for change in ahead:
            if not change.is_written:
                return None
            if change.occasion == self._now.coming and (then := self._tonality(change, now, present)) != now:
                return then, change.ticks, True
            if present and change[1:3] != present[1:3]:
                return self._likely(change, now), change.ticks, False
        return None

    def capture(self) -> ChartMemory:
        return self._now

    def restore(self, kept: ChartMemory, how: Restoring) -> None:
        self._now = kept

    def recall(self, how: Recalling) -> None:
        self._now = ChartMemory()

    def retune(self) -> None:
        self._now = ChartMemory()

    @property
    def _heard(self) -> int:
        return sum(1 << note for note in self._console[HEARD_NOTES])

    def _has_heard_more(self, now: Tonality) -> bool:
        """A chord may be over before any notice would be, so its scale follows a soloist on the beat."""
        is_ours = self._transport.in_bar % TICKS == 0 and now.scale.index == self._now.chosen
        return is_ours and self._console[PLAYING] and bool(self._heard & ~self._now.heard)

    def _tonality(self, change: DueChange, before: Tonality, present: DueChange | None) -> Tonality:
        if not change.chord or change.chord == NO_CHORD:
            return self._likely(change, before)
        if change.occasion == self._now.coming:
            return Tonality(
                change.chord.root, Scale(self._field.divisions, self._now.coming_scale), change.chord
            )
        soloist = Soloist(self._console, self._field, is_here=bool(present and present.key == change.key))
        return scale_over(change.chord, change.key, before, self._field, soloist)

    def _likely(self, change: DueChange, before: Tonality) -> Tonality:
        chord = change.chord
        if chord == NO_CHORD or not (
            scale := change.scale or (chord and Tonality(chord.root, usual_scale(chord)))
        ):
            return replace(before, chord=chord)
        return replace(in_tuning(scale, self._field.divisions), chord=chord)

    def _changes(self) -> Iterator[DueChange]:
        """The present one, and those of the next few bars. Until its bar line, a piece waits on its first."""
        form, transport = self._form, self._transport
        changes, at = self._of_bar(form.now.bar), transport.in_bar
        if form.now.number is None:
            yield changes[0]
        else:
            yield next(change for change in reversed(changes) if change.ticks <= at)
            yield from (change._replace(ticks=change.ticks - at) for change in changes if change.ticks > at)
        ticks = transport.bar_ticks - at
        for bar in islice(form.bars_ahead(), 0 if form.now.bar.is_landing else _BARS_FORESEEN):
            yield from (change._replace(ticks=ticks + change.ticks) for change in self._of_bar(bar))
            ticks += form.metre_of(bar).beats * TICKS

    def _of_bar(self, bar: PlayedBar) -> list[DueChange]:
        """With ticks from its bar line."""
        order, shift = self._form.order, self._console[CHART_TRANSPOSE]
        if (
            self._written_for != (inputs := (order, shift, self._console[BEATS_PER_BAR]))
            or len(self._written) > 64
        ):
            self._written_for, self._written = inputs, {}
        if bar not in self._written:
            self._written[bar] = [*self._read(bar, order, shift)]
        return self._written[bar]

    def _read(self, bar: PlayedBar, order: BarOrder, shift: int) -> Iterator[DueChange]:
        if not (written := order.written(bar)):
            yield DueChange("", None, None, frozenset())
            return
        keys = keys_of(order.chart)[min(bar.place, len(order.bars) - 1)]
        changes = zip(written.changes, keys, strict=True)
        if bar.is_landing:
            changes = zip([ChartChange(Fraction(), order.last_chord)], [frozenset[int]()], strict=True)
        for (start, chord, scale), key in changes:
            chord, scale = chord and chord.transposed(shift), scale and shifted(scale, scale.scale, shift)
            ticks = int(start * self._form.metre_of(bar).beats * TICKS) // _GRID * _GRID
            occasion = f"{bar.chorus} {bar.place} {start} {chord or scale}{' last' * bar.is_landing}"
            yield DueChange(occasion, chord, scale, frozenset((note + shift) % 12 for note in key), ticks)


def opening_of(chart: Chart, shift: int, divisions: int) -> Tonality | None:
    """A chart's first chord, under its usual scale."""
    _, chord, scale = chart.bars[chart.order[0]].changes[0] if chart else ChartChange(Fraction())
    if chord and chord != NO_CHORD:
        chord = chord.transposed(shift)
        return replace(in_tuning(Tonality(chord.root, usual_scale(chord)), divisions), chord=chord)
    return scale and in_tuning(shifted(scale, scale.scale, shift), divisions)
