"""The player's favourite scales as the value of a control."""

from collections.abc import Iterable
from functools import lru_cache

from scaletor_engine import Scale

from ..errors import UserError
from ..theory.catalogue import find_scale
from .kinds import Kind, Text

MOST_FAVOURITES = 500

Favourites = tuple[str, ...]
"""The steps of each, whatever its tuning. As text they cost little to send to the window on every frame."""


class ScaleList(Kind[Favourites]):
    allowed = "none, or scales' names or steps with ; between them"

    def read(self, given: object) -> Favourites:
        if isinstance(given, str):
            given = [] if given.strip().lower() == "none" else [*filter(str.strip, given.split(";"))]
        if not isinstance(given, list | tuple):
            raise self._refuse(given)
        if len(given) > MOST_FAVOURITES:
            raise UserError(f"there is room for {MOST_FAVOURITES} scales; take some out first")
        return _listed(find_scale(Text(self.allowed).read(each)) for each in given)

    def store(self, value: Favourites) -> list[str]:
        return list(value)

    def show(self, value: Favourites) -> str:
        return "; ".join(value) or "none"


@lru_cache(maxsize=4)
def favourites_in(favourites: Favourites, divisions: int) -> tuple[Scale, ...]:
    """Those of one tuning, in the paper's order."""
    return tuple(scale for scale in map(_scale, favourites) if scale.divisions == divisions)


def toggled(favourites: Favourites, scale: Scale) -> Favourites:
    return _listed({*map(_scale, favourites)} ^ {scale})


def _scale(steps: str) -> Scale:
    return Scale.from_steps(map(int, steps.split()))


def _listed(scales: Iterable[Scale]) -> Favourites:
    return tuple(map(str, sorted(set(scales))))
