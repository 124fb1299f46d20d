"""The tracks of the console: each favours some scales and penalises others."""

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

from .scale import Scale
from .space import Mask, Space

Relation = Literal["<", "<=", "=", "!=", ">=", ">"]
Network = Literal["notes", "modes", "length", "torus"]

RELATIONS: dict[str, Callable[[Any, int], Mask]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
NETWORKS: tuple[str, ...] = get_args(Network)


def check_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise ValueError(f"{name} is {value!r}; use one of {', '.join(choices)}")


@dataclass(frozen=True, kw_only=True)
class Track:
    """The faders that every track has. `eq` holds one band for each length; empty means all at 1."""

    volume: float = 2.0
    favor: float = 1.0
    penalize: float = 1.0
    eq: Sequence[float] = ()
    additive: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "eq", tuple(self.eq))
        if not all(map(math.isfinite, (self.volume, self.favor, self.penalize, *self.eq))):
            raise ValueError("volume, favor, penalize and eq must be finite numbers")


@dataclass(frozen=True)
class SingleSiteTrack(Track, ABC):
    """A track that judges each scale by itself. Subclass it, as a frozen dataclass, to add your own."""

    @abstractmethod
    def holds(self, space: Space) -> Mask:
        """Which scales meet the condition."""


@dataclass(frozen=True)
class Interval(SingleSiteTrack):
    """Compares the number of steps of one size with `value`."""

    step: int
    relation: Relation = "="
    value: int = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("relation", self.relation, RELATIONS)

    def holds(self, space: Space) -> Mask:
        if not 1 <= self.step <= space.divisions:
            raise ValueError(f"step is {self.step}; use 1 to {space.divisions}")
        return RELATIONS[self.relation](space.step_counts(self.step), self.value)


@dataclass(frozen=True)
class Balance(SingleSiteTrack):
    """Compares the balance, in tenths rounded up, with `value`."""

    relation: Relation = "="
    value: int = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("relation", self.relation, RELATIONS)

    def holds(self, space: Space) -> Mask:
        return RELATIONS[self.relation](space.balance_tenths, self.value)


@dataclass(frozen=True)
class Notes(SingleSiteTrack):
    """Favours the scales that have every note in `hold`, counted from the tonic."""

    hold: Collection[int] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "hold", frozenset(self.hold))

    def holds(self, space: Space) -> Mask:
        wanted = Scale.from_notes(self.hold, space.divisions).index
        found: Mask = space.indices & wanted == wanted
        return found


@dataclass(frozen=True)
class Modes(Track):
    """`=` and `!=` count a scale's modes; the other relations say how many of them may be On."""

    relation: Relation = "="
    value: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("relation", self.relation, RELATIONS)


@dataclass(frozen=True)
class Interpolation(Track):
    """Favours a scale that becomes a seen one by adding, or dropping, so many notes."""

    add: Collection[int] = ()
    drop: Collection[int] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "add", frozenset(self.add))
        object.__setattr__(self, "drop", frozenset(self.drop))
        if min((*self.add, *self.drop), default=1) < 1:
            raise ValueError("add and drop hold numbers of notes, each 1 or more")


@dataclass(frozen=True)
class Coupling(Track):
    """The Ising model itself: favours a scale by the share of its neighbours that are seen."""

    network: Network = "notes"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("network", self.network, NETWORKS)
