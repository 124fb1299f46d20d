"""Text in Inter, with the musical signs that it lacks drawn to match. Sizes are in pixels."""

import math
import re
from functools import cache, lru_cache

import fontpkg_inter
import pygame
import pygame.freetype
from pygame import Surface

from .shapes import FINENESS, Point, smooth, stroke
from .theme import Colour

_LONGEST = 300
_SEMIBOLD = 6 << 16  # FreeType takes a variable font's named instance in the high bits of the index
_ASCENT, _HEIGHT = 1.0, 1.28
# Each sign is a few strokes, in shares of the font's size.
_SIGNS: dict[str, list[list[Point]]] = {
    "♭": [
        [(0.13, -0.78), (0.13, 0), (0.3, -0.13), (0.41, -0.28), (0.39, -0.41), (0.27, -0.44), (0.13, -0.35)]
    ],
    "♯": [
        *([(x, -0.76 - rise), (x, 0.06 - rise)] for x, rise in ((0.18, 0), (0.36, 0.04))),
        *([(0.06, y), (0.48, y - 0.11)] for y in (-0.46, -0.16)),
    ],
    "♮": [[(0.15, -0.78), (0.15, -0.14), (0.38, -0.21)], [(0.38, 0.08), (0.38, -0.56), (0.15, -0.49)]],
}
_SIGN_WIDTH = 0.54


@lru_cache(maxsize=600)
def fitted(text: str, size: int, colour: Colour, bold: bool, limit: int | None) -> Surface:
    """Text that is wider than `limit` is made a little smaller, and then shortened."""
    text, size = text[:_LONGEST], max(1, size)
    image = _written(text, size, colour, bold)
    if limit is None or image.get_width() <= limit:
        return image
    least = math.ceil(0.78 * size)
    while image.get_width() > limit and size > least:
        size = max(least, min(size - 1, size * limit // image.get_width()))
        image = _written(text, size, colour, bold)
    while image.get_width() > limit and text:
        text = text[: max(0, min(len(text) - 1, len(text) * limit // image.get_width()))]
        image = _written(text.rstrip() + "…", size, colour, bold)
    return image


@lru_cache(maxsize=2048)
def letter_width(letter: str, size: int) -> int:
    return math.ceil(_SIGN_WIDTH * size) if letter in _SIGNS else _advance(letter, size, False)


@cache
def _font(bold: bool) -> pygame.freetype.Font:
    pygame.freetype.init()
    path = fontpkg_inter.ROOT / "files" / "Inter[opsz,wght].ttf"
    font = pygame.freetype.Font(path, font_index=_SEMIBOLD * bold)
    font.origin = True
    return font


def _written(text: str, size: int, colour: Colour, bold: bool) -> Surface:
    font, pieces = _font(bold), [piece for piece in re.split(f"([{''.join(_SIGNS)}])", text) if piece]
    widths = [
        math.ceil(_SIGN_WIDTH * size) if piece in _SIGNS else _advance(piece, size, bold) for piece in pieces
    ]
    image, x = Surface((sum(widths) + bool(pieces), math.ceil(_HEIGHT * size)), pygame.SRCALPHA), 0
    image.fill((*colour, 0))
    for piece, width in zip(pieces, widths, strict=True):
        if piece in _SIGNS:
            image.blit(_sign(piece, size, colour, bold), (x, 0))
        else:
            font.render_to(image, (x, round(_ASCENT * size)), piece, colour, size=size)
        x += width
    return image


def _advance(text: str, size: int, bold: bool) -> int:
    # A letter that the font lacks has no metrics, and is drawn as a box about this wide.
    return round(sum(glyph[4] if glyph else 0.7 * size for glyph in _font(bold).get_metrics(text, size)))


def _sign(sign: str, size: int, colour: Colour, bold: bool) -> Surface:
    em = size * FINENESS

    def draw(surface: Surface) -> None:
        for line in _SIGNS[sign]:
            stroke(
                surface,
                [(x * em, (_ASCENT + y) * em) for x, y in line],
                em * (0.09 if bold else 0.07),
                colour,
            )

    return smooth((math.ceil(_SIGN_WIDTH * size), math.ceil(_HEIGHT * size)), colour, draw)
