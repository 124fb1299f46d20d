"""Runs visits over one state of the field with the fastest compiled sweep that fits the mix."""

import numpy as np

from . import kernels
from .mix import Blend, Mix
from .plan import Plan, link_tracks
from .space import Indices, Mask, Space, Words
from .tables import FROZEN, ON, SUBSPACE, Census, Floats, Network
from .tracks import Track

_LARGEST_PACKED = 1 << 18
_LARGEST_BY_SCALE = 1 << 20  # beyond that, making a threshold for each scale takes longer than a sweep
_LARGEST_JUDGED_WHOLE = 1 << 15
_SMALLEST_BY_COLOUR = 16  # a word of eight scales for each colour


class Sampler:
    """Valid for as long as it is told of every change to the three sets that is not its own."""

    def __init__(self, space: Space, on: Mask, frozen: Mask, subspace: Mask) -> None:
        self._space = space
        self._sets = on.view(np.uint8), frozen.view(np.uint8), subspace.view(np.uint8)
        self._free = np.greater(subspace, frozen).view(np.uint8)
        words = np.zeros((3, max(1, space.size // 64)), dtype=np.uint64)
        self._counts = Census(words, np.zeros((3, space.divisions), dtype=np.int64))
        for which in (FROZEN, SUBSPACE):
            kernels.take_census(self._sets[which], which, self._counts)
        self._on_is_counted = False
        self._count_free()

    def see_change(self, at: Indices | slice) -> None:
        self._free[at] = self._sets[SUBSPACE][at] > self._sets[FROZEN][at]
        scales = np.arange(*at.indices(self._space.size)) if isinstance(at, slice) else at
        for which, members in enumerate(self._sets):
            kernels.recount(members, which, scales, self._counts)
        self._count_free()

    def count_by_length(self, which: int) -> list[int]:
        counts: list[int] = (self._census() if which == ON else self._counts).by_length[which].tolist()
        return counts

    def toss(self, key: int, sweep: int) -> None:
        self._on_is_counted = False
        kernels.toss(self._sets[ON], self._free, key, sweep)

    def run(self, mix: Mix | Blend, key: int, start: int, stop: int) -> tuple[int, int]:
        """Make the visits numbered `start` to `stop`. Returns the updates and the flips."""
        if mix is not self._mix and mix != self._mix:
            self._prepare(mix)
        plan, on, table, size = self._plan, self._sets[ON], self._table, self._space.size
        kinds, alternating = plan.kinds.of_scale, plan.alternating
        if table is None:
            tables = kinds, plan.layers, plan.links, self._census()
            return kernels.sweep_any(on, self._free, *tables, plan.metropolis, alternating, key, start, stop)
        self._on_is_counted = False
        if stop - start >= size:
            first, last = -(-start // size), stop // size
            if plan.is_single_site and start % size == 0 and stop % size == 0:
                if size <= _LARGEST_BY_SCALE:
                    flips = kernels.sweep_alone(on, *self._thresholds_by_scale(table), key, first, last)
                    return (last - first) * self._free_count, flips
                alternating = True  # the order cannot matter, and this one reads memory in turn
            if plan.network is Network.CUBE and alternating and first < last and size >= _SMALLEST_BY_COLOUR:
                head = self.run(mix, key, start, first * size)
                flips = kernels.sweep_cube_by_colour(on, self._free, kinds, table, key, first, last)
                tail = self.run(mix, key, last * size, stop)
                return head[0] + (last - first) * self._free_count + tail[0], head[1] + flips + tail[1]
            if plan.network is Network.CUBE and not alternating and size <= _LARGEST_PACKED:
                return kernels.sweep_packed_cube(on, self._free, kinds, table, key, start, stop)
        return kernels.sweep_by_table(
            on, self._free, kinds, table, self._network, alternating, key, start, stop
        )

    def pulls(self, mix: Mix | Blend, scales: Indices) -> Floats:
        """In a large field only these scales are sorted into kinds, so that a new condition takes no time."""
        space = self._space
        if space.size > _LARGEST_JUDGED_WHOLE:
            plan = Plan(Space(space.divisions, only=scales), mix)
            kinds = plan.kinds.of_scale
        else:
            plan = self._plan if mix == self._mix else Plan(space, mix)
            kinds = plan.kinds.of_scale[scales]
        if plan.is_single_site:
            return plan.pulls()[kinds]
        return kernels.pulls_at(scales, kinds, space.bits, plan.layers, plan.links, self._census())

    def count_favoured(self, track: Track, magnetic: bool, scales: Indices) -> int:
        links = link_tracks(self._space, [(track, magnetic)])
        return kernels.count_favoured(scales, self._space.bits, links, self._census())

    def _count_free(self) -> None:
        _, frozen, in_play = self._counts.by_length.sum(axis=1).tolist()
        self._free_count, self._whole = in_play - frozen, in_play == self._space.size
        self._mix: Mix | Blend | None = None

    def _prepare(self, mix: Mix | Blend) -> None:
        plan = Plan(self._space, mix)
        tabled = plan.is_single_site or (plan.network and self._whole)
        self._table = kernels.thresholds(plan.pulls(), plan.metropolis) if tabled else None
        self._by_scale: tuple[Words, Words] | None = None
        self._mix, self._plan, self._network = mix, plan, int(plan.network)

    def _thresholds_by_scale(self, table: Words) -> tuple[Words, Words]:
        if self._by_scale is None:
            if_off, if_on = (column[self._plan.kinds.of_scale] for column in table.T)
            fixed = self._free == 0
            if_off[fixed], if_on[fixed] = 0, np.iinfo(np.uint32).max
            self._by_scale = if_off, if_on
        return self._by_scale

    def _census(self) -> Census:
        if not self._on_is_counted:
            kernels.take_census(self._sets[ON], ON, self._counts)
            self._on_is_counted = True
        return self._counts
