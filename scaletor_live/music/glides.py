"""Change that takes time: the anneal ramp, levels on their way, and the morph between two mixes."""

from dataclasses import dataclass, field

from scaletor_engine import Blend, Mix

from .console import Console
from .field_state import FieldState

_MOST_FADING = 3


@dataclass(frozen=True)
class Glide:
    start: float
    end: float
    first_tick: int
    ticks: int

    def at(self, tick: int) -> float:
        done = (tick - self.first_tick) / self.ticks
        return self.end if done >= 1 else self.start + (self.end - self.start) * done


@dataclass
class Morph:
    """The consoles that are fading out, by weight, and the field that is put in at the end."""

    progress: Glide
    fading: list[tuple[float, Console]] = field(default_factory=list)
    state: FieldState | None = None

    def weights(self, console: Console, tick: int) -> list[tuple[float, Console]]:
        done = self.progress.at(tick)
        return [*((weight * (1 - done), old) for weight, old in self.fading), (done, console)]

    def blend(self, console: Console, tick: int) -> Mix | Blend:
        return Blend([(weight, part.mix) for weight, part in self.weights(console, tick)])

    def interrupted(self, console: Console, tick: int) -> list[tuple[float, Console]]:
        """What another morph starts from. Only the strongest parts go on, so that cost stays bounded."""
        parts = sorted(self.weights(console, tick), key=lambda part: part[0])[-_MOST_FADING:]
        total = sum(weight for weight, _ in parts)
        return [(weight / total, part) for weight, part in parts]
