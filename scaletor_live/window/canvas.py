"""A surface to draw on, in units that are the same at any size of window."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import pygame
from pygame import Surface

from scaletor_engine import Scale

from . import shapes, theme
from .lettering import fitted
from .shapes import Point
from .theme import Colour

LEAST_SIZE = 1440, 810
_LARGEST_KEPT = 6000  # pixels. A larger shape is quicker to fill than to copy


class Box(NamedTuple):
    x: float
    y: float
    w: float
    h: float

    @property
    def right(self) -> float:
        return self.x + self.w

    @property
    def bottom(self) -> float:
        return self.y + self.h

    @property
    def centre(self) -> Point:
        return self.x + self.w / 2, self.y + self.h / 2

    def inset(self, across: float, down: float | None = None) -> "Box":
        down = across if down is None else down
        return Box(self.x + across, self.y + down, self.w - 2 * across, self.h - 2 * down)

    def holds(self, point: Point) -> bool:
        return self.x <= point[0] < self.right and self.y <= point[1] < self.bottom

    def columns(self, count: int, gap: float = 0) -> list["Box"]:
        width = (self.w - gap * (count - 1)) / count
        return [Box(self.x + place * (width + gap), self.y, width, self.h) for place in range(count)]

    def rows(self, count: int, gap: float = 0) -> list["Box"]:
        height = (self.h - gap * (count - 1)) / count
        return [Box(self.x, self.y + place * (height + gap), self.w, height) for place in range(count)]


class Canvas:
    def __init__(self, size: tuple[int, int]) -> None:
        # Our own, and not the window's, so that a pixel is 0xRRGGBB on every system.
        self.surface = Surface(size, 0, 32, (0xFF0000, 0xFF00, 0xFF, 0))
        width, height = size
        self.zoom = min(width / LEAST_SIZE[0], height / LEAST_SIZE[1])
        self.box = Box(0, 0, width / self.zoom, height / self.zoom)

    def pixels(self, box: Box) -> pygame.Rect:
        (x, y, w, h), zoom = box, self.zoom
        return pygame.Rect(x * zoom + 0.5, y * zoom + 0.5, w * zoom + 0.5, h * zoom + 0.5)

    @contextmanager
    def within(self, box: Box) -> Iterator[None]:
        """Nothing is drawn outside it."""
        before = self.surface.get_clip()
        self.surface.set_clip(before.clip(self.pixels(box)))
        yield
        self.surface.set_clip(before)

    def outline(self, box: Box, colour: Colour) -> None:
        pygame.draw.rect(self.surface, colour, self.pixels(box), round(2 * self.zoom), round(6 * self.zoom))

    def fill(self, box: Box, colour: Colour) -> None:
        self.surface.fill(colour, self.pixels(box))

    def rounded(self, box: Box, colour: Colour, radius: float = 5) -> None:
        rect, corner = self.pixels(box), round(radius * self.zoom)
        if 0 < rect.w * rect.h <= _LARGEST_KEPT:
            self.surface.blit(shapes.rounded(rect.size, corner, colour), rect)
        else:
            shapes.fill_rounded(self.surface, rect, corner, colour)

    def dot(self, centre: Point, radius: float, colour: Colour, ring: float = 0) -> None:
        """With `ring`, only an outline of that width."""
        self._centred(shapes.disc(max(2, round(2 * radius * self.zoom)), colour, ring * self.zoom), centre)

    def line(self, points: Sequence[Point], colour: Colour) -> None:
        scaled = [(x * self.zoom, y * self.zoom) for x, y in points]
        for lift in range(max(1, round(1.4 * self.zoom))):
            pygame.draw.aalines(self.surface, colour, False, [(x, y - lift) for x, y in scaled])

    def segment(self, start: Point, end: Point, width: float, colour: Colour) -> None:
        """Unlike a `line` of two points, whose ends pygame shades by chance, it always looks the same."""
        one, other = (pygame.Vector2(point) * self.zoom for point in (start, end))
        pygame.draw.aaline(self.surface, colour, one, other, max(1, round(width * self.zoom)))

    def snowflake(self, centre: Point, radius: float, colour: Colour) -> None:
        for turn in (0, 1 / 6, 1 / 3):
            start, end = (shapes.on_circle(centre, radius, turn + half) for half in (0, 0.5))
            self.segment(start, end, 1, colour)

    def triangle(self, centre: Point, size: float, colour: Colour) -> None:
        self._centred(shapes.triangle(round(size * self.zoom), colour), centre)

    def polygon(self, centre: Point, radius: float, scale: Scale, colour: Colour, start: int = 0) -> None:
        """Its first corner is `start` steps round from the top."""
        draw = shapes.small_polygon if radius < 60 else shapes.large_polygon
        self._centred(draw(scale, round(radius * self.zoom), self.zoom, colour, start), centre)

    def qr_code(self, box: Box, address: str) -> None:
        self._centred(shapes.qr_code(address, self.pixels(box).w), box.centre)

    def text(
        self,
        text: str,
        at: Point,
        size: float = 13,
        colour: Colour = theme.TEXT,
        *,
        align: float = 0.0,
        bold: bool = False,
        room: float | None = None,
    ) -> float:
        """`at` is on the middle line; `align` is 0 for left and 1 for right. Returns the width.

        Text that does not fit its `room` is made a little smaller, and then shortened.
        """
        zoom = self.zoom
        image = fitted(text, round(size * zoom), colour, bold, None if room is None else round(room * zoom))
        width, height = image.size
        self.surface.blit(image, (at[0] * zoom - align * width + 0.5, at[1] * zoom - height / 2 + 0.5))
        return width / zoom

    def width(self, text: str, size: float = 13) -> float:
        return fitted(text, round(size * self.zoom), theme.TEXT, False, None).get_width() / self.zoom

    def _centred(self, image: Surface, centre: Point) -> None:
        (width, height), zoom = image.size, self.zoom
        self.surface.blit(image, (round(centre[0] * zoom - width / 2), round(centre[1] * zoom - height / 2)))
