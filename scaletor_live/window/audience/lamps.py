"""A field as lamps: on the hill, on the water, or in the lattice. In a large field a lamp has many scales."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pygame

from scaletor_engine.space import Indices

from ...music.fields.field_state import FieldState, members
from .. import cells
from ..groups import Groups
from ..shapes import Point
from ..theme import Colour
from . import sprites
from .glide import Glide, Levels
from .landscape import Landscape

GLIDE_SECONDS = 0.4
_MOST_ON_HILL, _MOST_ON_WATER = 2048, 640
_LATTICE_ROOM = 256, 128  # in which `cells.lattice` makes no more than 64 by 32
_LARGEST = 34  # a lamp's pitch, in the canvas's units
_RARE = 0.08  # the share of the lamps that may be lit by any one of their scales
_OFF = 0.15
_MOST_HALOS = 260
_READ_SECONDS = 0.1  # counting a large field takes milliseconds


@dataclass(frozen=True, eq=False)
class LampLayout:
    cells: cells.Cells  # whose corners are the lamps' middles
    heights: Levels  # from 0 at the shore to 1
    is_square: bool = False

    @cached_property
    def samples(self) -> Indices:
        """One scale of each lamp."""
        of_group = self.cells.of_group
        shuffled, chosen = (
            np.random.default_rng(0).permutation(len(of_group)),
            np.zeros_like(self.heights, int),
        )
        chosen[of_group[shuffled]] = shuffled
        return self.cells.groups.one_of_each(chosen)

    @cached_property
    def _ranks(self) -> Indices:
        return np.random.default_rng(1).permutation(len(self.heights))

    def levels(self, field: FieldState) -> Levels:
        """A lamp follows one of its scales, so that noise looks like noise. But rare scales all show."""
        on = members(field.on or b"", self.samples)
        with_any = np.flatnonzero(self.cells.count(field.on))
        most = math.ceil(_RARE * len(on))
        on[with_any[np.argsort(self._ranks[with_any])[:most]]] = True
        return np.asarray(np.maximum(on, _OFF * (self.cells.count(field.subspace) > 0)))


class Lamps:
    def __init__(self) -> None:
        self._layout: LampLayout | None = None
        self._unread_seconds = 0.0

    def follow(self, layout: LampLayout, field: FieldState, seconds: float, gain: float = 1.0) -> None:
        self._unread_seconds += seconds
        if layout is not self._layout or self._unread_seconds >= _READ_SECONDS:
            self._goal, self._unread_seconds = gain * layout.levels(field), 0.0
        if layout is not self._layout:
            # A later layout rises from the dark, so that going to and fro between two cannot flash.
            self._glide = Glide(self._goal * (self._layout is None), GLIDE_SECONDS)
            self._layout = layout
        self._levels = self._glide.follow(self._goal, seconds)

    def draw(self, surface: pygame.Surface, stops: tuple[Colour, ...], sway: Levels | None = None) -> None:
        if not (layout := self._layout):
            return
        images = sprites.lamps(layout.cells.pitch, stops, layout.is_square)
        strengths = np.rint(self._levels * (sprites.STEPS - 1)).astype(int)
        which = np.rint(layout.heights * (sprites.TINTS - 1)).astype(int) * sprites.STEPS + strengths
        xs, ys = (layout.cells.corners - np.array(images[0].size) // 2).T
        places = zip((xs if sway is None else xs + sway).tolist(), ys.tolist(), strict=True)
        surface.fblits(
            zip(map(images.__getitem__, which.tolist()), places, strict=True), pygame.BLEND_RGB_ADD
        )

    def draw_halos(self, surface: pygame.Surface, radius: int, colour: Colour) -> None:
        """The fewer lamps are lit, the farther each shines, so that a cold field is not a dark one."""
        lit = np.maximum(0, self._levels - _OFF) / (1 - _OFF)
        strengths = np.rint(lit * max(0, 1 - lit.sum() / _MOST_HALOS) * (sprites.STEPS - 1)).astype(int)
        if self._layout and strengths.any():
            images, shining = sprites.halos(radius, colour), strengths > 0
            places = (self._layout.cells.corners[shining] - radius).tolist()
            surface.fblits(
                zip([images[s] for s in strengths[shining]], places, strict=True), pygame.BLEND_RGB_ADD
            )

    def place_of(self, scale: int) -> Point | None:
        if not self._layout or scale >= self._layout.cells.groups.scale_count:
            return None
        x, y = self._layout.cells.corners[self._layout.cells.of_scale(scale)].tolist()
        return x, y


@lru_cache(maxsize=2)
def on_hill(divisions: int, land: Landscape) -> LampLayout:
    return _under_bell(divisions, land, _MOST_ON_HILL, -land.peak, 1.0)


@lru_cache(maxsize=4)
def on_water(divisions: int, land: Landscape) -> LampLayout:
    return _under_bell(divisions, land, _MOST_ON_WATER, 0.8 * (land.height - land.horizon), 5.0)


def lattice_of(divisions: int) -> tuple[int, int]:
    """Its columns and rows."""
    small = cells.lattice(divisions, _LATTICE_ROOM)
    columns, rows = ((small.corners[-1] - small.corners[0]) // small.pitch[0] + 1).tolist()
    return columns, rows


@lru_cache(maxsize=2)
def in_lattice(divisions: int, land: Landscape) -> LampLayout:
    small = cells.lattice(divisions, _LATTICE_ROOM)
    places = (small.corners - small.corners[0]) // small.pitch[0]
    (columns, rows), pitch = lattice_of(divisions), land.lattice_pitch
    first = (land.width - (columns - 1) * pitch) // 2, land.horizon - rows * pitch + pitch // 2 - 2
    laid = cells.Cells(small.size, (pitch, pitch), small.groups, small.of_group, first + places * pitch)
    return LampLayout(laid, np.full(len(places), 0.6), is_square=True)


def _under_bell(divisions: int, land: Landscape, most: int, reach: float, shape: float) -> LampLayout:
    """Short scales are on the left, and each length fills from the shore in the paper's order.

    Scales that must share lamps are scattered, or the lengths that musicians use would be a speck at the
    foot of the hill. `reach` is how far below the horizon the bell goes, and `shape` is a lamp's width over
    its height.
    """
    groups = Groups(divisions)
    pitch, xs, ys = _packed(count := min(most, groups.scale_count), land, abs(reach), shape)
    if count < groups.scale_count:
        order, of_group = np.arange(count), np.random.default_rng(0).permutation(len(groups.sizes)) % count
    else:
        across = np.argsort(xs, kind="stable")
        order = across[np.lexsort((ys[across], np.sort(groups.lengths)))]
        of_group = np.argsort(np.argsort(groups.lengths, kind="stable"))
    middles = np.stack([xs[order], land.horizon + np.sign(reach) * ys[order]], axis=1).astype(np.intp)
    laid = cells.Cells((land.width, land.height), pitch, groups, of_group, middles)
    return LampLayout(laid, np.minimum(1, ys[order] / abs(reach)))


def _packed(
    count: int, land: Landscape, reach: float, shape: float
) -> tuple[tuple[int, int], Levels, Levels]:
    """A lamp's size, and the places of the loosest honeycomb that has so many under the bell."""
    area = reach * land.bell(np.arange(land.width)).sum()
    for wide in range(int(min(70 * land.zoom, math.sqrt(area / count * shape))) + 1, 0, -1):
        high, half = max(1, round(wide / shape)), land.width // wide // 2
        rows, columns = np.mgrid[: int(reach / high) + 1, -half:half].reshape(2, -1)
        xs, ys = land.width // 2 + (columns + rows % 2 / 2) * wide, (rows + 0.8) * high
        shares = ys / land.bell(xs) / reach
        if np.count_nonzero(shares <= 1) >= count:
            break
    kept = np.resize(np.argsort(shares, kind="stable"), count)
    stretch = min(1.3, 1 / shares[kept].max())  # to reach the bell's edge
    size = min(wide * stretch**0.5, _LARGEST * land.zoom * shape**0.5)
    return (max(1, round(size)), max(1, round(size / shape))), xs[kept], ys[kept] * stretch
