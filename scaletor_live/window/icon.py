"""The icon: the bell of scales, with some of its cells lit."""

import pygame
from pygame import Surface

from . import theme
from .shapes import FINENESS, smooth

_BELL = (
    "   #   ",
    "  .##  ",
    "  #@.  ",
    " .###. ",
    ".#.#.#.",
)
_CELLS = {".": theme.MUTED, "#": theme.ON, "@": theme.SELECTED}
_CELL, _GAP, _ROUNDING = 0.118, 0.018, 0.22  # as shares of the side
_TALLNESS = 1.15


def icon(size: int) -> Surface:
    side = size * FINENESS
    width, height, gap = _CELL * side, _CELL * side * _TALLNESS, _GAP * side
    left, top = (side - width * len(_BELL[0]) + gap) / 2, (side - height * len(_BELL) + gap) / 2

    def draw(surface: Surface) -> None:
        pygame.draw.rect(surface, theme.RAISED, surface.get_rect(), border_radius=round(_ROUNDING * side))
        for row, signs in enumerate(_BELL):
            for column, sign in enumerate(signs):
                if sign in _CELLS:
                    cell = left + column * width, top + row * height, width - gap, height - gap
                    pygame.draw.rect(surface, _CELLS[sign], cell, border_radius=round(gap))

    return smooth((size, size), theme.RAISED, draw)
