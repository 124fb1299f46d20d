"""Gives each drum of the style an On rhythm. Bass reads the kick's, so this is apart from the drummer.

A drum wants each pulse by the style's odds and its own luck, and takes the On rhythm that comes nearest.
If every rhythm were On, each stroke would have just its written chance. Heat takes the odds away.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate

import numpy as np

from scaletor_engine import Scale
from scaletor_engine.space import thinned

from ...controls.declared.ranges import SHARE
from ...controls.status import GrooveStatus
from ...theory.rhythm_names import Gaps
from ..console.console import Console
from ..events import TICKS
from ..fields.field import Field
from ..fields.specs import RHYTHM_SCALES
from ..moments.captured import Captured, Recalling, Restoring
from ..moments.schema import COUNT, TEXT, WHOLE, checked, named, record, row, stored, tuple_of
from ..notes.drums import DRUM_NAMES, Drum
from ..notes.energy import chance, coldness
from ..transport import Transport
from .conditions import sums_over_strokes
from .controls import DRUMS_INTENSITY, RHYTHM_DRUM, SELECTED_RHYTHM, STYLE, SWING
from .grid import Grid
from .lines import FILL_PART, SELECTED_PART, DrumLine
from .style import STYLES, DrumPart, Style, fill_of, parts_of

_VERSE_CYCLES = 16  # for which a groove keeps its character
_SCALES_SEEN = 256
_NEAR = 12.0  # nats from the best fit, within which the faders' pulls decide
_SHUFFLE_ODDS = 12.0  # triplets cannot swing further, so swing drops the middle of each three
_HOT_ODDS = -0.5
_WARM_ODDS = 2.2  # added half way to noise
_INTENSITIES, _INTENSE_ODDS = (0, DRUMS_INTENSITY.default, 1), (-2.4, 0, 1.3)
_LINE = row(DrumLine, part=WHOLE, drum=named(DRUM_NAMES), ticks=tuple_of(COUNT), rhythm=WHOLE, entry=COUNT)


@dataclass(frozen=True)
class GrooveMemory:
    lines: tuple[DrumLine, ...] = stored("lines", tuple_of(_LINE), ())
    chosen_for: str = stored("chosen_for", TEXT, "")  # the style and the grid
    grip: float = stored("grip", checked(SHARE), 1.0)
    scales: tuple[int, ...] = stored("scales", tuple_of(COUNT), ())


class Groove(Captured[GrooveMemory]):
    key = "groove"
    schema = record(GrooveMemory)
    undone_by = ()

    def __init__(self, seed: int, console: Console, transport: Transport, field: Field) -> None:
        self._seed, self._console, self._transport, self._field = seed, console, transport, field
        self._now = GrooveMemory()

    @property
    def style(self) -> Style:
        return STYLES[self._console[STYLE]]

    @property
    def grid(self) -> Grid:
        return self._field.context.grid

    @property
    def lines(self) -> tuple[DrumLine, ...]:
        return self._now.lines

    @property
    def grip(self) -> float:
        """From 1 at rest to 0 in noise."""
        return self._now.grip

    @property
    def scales(self) -> tuple[int, ...]:
        return self._now.scales

    @property
    def shown(self) -> tuple[Gaps, int, Drum | None]:
        """The selected rhythm over a whole cycle, or else the first drum's; its entry, and that drum."""
        if gaps := self._console[SELECTED_RHYTHM]:
            times = 1 if self.grid.pulses % sum(gaps) else self.grid.pulses // sum(gaps)
            return gaps * times, 0, DRUM_NAMES[self._console[RHYTHM_DRUM]]
        line = next((line for line in self.lines if line.part >= 0), None)
        if line is None or self._now.chosen_for != self._occasion:
            return (), 0, None
        return Scale(self.grid.pulses, line.rhythm).steps, line.entry, line.drum

    def status(self, swing: float, is_filling: bool) -> GrooveStatus:
        grid, (gaps, entry, drum) = self.grid, self.shown
        is_current = self._now.chosen_for == self._occasion
        return GrooveStatus(
            style=self.style.name,
            swing=swing,
            pulses=grid.pulses,
            on_beats=tuple(pulse for pulse, depth in enumerate(grid.depths) if not depth),
            cycle_beats=grid.ticks / TICKS,
            beat=grid.place(self._transport) / TICKS,
            gaps=gaps,
            entry=entry,
            drum=next((name for name, each in DRUM_NAMES.items() if each == drum), ""),
            playing=tuple(line.rhythm for line in self.lines if line.part >= 0 and is_current),
            is_filling=is_filling,
        )

    def see_scales(self, scales: Field) -> None:
        console = self._console
        is_wanted = console[RHYTHM_SCALES.on] and console[RHYTHM_SCALES.volume]
        seen = tuple(thinned(scales.on, _SCALES_SEEN).tolist()) if is_wanted else ()
        self._now = replace(self._now, scales=seen)

    def rest(self) -> None:
        if self._now.chosen_for:
            self._now = GrooveMemory(scales=self.scales)

    def play(self) -> None:
        """Choose afresh on each beat. Luck is that of the cycle, so only a change makes a difference."""
        transport, field, occasion = self._transport, self._field, self._occasion
        if occasion != self._now.chosen_for:
            field.catch_up()
        elif transport.in_bar % TICKS and self.grid.place(transport):
            return
        grip = coldness(field.settled_heat) ** (1 / 3)
        self._now = GrooveMemory(tuple(self._choose(grip)), occasion, grip, self.scales)

    def capture(self) -> GrooveMemory:
        return self._now

    def restore(self, kept: GrooveMemory, how: Restoring) -> None:
        self._now = kept

    def recall(self, how: Recalling) -> None:
        self._now = GrooveMemory()

    def retune(self) -> None:
        self._now = replace(self._now, scales=())

    @property
    def _occasion(self) -> str:
        return _occasion(self.style, self.grid)

    def _choose(self, grip: float) -> Iterator[DrumLine]:
        grid, taken = self.grid, None
        if self._console[SELECTED_RHYTHM]:
            gaps, _, taken = self.shown
            ticks = (pulse * grid.ticks // sum(gaps) for pulse in (0, *accumulate(gaps[:-1])))
            yield DrumLine(SELECTED_PART, taken or Drum.RIM, tuple(ticks))
        for number, part in (*enumerate(parts_of(self.style, grid)), (FILL_PART, fill_of(grid))):
            if part.drum == taken and number != FILL_PART:
                continue
            wants = self._wants(part, number, grip)
            entries = [pulse for pulse, want in enumerate(wants) if want > 0]
            if entries and self._field.on.any():
                entry = min(entries, key=lambda pulse: grid.depths[pulse] > 0)
                index = self._nearest(wants, entry)
                pulses = sorted((entry + stroke) % grid.pulses for stroke in Scale(grid.pulses, index).notes)
                yield DrumLine(number, part.drum, tuple(p * grid.pulse_ticks for p in pulses), index, entry)

    def _wants(self, part: DrumPart, number: int, grip: float) -> list[float]:
        transport, grid = self._transport, self.grid
        began = transport.in_meter - grid.place(transport)
        cycle = began // grid.ticks
        lasting = chance(self._seed, "groove", number, cycle // _VERSE_CYCLES, cycle % 2)
        fresh = chance(self._seed, "groove", number, transport.meter_bar, began, "now")
        busier = float(np.interp(self._console[DRUMS_INTENSITY], _INTENSITIES, _INTENSE_ODDS))
        busier += (1 - grip) * (_HOT_ODDS + _WARM_ODDS * 2 * grip)
        wants = []
        for odds, is_middle in zip(part.odds, _middles(grid), strict=True):
            odds -= _SHUFFLE_ODDS * self._console[SWING] * is_middle
            kept, new, comes_again = lasting.random(), fresh.random(), fresh.random()
            luck = kept if comes_again < self.style.repeat * grip else new
            # Luck is bounded, so that at rest a stroke that is written as sure is sure.
            luck = 0.02 + 0.96 * luck
            wants.append(grip * odds + busier + math.log(luck / (1 - luck)))
        return wants

    def _nearest(self, wants: Sequence[float], entry: int) -> int:
        fits = np.where(self._field.on, sums_over_strokes(wants, entry), -np.inf)
        near = np.flatnonzero(fits >= fits.max() - _NEAR)
        return int(near[np.argmax(fits[near] + self._field.chain.pulls(self._field.mix, near))])


@cache
def _occasion(style: Style, grid: Grid) -> str:
    return f"{style.name} {tuple(grid)}"


@cache
def _middles(grid: Grid) -> tuple[bool, ...]:
    is_in_threes = grid.halves == 1 and set(grid.beats) == {3}
    return tuple(is_in_threes and pulse % 3 == 1 for pulse in range(grid.pulses))
