"""What a field's tracks need to know that no control says."""

from typing import NamedTuple, Self

from ...controls.declared.time import BEAT_GROUPS, BEAT_UNIT, BEATS_PER_BAR
from ...controls.values import Values
from ...theory.chart import Metre
from ..rhythm.controls import STYLE
from ..rhythm.grid import Grid, grid_of
from ..rhythm.style import STYLES


class FieldContext(NamedTuple):
    grid: Grid
    scales: tuple[int, ...] = ()  # that were On at the last beat

    @classmethod
    def of(cls, values: Values, metre: Metre | None = None, scales: tuple[int, ...] = ()) -> Self:
        """A chart may have a `metre` other than the controls'."""
        metre = metre or Metre(values[BEATS_PER_BAR], values[BEAT_UNIT])
        return cls(grid_of(metre, values[BEAT_GROUPS], STYLES[values[STYLE]].pulses), scales)
