"""Lays the panels out, and redraws only those that have read something that has changed."""

from types import ModuleType

import pygame

from . import theme, tour
from .canvas import Box
from .overlays.layer import OverlayLayer
from .panels import (
    chain,
    field,
    footer,
    form,
    gallery,
    guide,
    rhythm,
    running_order,
    scale,
    sheet,
    stage,
    strips,
    tabs,
    top_bar,
    track,
    voices,
)
from .shapes import Point
from .spot import Spot
from .ui import Ui
from .watching import Reads, noting

_GAP = 8
_TOP, _TABS, _GALLERY, _CONSOLE, _FOOT = 40, 31, 94, 248, 26
_SCALE = 410
_BARE = top_bar, tabs, footer


class Screen:
    def __init__(self, ui: Ui) -> None:
        self.ui = ui
        self._layout: object = None
        self._drawn: dict[ModuleType, tuple[Reads, list[Spot]]] = {}
        self._boxes: dict[ModuleType, Box] = {}
        self._boxes_read = Reads()
        self._overlays = OverlayLayer(ui)

    @property
    def spots(self) -> list[Spot]:
        """A sheet waits for the answer to a question. The rest can be played meanwhile."""
        waiting = sheet if self.ui.state.question else None
        below = [spot for panel, (_, spots) in self._drawn.items() if panel is not waiting for spot in spots]
        return below + self._overlays.spots

    def spots_at(self, point: Point) -> list[Spot]:
        """The topmost first."""
        return [spot for spot in reversed(self.spots) if spot.box.holds(point)]

    def forget(self) -> None:
        self._layout = None

    def draw(self) -> list[pygame.Rect]:
        """Returns the parts that have changed."""
        ui, canvas = self.ui, self.ui.canvas
        changed = [canvas.surface.get_rect()] if self._lay_out() else []
        for panel, box in self._boxes.items():
            if panel in self._drawn and not self._drawn[panel][0].have_changed:
                continue
            changed += [*self._overlays.lift(), canvas.pixels(box)]
            ui.spots = []
            with noting() as reads, canvas.within(box):
                self._clear(panel, box)
                panel.draw(ui, box)
                marked = "" if ui.state.question else ui.state.focus or tour.marked(ui)
                for spot in [spot for spot in ui.spots if spot.name == marked][:1]:
                    canvas.outline(spot.box, theme.WARNING)
            self._drawn[panel] = reads, ui.spots
        return changed + self._overlays.draw()

    def _lay_out(self) -> bool:
        """Says whether everything has to be drawn anew."""
        ui = self.ui
        if self._layout == (ui.canvas, ui.console, self._boxes) and not self._boxes_read.have_changed:
            return False
        with noting() as self._boxes_read:
            self._boxes = self._panels()
        if self._layout == (layout := (ui.canvas, ui.console, self._boxes)):
            return False
        self._layout, self._drawn = layout, {}
        self._overlays.lift()
        ui.patches.forget()
        ui.sheet_keys, ui.sheet_spots, ui.typing = {}, [], None
        for box in self._boxes.values():
            self._surround(box)
        return True

    def _surround(self, box: Box) -> None:
        """Only the gaps, since filling the whole window takes as long as drawing a panel."""
        x, y, w, h = box.inset(-_GAP - 1)
        wide = _GAP + 3
        for side in (x, y, w, wide), (x, y + h - wide, w, wide), (x, y, wide, h), (x + w - wide, y, wide, h):
            self.ui.canvas.fill(Box(*side), theme.BACKDROP)

    def _clear(self, panel: ModuleType, box: Box) -> None:
        canvas = self.ui.canvas
        if panel is stage:  # which covers every pixel
            return
        if panel in _BARE:
            canvas.fill(box, theme.BACKDROP)
            return
        # Only the corners, which would harden if they were drawn over themselves.
        for x in (box.x, box.right - 10):
            for y in (box.y, box.bottom - 10):
                canvas.fill(Box(x, y, 11, 11), theme.BACKDROP)
        canvas.rounded(box, theme.PANEL, 9)

    def _panels(self) -> dict[ModuleType, Box]:
        state, whole = self.ui.state, self.ui.canvas.box.inset(_GAP, 0)
        main, foot = (
            sheet if state.sheet else field,
            Box(whole.x, whole.bottom - _FOOT, whole.w, _FOOT),
        )
        if state.stage and main is field:
            return {stage: self.ui.canvas.box}
        if state.stage:
            upper = Box(whole.x, _GAP, whole.w, whole.h - _GAP - _FOOT)
            return _side_by_side(upper, {main: None, self._selected: _SCALE}) | {footer: foot}
        console = Box(whole.x, foot.y - _CONSOLE, whole.w, _CONSOLE)
        return {
            top_bar: whole._replace(h=_TOP),
            tabs: whole._replace(y=_TOP, h=_TABS),
            **self._upper(Box(whole.x, _TOP + _TABS, whole.w, console.y - _TOP - _TABS - _GAP), main),
            **_side_by_side(console, {chain: 274, strips: None, track: 402, voices: voices.WIDTH}),
            footer: foot,
        }

    @property
    def _selected(self) -> ModuleType:
        return rhythm if self.ui.state.rhythms else scale

    def _upper(self, box: Box, main: ModuleType) -> dict[ModuleType, Box]:
        """A sheet takes the place of the bell and the gallery, and never that of the scale."""
        above, below = (
            box._replace(h=box.h - _GALLERY - _GAP),
            Box(box.x, box.bottom - _GALLERY, box.w, _GALLERY),
        )
        lower, has_order = gallery if self.ui.state.tour is None else guide, running_order.is_wanted(self.ui)
        panels = _side_by_side(above, {main: None, self._selected: _SCALE})
        panels |= _side_by_side(below, {lower: None, running_order: _SCALE} if has_order else {lower: None})
        if main is field and form.is_wanted(self.ui):
            whole, taken = panels[field], form.HEIGHT + _GAP
            panels[form] = whole._replace(h=form.HEIGHT)
            panels[field] = whole._replace(y=whole.y + taken, h=whole.h - taken)
        if main is sheet:
            del panels[lower]
            taller = [sheet] if has_order else [sheet, self._selected]
            panels |= {panel: panels[panel]._replace(h=box.h) for panel in taller}
        return panels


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
