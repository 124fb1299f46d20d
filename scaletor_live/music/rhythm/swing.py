"""Swing bends time within each beat. The voices play as if it were straight, and know nothing of it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

from ...controls.kinds import Whole
from ...controls.values import Values
from ..events import TICKS
from ..moments.captured import CapturedData
from ..moments.schema import checked, stored
from ..notes.sounding import Sounding
from ..transport import Transport
from .controls import STYLE, SWING, SWING_UNIT
from .style import STYLES


@dataclass
class Swing(CapturedData):
    key = "swing"
    undone_by = ()

    pair: int = stored("pair", checked(Whole(2, TICKS)), TICKS)  # the ticks of a long and a short note
    lag: int = stored("lag", checked(Whole(0, TICKS // 6)), 0)  # of the second

    def follow(self, values: Values, transport: Transport) -> None:
        """Call it only on a beat, so that no tick is played twice or left out."""
        is_of_eighths = _of_the_style(values, transport) or values[SWING_UNIT] == "eighths"
        self.pair = min(TICKS, transport.quarter_ticks // (1 if is_of_eighths else 2))
        self.lag = round(swing_asked(values, transport) * self.pair / 6)

    def play(self, transport: Transport, sounding: Sounding, play: Callable[[], None]) -> None:
        """Let a voice play each written tick that is heard in this one, with the transport standing there."""
        position, heard = transport.position, transport.in_bar % self.pair
        try:
            for written in _written_ticks(self.pair, self.lag)[heard]:
                transport.position = position + written - heard
                sounding.stretch = partial(self._length, written)
                play()
        finally:
            transport.position, sounding.stretch = position, None

    def _length(self, written: int, ticks: float) -> float:
        return swung(written + ticks, self.pair, self.lag) - swung(written, self.pair, self.lag)


def swing_asked(values: Values, transport: Transport) -> float:
    """The control takes the band on from the style's own swing."""
    own = _of_the_style(values, transport)
    return own + (1 - own) * values[SWING]


def _of_the_style(values: Values, transport: Transport) -> float:
    return STYLES[values[STYLE]].swing * (transport.beat_unit != 8)


def swung(tick: float, pair: int, lag: float) -> float:
    """When a written tick is heard."""
    return tick + lag * (1 - abs(tick % pair * 2 / pair - 1))


def straight(tick: float, pair: int, lag: float) -> float:
    """The written tick that is heard then."""
    within, long = tick % pair, pair / 2 + lag
    return tick - lag * (within / long if within <= long else (pair - within) / (pair - long))


@cache
def _written_ticks(pair: int, lag: int) -> list[list[int]]:
    ticks: list[list[int]] = [[] for _ in range(pair)]
    for written in range(pair):
        ticks[int(swung(written, pair, lag))].append(written)
    return ticks
