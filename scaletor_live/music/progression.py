"""How the selected scale moves through the On set, with notice for those who read it."""

from dataclasses import dataclass, field
from random import Random

import numpy as np

from scaletor_engine import Chain, Scale
from scaletor_engine.space import Indices

from .console import Console
from .events import TICKS
from .transport import Transport
from .voices.voice import InstrumentView

_LONGEST_MEMORY = 16
_SHUNNED = 6  # `nearest` avoids this many recent scales, or it would rock between two


@dataclass
class Progression:
    """Scales are held by index, as plain data."""

    coming: int | None = None
    due: int = 0
    history: list[int] = field(default_factory=list)  # the scales before the selected one

    def tick(self, view: InstrumentView, console: Console) -> Scale | None:
        """The scale to change to in this tick, if any. Settles the next one when its notice starts."""
        transport, selected = view.transport, console["selected"]
        change = self._arrive(transport, selected)
        if self.coming is None and console["advance.rule"] != "stay":
            period = round(console["advance.beats"] * TICKS)
            left = period - transport.in_meter % period
            # With no notice, a scale is settled in the last tick before it is due.
            if left == min(period, max(1, round(console["advance.notice"] * TICKS))):
                luck = view.chance("advance", transport.tick)
                self.coming = self._choose(view.chain, console, change or selected, luck)
                self.due = transport.position + left
        return change

    def _arrive(self, transport: Transport, selected: Scale) -> Scale | None:
        if self.coming is None or transport.position < self.due:
            return None
        change, self.coming = Scale(selected.divisions, self.coming), None
        self.history = [*self.history, selected.index][-_LONGEST_MEMORY:]
        return change

    def _choose(self, chain: Chain, console: Console, scale: Scale, luck: Random) -> int | None:
        on, rule = np.flatnonzero(chain.on), console["advance.rule"]
        played, memory = [*self.history, scale.index], int(console["advance.memory"])
        if not len(on):
            return None
        if len(played) >= memory and luck.random() < console["advance.repeat"]:
            return played[-memory]
        if rule == "next":
            return neighbour_in_order(on, scale.index, 1)
        if rule == "mode":
            return next((mode.index for mode in scale.modes[1:] if chain.on[mode.index]), None)
        for shunned in (played[-_SHUNNED:] if rule == "nearest" else [], [scale.index]):
            if shunned and len(others := on[~np.isin(on, shunned)]):
                on = others
                break
        if rule == "nearest":
            distances = _distances(on, scale)
            on = on[distances == distances.min()]
        return int(on[luck.randrange(len(on))])


def neighbour_in_order(on: Indices, index: int, way: int) -> int:
    """The On scale after this one in the paper's order, or with a `way` of -1 the one before."""
    place = np.searchsorted(on, index, "right") if way > 0 else np.searchsorted(on, index) - 1
    return int(on[place % len(on)])


def _distances(scales: Indices, scale: Scale) -> Indices:
    """The notes that a player must change: moving one counts the same as adding or dropping one."""
    arriving, leaving = np.bitwise_count(scales & ~scale.index), np.bitwise_count(~scales & scale.index)
    distances: Indices = np.maximum(arriving, leaving).astype(np.intp)
    return distances
