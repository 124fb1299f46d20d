"""Keeps the quiet parts of a busy panel as pixels, so that they are not drawn on every frame."""

from collections.abc import Callable, Hashable
from typing import Generic, NamedTuple, Protocol, TypeVar, TypeVarTuple

from pygame import Surface

from .canvas import Box, Canvas
from .spot import Spot
from .watching import Reads, depend_on, noting

_Arguments = TypeVarTuple("_Arguments")


class _Patch(NamedTuple):
    arguments: object
    reads: Reads
    image: Surface
    spots: list[Spot]


class _Drawing(Protocol):
    canvas: Canvas
    spots: list[Spot]


_Ui = TypeVar("_Ui", bound=_Drawing)


class Patches(Generic[_Ui]):
    """They last as long as the layout."""

    def __init__(self, ui: _Ui) -> None:
        self._ui = ui
        self._kept: dict[Hashable, _Patch] = {}

    def draw(
        self, draw: "Callable[[_Ui, Box, *_Arguments], None]", box: Box, *arguments: *_Arguments
    ) -> None:
        """`draw` must cover its whole box, ground included."""
        ui, patch = self._ui, self._kept.get((draw, box))
        surface, rect = ui.canvas.surface, ui.canvas.pixels(box)
        if patch and patch.arguments == arguments and not patch.reads.have_changed:
            surface.blit(patch.image, rect)
            ui.spots += patch.spots
        else:
            first = len(ui.spots)
            with noting() as reads, ui.canvas.within(box):
                draw(ui, box, *arguments)
            patch = _Patch(arguments, reads, surface.subsurface(rect).copy(), ui.spots[first:])
            self._kept[draw, box] = patch
        depend_on(patch.reads)

    def forget(self) -> None:
        self._kept.clear()
