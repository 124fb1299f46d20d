"""Lays the panels out, and redraws only those whose picture has changed."""

from types import ModuleType

import pygame

from . import theme
from .canvas import Box
from .panels import chain, field, footer, gallery, scale, sheet, strips, top_bar, track, voices
from .shapes import Point
from .ui import Spot, Ui

_GAP = 8
_TOP, _GALLERY, _CONSOLE, _FOOT = 44, 94, 248, 26
_BARE = top_bar, footer


class Screen:
    def __init__(self, ui: Ui) -> None:
        self.ui = ui
        self._layout: object = None
        self._drawn: dict[ModuleType, tuple[object, list[Spot]]] = {}

    @property
    def spots(self) -> list[Spot]:
        return [spot for _, spots in self._drawn.values() for spot in spots]

    def spots_at(self, point: Point) -> list[Spot]:
        """The topmost first."""
        return [spot for spot in reversed(self.spots) if spot.box.holds(point)]

    def forget(self) -> None:
        self._layout = None

    def draw(self) -> list[pygame.Rect]:
        """Returns the parts that have changed."""
        ui, canvas, changed = self.ui, self.ui.canvas, []
        layout = canvas, ui.look.stage, ui.look.sheet, ui.snapshot.divisions
        if layout != self._layout:
            self._layout, self._drawn = layout, {}
            changed.append(canvas.surface.fill(theme.BACKDROP))
        for panel, box in self._panels().items():
            before, spots = self._drawn.get(panel, (None, []))
            hover = ui.look.hover if any(spot.name == ui.look.hover for spot in spots) else ""
            state = panel.shows(ui), hover
            if state == before:
                continue
            ui.spots = []
            changed.append(canvas.pixels(box))
            canvas.surface.set_clip(changed[-1])
            self._clear(panel, box)
            panel.draw(ui, box)
            canvas.surface.set_clip(None)
            self._drawn[panel] = state, ui.spots
        return changed

    def _clear(self, panel: ModuleType, box: Box) -> None:
        canvas = self.ui.canvas
        if panel in _BARE:
            canvas.fill(box, theme.BACKDROP)
            return
        # Only the corners, which would harden if they were drawn over themselves.
        for x in (box.x, box.right - 10):
            for y in (box.y, box.bottom - 10):
                canvas.fill(Box(x, y, 11, 11), theme.BACKDROP)
        canvas.rounded(box, theme.PANEL, 9)

    def _panels(self) -> dict[ModuleType, Box]:
        look, whole = self.ui.look, self.ui.canvas.box.inset(_GAP, 0)
        if look.stage:
            upper = whole.inset(0, _GAP)
            return (
                {sheet: upper} if look.sheet else _side_by_side(upper, {field: None, scale: 0.33 * upper.w})
            )
        console = Box(whole.x, whole.bottom - _FOOT - _CONSOLE, whole.w, _CONSOLE)
        upper = Box(whole.x, _TOP, whole.w, console.y - _TOP - _GAP)
        main = upper._replace(h=upper.h - _GALLERY - _GAP)
        shelf = Box(whole.x, main.bottom + _GAP, whole.w, _GALLERY)
        above = {**_side_by_side(main, {field: None, scale: 410}), gallery: shelf}
        return {
            top_bar: whole._replace(h=_TOP),
            **({sheet: upper} if look.sheet else above),
            **_side_by_side(console, {chain: 274, strips: None, track: 420, voices: voices.WIDTH}),
            footer: Box(whole.x, console.bottom, whole.w, _FOOT),
        }


def _side_by_side(box: Box, widths: dict[ModuleType, float | None]) -> dict[ModuleType, Box]:
    """The panel with no width takes what is left."""
    rest, x, boxes = (
        box.w - sum(width or 0 for width in widths.values()) - _GAP * (len(widths) - 1),
        box.x,
        {},
    )
    for panel, width in widths.items():
        boxes[panel] = Box(x, box.y, width or rest, box.h)
        x += (width or rest) + _GAP
    return boxes
