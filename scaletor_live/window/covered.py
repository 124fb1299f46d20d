"""The pixels that overlays hide, so that the panels under them need not be drawn again."""

from pygame import Rect, Surface

from .canvas import Box, Canvas


class Covered:
    def __init__(self) -> None:
        self._kept: list[tuple[Surface, Surface, Rect]] = []

    @property
    def rects(self) -> list[Rect]:
        return [rect for _, _, rect in self._kept]

    def keep(self, canvas: Canvas, box: Box) -> None:
        rect = canvas.pixels(box).clip(canvas.surface.get_rect())
        self._kept.append((canvas.surface, canvas.surface.subsurface(rect).copy(), rect))

    def restore(self) -> None:
        while self._kept:
            surface, image, rect = self._kept.pop()
            surface.blit(image, rect)
