"""The picture's colours, from a blue night through dusk to embers."""

from functools import lru_cache
from typing import NamedTuple

from ..theme import Colour, mixed


class Colours(NamedTuple):
    ground: tuple[Colour, ...]  # from the darkest to the horizon's
    scales: tuple[Colour, ...]  # from the foot of the hill to its top
    rhythms: tuple[Colour, ...]  # from the shore outwards
    notes: tuple[Colour, ...]  # from low to high


_COLD = Colours(
    ((1, 2, 8), (5, 10, 34), (10, 32, 78), (16, 84, 128), (96, 190, 200)),
    ((40, 130, 255), (90, 220, 255), (215, 250, 255)),
    ((60, 210, 210), (50, 90, 230)),
    ((130, 100, 255), (60, 240, 200), (255, 235, 170)),
)
_WARM = Colours(
    ((4, 1, 9), (20, 8, 42), (58, 18, 84), (142, 44, 108), (250, 150, 130)),
    ((150, 80, 255), (255, 110, 180), (255, 220, 190)),
    ((250, 120, 150), (110, 70, 230)),
    ((110, 130, 255), (255, 150, 210), (255, 230, 160)),
)
_HOT = Colours(
    ((6, 1, 3), (32, 5, 16), (88, 16, 24), (176, 60, 24), (255, 180, 80)),
    ((255, 84, 40), (255, 160, 50), (255, 236, 170)),
    ((255, 160, 60), (210, 50, 70)),
    ((255, 100, 130), (255, 190, 90), (255, 250, 220)),
)


def along(stops: tuple[Colour, ...], share: float) -> Colour:
    place = min(len(stops) - 2, int(share * (len(stops) - 1)))
    return mixed(stops[place], stops[place + 1], share * (len(stops) - 1) - place)


@lru_cache(maxsize=8)
def colours_at(heat: float) -> Colours:
    ramps = zip(_COLD, _WARM, _HOT, strict=True)
    return Colours(*(tuple(along(stops, heat) for stops in zip(*ramp, strict=True)) for ramp in ramps))
