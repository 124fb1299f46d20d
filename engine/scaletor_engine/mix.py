"""What the chain runs under: a mix of tracks, or a crossfade between mixes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from .tracks import Track, check_choice

Dynamics = Literal["glauber", "metropolis"]
DYNAMICS: tuple[str, ...] = get_args(Dynamics)
Order = Literal["random", "alternating"]
ORDERS: tuple[str, ...] = get_args(Order)


@dataclass(frozen=True)
class Mix:
    """The tracks that are on. With none, the chain is noise.

    A scale's pull is `beta * h`, where h is the least of each intersecting track and the sum of the others.
    With `magnetic`, tracks see the frozen scales in place of the On ones.

    An `alternating` sweep takes the scales with an odd number of notes, and then those with an even number.
    A mix in which scales of one such colour see each other keeps the random order.
    """

    tracks: Sequence[Track] = ()
    beta: float = 5.0
    dynamics: Dynamics = "glauber"
    magnetic: bool = False
    order: Order = "random"

    def __post_init__(self) -> None:
        object.__setattr__(self, "tracks", tuple(self.tracks))
        check_choice("dynamics", self.dynamics, DYNAMICS)
        check_choice("order", self.order, ORDERS)
        if not math.isfinite(self.beta):
            raise ValueError(f"beta is {self.beta}; use a finite number")


@dataclass(frozen=True)
class Blend:
    """A weighted sum of the pulls of several mixes, run with the last one's dynamics and order.

    Fading a track's volume would not do: under the minimum, a track at volume 0 is not neutral.
    """

    parts: Sequence[tuple[float, Mix]]

    def __post_init__(self) -> None:
        object.__setattr__(self, "parts", tuple(self.parts))
        if not self.parts or not all(math.isfinite(weight) for weight, _ in self.parts):
            raise ValueError("a blend needs one or more mixes, each with a finite weight")
