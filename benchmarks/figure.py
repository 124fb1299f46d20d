"""A figure, its limit, and the verdict on what was measured."""

import math
from dataclasses import dataclass
from enum import Enum
from itertools import pairwise
from typing import NamedTuple


class Verdict(Enum):
    MET = "Met"
    MISSED = "**Missed**"
    REPORTED = ""


@dataclass(frozen=True)
class Bounds:
    """`words` has a place for each end, which is written with the figure's unit."""

    words: str
    low: float = -math.inf
    high: float = math.inf
    is_open: bool = False

    def holds(self, values):
        if self.is_open:
            return all(self.low < value < self.high for value in values)
        return all(self.low <= value <= self.high for value in values)

    def text(self, unit):
        low, high = (_with_unit(_signed(f"{end:,.5g}"), unit) for end in (self.low, self.high))
        return self.words.format(low=low, high=high)


class Rising:
    def holds(self, values):
        return all(earlier <= later for earlier, later in pairwise(values)) and values[0] < values[-1]

    def text(self, unit):
        return "Rising"


def at_most(high):
    return Bounds("At most {high}", high=high)


def at_least(low):
    return Bounds("At least {low}", low=low)


def between(low, high):
    return Bounds("{low} to {high}", low, high)


def under(high):
    return Bounds("Under {high}", high=high, is_open=True)


def above(low):
    return Bounds("Above {low}", low=low, is_open=True)


NONE = Bounds("None", high=0)
ALL = Bounds("All", low=100)  # per cent


class Reading(NamedTuple):
    """One number or several, in the figure's unit. The note gives context, and is never judged."""

    values: list[float]
    note: str = ""


@dataclass(frozen=True, eq=False)
class Figure:
    """Without a limit it is only reported. Several values are shown as a range, unless they are a series."""

    title: str
    unit: str = ""
    limit: Bounds | Rising | None = None
    digits: int = 0
    is_series: bool = False

    @property
    def target(self):
        return self.limit.text(self.unit) if self.limit else ""

    def verdict(self, values):
        if self.limit is None:
            return Verdict.REPORTED
        return Verdict.MET if values and self.limit.holds(values) else Verdict.MISSED

    def text(self, reading):
        values, note = reading
        digits = self._digits_that_keep_the_verdict(values)
        shown = values if self.is_series else sorted(values)[:1] + sorted(values)[-1:]
        numbers = [_signed(f"{value:z,.{digits}f}") for value in shown]
        joined = ", ".join(numbers) if self.is_series else " to ".join(dict.fromkeys(numbers))
        return (_with_unit(joined, self.unit) if values else "No values") + f" ({note})" * bool(note)

    def _digits_that_keep_the_verdict(self, values):
        """So that 3.04 s, which misses 3 s, is not shown as 3.0 s."""
        for digits in range(self.digits, 12):
            if self.verdict([round(value, digits) for value in values]) is self.verdict(values):
                break
        return digits


def _signed(number):
    return number.replace("-", "−")


def _with_unit(numbers, unit):
    return numbers + (unit if unit in ("", "%") else f" {unit}")
