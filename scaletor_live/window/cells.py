"""Where each scale's cell lies in the bell or the lattice, and what colour it has.

A picture is one look-up from pixels to cells. Where scales outnumber pixels, a cell holds several.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from scaletor_engine import Scale
from scaletor_engine.space import Indices

from ..music.fields.field_state import FieldState, members
from . import theme
from .groups import Groups

_LEAST_PITCH = 4
_OFF = 0.24  # how far an Off cell stands out from the ground
_FAINT = 0.24  # how much of its colour a mode or a neighbour keeps while it is Off


@dataclass(frozen=True, eq=False)
class Cells:
    size: tuple[int, int]
    pitch: tuple[int, int]
    groups: Groups
    of_group: Indices  # the cell that holds each
    corners: Indices  # of each cell: x and y
    columns: tuple[slice, ...] = ()  # the cells of each length, in the bell

    @property
    def are_crowded(self) -> bool:
        return len(self.corners) < len(self.of_group)

    def of_scale(self, scale: int) -> int:
        return int(self.of_group[self.groups.of_scale(scale)])

    def count(self, packed: bytes | None) -> NDArray[np.float64]:
        """How many scales of a set each cell holds."""
        return _counts(self, packed or b"")

    @cached_property
    def parts(self) -> Indices:
        """For each pixel, by y and x: 0 for none, 1 + 2c for the rim of cell c, and 2 + 2c for its core."""
        parts = np.zeros(self.size[::-1], dtype=np.intp)
        width, height = (side - max(1, side // 7) for side in self.pitch)
        ys, xs = np.mgrid[:height, :width]
        in_x, in_y = np.minimum(xs, width - 1 - xs), np.minimum(ys, height - 1 - ys)
        core = (in_x >= max(1, round(width / 3.6))) & (in_y >= max(1, round(height / 3.6)))
        kept = in_x + in_y >= (min(width, height) >= 7)  # the corners are nicked
        cells = np.arange(len(self.corners))[:, None]
        parts[self.corners[:, 1, None] + ys[kept], self.corners[:, 0, None] + xs[kept]] = (
            1 + 2 * cells + core[kept]
        )
        return parts

    def centre(self, scale: int) -> tuple[float, float]:
        (x, y), (wide, high) = self.corners[self.of_scale(scale)].tolist(), self.pitch
        return x + (wide - max(1, wide // 7)) / 2, y + (high - max(1, high // 7)) / 2

    def scale_at(self, x: int, y: int, on: bytes) -> int | None:
        """In a crowded cell, the first of its scales that is On."""
        inside = (self.corners <= (x, y)) & (self.corners + self.pitch > (x, y))
        for cell in np.flatnonzero(inside.all(axis=1)):
            scales = self.groups.scales(np.flatnonzero(self.of_group == cell))
            return int(scales[np.argmax(members(on, scales))])
        return None

    def picture(self, field: FieldState, selected: Scale | None, relatives: bool) -> NDArray[np.uint32]:
        """Pixels as 0xRRGGBB. A frozen cell is hollow, and one out of play is only a speck."""
        ground, lit = theme.PANEL, theme.ON
        on, frozen, in_play = (self.count(packed) / self._sizes for packed in field.sets)
        hue = np.tile(np.array(lit, dtype=np.float32), (len(on), 1))
        light = np.where(on > 0, 0.3 + 0.7 * on, 0.0)
        if self.are_crowded:
            # In an ordered field the few that are On must still stand out.
            light = np.where(on > 0, np.maximum(light, 1 - 12 * on.mean()), 0)
        for cells, colour in self._marks(selected, relatives) if selected else ():
            hue[cells], light[cells] = colour, np.maximum(light[cells], _FAINT)
        off = np.array(theme.mixed(ground, theme.MUTED, _OFF), dtype=np.float32)
        rim = off + (hue - off) * light[:, None]
        core = rim.copy()
        is_frozen = (frozen > 0) & (frozen >= on / 2)
        core[is_frozen & (hue == lit).all(axis=1)] = ground if not self.are_crowded else theme.FROZEN
        rim[is_frozen], rim[in_play == 0] = theme.FROZEN, ground
        colours = np.concatenate([[ground], np.stack([rim, core], axis=1).reshape(-1, 3)]).astype(np.uint32)
        palette = (colours[:, 0] << 16 | colours[:, 1] << 8 | colours[:, 2]).astype(np.uint32)
        return palette.take(self.parts, mode="wrap")

    def _marks(self, selected: Scale, relatives: bool) -> Iterator[tuple[list[int], theme.Colour]]:
        if relatives and not self.are_crowded:
            scales = np.arange(len(self.of_group))
            shared = scales & selected.index
            is_nested = (shared == scales) | (shared == selected.index)
            yield self.of_group[is_nested].tolist(), theme.NEIGHBOUR
        if relatives:
            yield [self.of_scale(mode.index) for mode in selected.modes], theme.MODE
        yield [self.of_scale(selected.index)], theme.SELECTED

    @cached_property
    def _sizes(self) -> NDArray[np.float64]:
        return np.asarray(np.bincount(self.of_group, self.groups.sizes))


@lru_cache(maxsize=8)
def _counts(cells: Cells, packed: bytes) -> NDArray[np.float64]:
    """Kept, since the sets change less often than the picture does."""
    return np.asarray(np.bincount(cells.of_group, cells.groups.count(packed)))


@lru_cache(maxsize=4)
def bell(divisions: int, size: tuple[int, int]) -> Cells:
    """Each column fills from the bottom, in the paper's order."""
    groups, (width, height) = Groups(divisions), size
    slot, tallest = width / divisions, math.comb(divisions - 1, (divisions - 1) // 2)
    room = int(slot - max(2, slot / 20))
    least, most = max(_LEAST_PITCH, height // 90), max(_LEAST_PITCH, height // 7)
    most_across = max(1, room // least)
    crowd = math.ceil(tallest / (most_across * max(1, height // least)))
    cells = math.ceil(tallest / crowd)

    def pitch_for(across: int) -> tuple[int, int]:
        wide, high = room // across, height // math.ceil(cells / across)
        return min(wide, most, high * 3 // 2), min(high, most, wide * 3 // 2)

    across = max(
        range(1, most_across + 1), key=lambda across: (min(pitch_for(across)), math.prod(pitch_for(across)))
    )
    pitch, lengths, corners, columns = pitch_for(across), groups.lengths, [], list[slice]()
    of_group = np.empty(len(lengths), dtype=np.intp)
    for number in range(divisions):
        column, first = np.flatnonzero(lengths == number + 1), columns[-1].stop if columns else 0
        sizes = groups.sizes[column].astype(np.intp)
        of_group[column] = first + (np.cumsum(sizes) - sizes) // crowd
        places = np.arange(of_group[column[-1]] + 1 - first)
        left = round((number + 0.5) * slot - min(across, len(places)) * pitch[0] / 2)
        corners.append(
            np.stack([left + places % across * pitch[0], height - (places // across + 1) * pitch[1]], 1)
        )
        columns.append(slice(first, first + len(places)))
    return Cells(size, pitch, groups, of_group, np.concatenate(corners), tuple(columns))


@lru_cache(maxsize=2)
def lattice(divisions: int, size: tuple[int, int]) -> Cells:
    """Rows and columns are in Gray code, as the engine's torus is. A cell holds a square block of it."""
    groups, down, across = Groups(divisions), (divisions - 1) // 2, divisions // 2
    block = groups.notes
    while (pitch := min(size[0] >> across - block, size[1] >> down - block)) < _LEAST_PITCH and block < down:
        block += 1
    rows, columns, codes = 1 << down - block, 1 << across - block, np.arange(1 << across)
    in_blocks, scales = np.argsort(codes ^ codes >> 1) >> block, groups.first_in_word
    of_group = in_blocks[scales >> across] * columns + in_blocks[scales & len(codes) - 1]
    places = np.arange(rows * columns)
    left, top = (size[0] - columns * pitch) // 2, (size[1] - rows * pitch) // 2
    corners = np.stack([left + places % columns * pitch, top + places // columns * pitch], 1)
    return Cells(size, (pitch, pitch), groups, of_group, corners)
