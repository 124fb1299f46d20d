"""Colours. The states of a cell differ in lightness or in shape too, for players who cannot tell hues."""

from functools import lru_cache

Colour = tuple[int, int, int]

BACKDROP = 11, 13, 17
PANEL = 22, 26, 34
RAISED = 29, 34, 45
BUTTON = 39, 45, 59
MUTED = 88, 98, 124
QUIET = 142, 151, 172
TEXT = 230, 233, 240
WHITE = 255, 255, 255

ON = 246, 217, 150
SELECTED = 78, 226, 140
MODE = 255, 112, 170
NEIGHBOUR = 72, 148, 255
FROZEN = 186, 240, 252
WARNING = 255, 176, 59
ALARM = 244, 92, 92
ADDITIVE = 178, 158, 255


@lru_cache(maxsize=1024)
def mixed(low: Colour, high: Colour, share: float) -> Colour:
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(low, high, strict=True))
    return red, green, blue
