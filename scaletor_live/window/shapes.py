"""Smooth shapes, each drawn large, shrunk once, and kept. Sizes are in pixels."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise

import pygame
from pygame import Surface

from scaletor_engine import Scale

from . import theme
from .theme import Colour

FINENESS = 3
Point = tuple[float, float]


def on_circle(centre: Point, radius: float, turn: float) -> Point:
    """Clockwise from the top, where the tonic is."""
    return centre[0] + radius * math.sin(math.tau * turn), centre[1] - radius * math.cos(math.tau * turn)


def smooth(size: tuple[int, int], colour: Colour, draw: Callable[[Surface], object]) -> Surface:
    large = Surface((size[0] * FINENESS, size[1] * FINENESS), pygame.SRCALPHA)
    large.fill((*colour, 0))  # so that edges fade to the shape's own colour, and not to black
    draw(large)
    return pygame.transform.smoothscale(large, size)


def stroke(surface: Surface, points: Sequence[Point], width: float, colour: Colour) -> None:
    """pygame's thick lines change their width with their angle."""
    for start, end in pairwise(points):
        along = pygame.Vector2(end) - start
        if along:
            side = along.rotate(90).normalize() * width / 2
            pygame.draw.polygon(surface, colour, [side + start, side + end, end - side, start - side])
    for point in points:
        pygame.draw.circle(surface, colour, point, width / 2)


@lru_cache(maxsize=512)
def disc(diameter: int, colour: Colour, ring: float = 0) -> Surface:
    radius, width = diameter * FINENESS / 2, round(ring * FINENESS)
    return smooth(
        (diameter, diameter), colour, lambda s: pygame.draw.circle(s, colour, (radius, radius), radius, width)
    )


def fill_rounded(surface: Surface, rect: pygame.Rect, radius: int, colour: Colour) -> None:
    corner = min(radius, rect.w // 2, rect.h // 2)
    surface.fill(colour, rect.inflate(0, -2 * corner))
    if corner < 1:
        return
    corners = disc(2 * corner, colour)
    for y, top in ((rect.y, 0), (rect.bottom - corner, corner)):
        surface.fill(colour, (rect.x + corner, y, rect.w - 2 * corner, corner))
        surface.blit(corners, (rect.x, y), (0, top, corner, corner))
        surface.blit(corners, (rect.right - corner, y), (corner, top, corner, corner))


@lru_cache(maxsize=256)
def rounded(size: tuple[int, int], radius: int, colour: Colour) -> Surface:
    fill_rounded(image := Surface(size, pygame.SRCALPHA), image.get_rect(), radius, colour)
    return image


@lru_cache(maxsize=16)
def triangle(size: int, colour: Colour) -> Surface:
    far = size * FINENESS
    return smooth(
        (size, size), colour, lambda s: pygame.draw.polygon(s, colour, [(0, 0), (far, far / 2), (0, far)])
    )


def _polygon(scale: Scale, radius: int, zoom: float, colour: Colour, start: int) -> Surface:
    unit = FINENESS * zoom * max(1.0, (radius / zoom / 30) ** 0.55)
    side = 2 * (radius + math.ceil(3 * unit / FINENESS))
    centre, reach = (side * FINENESS / 2,) * 2, radius * FINENESS

    def draw(surface: Surface) -> None:
        guide = theme.mixed(theme.PANEL, theme.MUTED, 0.6)
        corners = [on_circle(centre, reach, (start + note) / scale.divisions) for note in scale.notes]
        pygame.draw.circle(surface, guide, centre, reach + FINENESS / 2, round(FINENESS * zoom))
        if len(corners) > 2:
            pygame.draw.polygon(surface, theme.mixed(theme.PANEL, colour, 0.13), corners)
        for note in range(scale.divisions if radius > 40 * zoom else 0):
            pygame.draw.circle(surface, theme.MUTED, on_circle(centre, reach, note / scale.divisions), unit)
        stroke(surface, [*corners, corners[0]], unit * 1.05, colour)
        for corner in corners:
            pygame.draw.circle(surface, colour, corner, 2.3 * unit)

    return smooth((side, side), theme.PANEL, draw)


small_polygon, large_polygon = lru_cache(maxsize=64)(_polygon), lru_cache(maxsize=4)(_polygon)


@lru_cache(maxsize=2)
def qr_code(address: str, side: int) -> Surface:
    import segno  # slow to import, and wanted only with phones

    rows = [list(row) for row in segno.make_qr(address).matrix_iter(border=4)]
    image = Surface((len(rows), len(rows)))
    for y, row in enumerate(rows):
        for x, is_dark in enumerate(row):
            image.set_at((x, y), "black" if is_dark else "white")
    return pygame.transform.scale_by(image, max(1, side // len(rows)))
