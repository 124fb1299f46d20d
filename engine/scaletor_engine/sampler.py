"""Runs visits over one state of the field with the fastest compiled sweep that fits the mix."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from . import kernels
from .mix import Blend, Mix
from .plan import Plan, link_tracks
from .space import Indices, Mask, Space
from .tables import Census, Floats
from .tracks import Track

_LARGEST_PACKED = 1 << 18
_SMALLEST_BY_COLOUR = 16  # a word of eight scales for each colour


class Sampler:
    """Valid while the subspace and the frozen set stand, and nothing else changes the On set."""

    def __init__(self, space: Space, on: Mask, frozen: Mask, subspace: Mask) -> None:
        self._space = space
        self._sets = on.view(np.uint8), frozen.view(np.uint8), subspace.view(np.uint8)
        self._free = (subspace & ~frozen).view(np.uint8)
        self._free_count = int(np.count_nonzero(self._free))
        self._whole = bool(subspace.all())
        self._on_is_counted = False
        self._mix: Mix | Blend | None = None

    def run(self, mix: Mix | Blend, key: int, start: int, stop: int) -> tuple[int, int]:
        """Make the visits numbered `start` to `stop`. Returns the updates and the flips."""
        self._prepare(mix)
        plan, on, size = self._plan, self._sets[0], self._space.size
        kinds = plan.kinds.of_scale
        if self._table is None:
            census = self._census()
            return kernels.sweep_any(
                on,
                self._free,
                kinds,
                plan.layers,
                plan.links,
                census,
                plan.metropolis,
                plan.alternating,
                key,
                start,
                stop,
            )
        self._on_is_counted = False
        if plan.is_single_site and start % size == 0 and stop % size == 0:
            first, last = start // size, stop // size
            flips = kernels.sweep_alone(on, *self._thresholds_by_scale(self._table), key, first, last)
            return (last - first) * self._free_count, flips
        first, last = -(-start // size), stop // size
        if plan.is_cube and plan.alternating and first < last and size >= _SMALLEST_BY_COLOUR:
            head = self.run(mix, key, start, first * size)
            flips = kernels.sweep_cube_by_colour(on, self._free, kinds, self._table, key, first, last)
            tail = self.run(mix, key, last * size, stop)
            return head[0] + (last - first) * self._free_count + tail[0], head[1] + flips + tail[1]
        if plan.is_cube and not plan.alternating and size <= min(_LARGEST_PACKED, stop - start):
            return kernels.sweep_packed_cube(on, self._free, kinds, self._table, key, start, stop)
        return kernels.sweep_by_table(
            on, self._free, kinds, self._table, plan.is_cube, plan.alternating, key, start, stop
        )

    def fields(self, mix: Mix | Blend, scales: Indices) -> Floats:
        self._prepare(mix)
        plan = self._plan
        if plan.is_single_site:
            return plan.fields()[plan.kinds.of_scale[scales]]
        kinds, bits = plan.kinds.of_scale, self._space.bits
        return kernels.fields_at(scales, kinds, bits, plan.layers, plan.links, self._census())

    def count_favoured(self, track: Track, magnetic: bool, scales: Indices) -> int:
        links = link_tracks(self._space, [(track, magnetic)])
        return kernels.count_favoured(scales, self._space.bits, links, self._census())

    def _prepare(self, mix: Mix | Blend) -> None:
        if mix is self._mix or mix == self._mix:
            return
        plan = Plan(self._space, mix if isinstance(mix, Blend) else Blend([(1.0, mix)]))
        tabled = plan.is_single_site or (plan.is_cube and self._whole)
        self._table = kernels.thresholds(plan.fields(), plan.metropolis) if tabled else None
        self._by_scale: tuple[NDArray[np.uint32], NDArray[np.uint32]] | None = None
        self._mix, self._plan = mix, plan

    def _thresholds_by_scale(
        self, table: NDArray[np.uint32]
    ) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
        if self._by_scale is None:
            if_off, if_on = (column[self._plan.kinds.of_scale] for column in table.T)
            fixed = self._free == 0
            if_off[fixed], if_on[fixed] = 0, np.iinfo(np.uint32).max
            self._by_scale = if_off, if_on
        return self._by_scale

    def _census(self) -> Census:
        if not self._on_is_counted:
            kernels.take_census(self._sets[0], 0, self._fixed_census)
            self._on_is_counted = True
        return self._fixed_census

    @cached_property
    def _fixed_census(self) -> Census:
        space = self._space
        census = Census(
            words=np.empty((3, max(1, space.size // 64)), dtype=np.uint64),
            by_class=np.empty((3, space.size), dtype=np.uint8),
            by_length=np.empty((3, space.divisions), dtype=np.int64),
            mode_classes=space.mode_classes,
        )
        for which in (1, 2):
            kernels.take_census(self._sets[which], which, census)
        return census
