"""How ordered the field of scales has been at each β, under the present mix."""

import math
from dataclasses import replace

import numpy as np

from scaletor_engine import Coupling, Mix

from ..controls.declared.field import RUNNING
from ..music.console.console import Console
from ..music.fields.context import FieldContext
from ..music.fields.field_state import FieldState
from ..music.fields.specs import SCALES
from ..session.snapshot import Snapshot
from .watching import Watched

_READ_SECONDS = 0.1
_PLACES = 24  # between β = 0 and 1. They lie as the fader's travel does, by the square root
_WEIGHT = 0.25  # of a new reading, against those that were taken at its place before
_BLOCK = 8  # scales along a side
_MOST_ROWS = 32  # which are sample enough of a larger lattice


class OrderCurve(Watched):
    def __init__(self) -> None:
        self.points: tuple[tuple[float, float], ...] = ()  # β and order, by β
        self.latest: tuple[float, float] | None = None
        self.is_magnetisation = False
        self.onsager_coupling = 0.0  # K over β, if this is the square lattice that Onsager solved
        self._by_place: dict[int, tuple[float, float]] = {}
        self._setting: object = None
        self._read_at = -math.inf

    def follow(self, snapshot: Snapshot, console: Console) -> None:
        if abs(snapshot.time - self._read_at) < _READ_SECONDS:
            return
        self._read_at, status, field = snapshot.time, snapshot.status, snapshot.field
        mix = SCALES.mix(console, FieldContext.of(console))
        setting = replace(mix, beta=0), snapshot.identity, status.name, field.frozen, field.subspace
        if setting != self._setting:
            self._setting, self._by_place, self.points, self.latest = setting, {}, (), None
            self.is_magnetisation, self.onsager_coupling = _is_magnet(mix), _onsager_coupling(mix)
        elif console[RUNNING] and not status.field.morphing:
            order = magnetisation(field, snapshot.divisions) if self.is_magnetisation else 1 - snapshot.heat
            self._add(mix.beta * status.field.tide, order)

    def _add(self, beta: float, order: float) -> None:
        place = round(math.copysign(_PLACES * math.sqrt(abs(beta)), beta))
        _, before = self._by_place.get(place, (beta, order))
        self.latest = self._by_place[place] = round(beta, 2), round(before + _WEIGHT * (order - before), 3)
        self.points = tuple(sorted(self._by_place.values()))


def magnetisation(field: FieldState, divisions: int) -> float:
    """Its size within blocks of the lattice, plain or staggered, over the scales in play.

    That of the whole field would stay near 0 for minutes, while islands of both kinds are left.
    """
    across = divisions // 2
    rows, columns = min(_MOST_ROWS, 1 << (divisions - 1) // 2), 1 << across
    high, wide = min(_BLOCK, rows), min(_BLOCK, columns)
    on, in_play = (
        np.unpackbits(np.frombuffer(bits or b"", np.uint8), count=rows * columns).view(np.int8)
        for bits in (field.on, field.subspace)
    )
    # In Gray code the scales of a block share the high bits of their row and of their column.
    spins = (2 * on - in_play).reshape(rows // high, high, columns // wide, wide)
    is_odd = np.bitwise_count(np.arange(high)[:, None, None] * wide + np.arange(wide)) % 2 == 1
    sums = [np.abs(each.sum(axis=(1, 3))).sum() for each in (spins, np.where(is_odd, -spins, spins))]
    return float(max(sums) / max(1, np.count_nonzero(in_play)))


def onsager(coupling: float) -> float:
    """The magnetisation of an endless square lattice."""
    sinh = math.sinh(2 * min(abs(coupling), 10))
    return float((1 - sinh**-4) ** 0.125) if sinh > 1 else 0.0


def _is_magnet(mix: Mix) -> bool:
    return not mix.magnetic and any(
        isinstance(track, Coupling) and track.volume and track.network in ("notes", "torus")
        for track in mix.tracks
    )


def _onsager_coupling(mix: Mix) -> float:
    match mix.tracks:
        case [Coupling(network="torus") as track] if track.favor == track.penalize and set(track.eq) <= {1}:
            return 0.0 if mix.magnetic else track.volume * track.favor / 4
    return 0.0
