"""The fade from the mixes of earlier scenes to that of the present one."""

from dataclasses import dataclass
from typing import NamedTuple

from ..console.console import CONSOLE, Console
from ..console.ramp import RAMP, Ramp
from ..moments.schema import NUMBER, row, stored, tuple_of

_MOST_FADING = 3
_STRIDE = 4  # ticks between new blends, each of which the engine must plan


class Fading(NamedTuple):
    weight: float
    console: Console  # which nothing changes any more


@dataclass(frozen=True)
class Morph:
    progress: Ramp = stored("progress", RAMP)
    fading: tuple[Fading, ...] = stored("fading", tuple_of(row(Fading, weight=NUMBER, console=CONSOLE)))

    def share(self, tick: int) -> float:
        """How much of the present scene is heard."""
        if self.progress.is_over(tick):
            return 1.0
        return self.progress.at(tick - (tick - self.progress.first_tick) % _STRIDE)

    def interrupted(self, console: Console, tick: int) -> tuple[Fading, ...]:
        """What another morph starts from. Only the strongest parts go on, so that cost stays bounded."""
        parts = sorted(self.weights(console, tick), key=lambda part: part[0])[-_MOST_FADING:]
        total = sum(weight for weight, _ in parts)
        return tuple(Fading(weight / total, part) for weight, part in parts)

    def weights(self, console: Console, tick: int) -> list[tuple[float, Console]]:
        share = self.share(tick)
        return [*((weight * (1 - share), old) for weight, old in self.fading), (share, console)]
