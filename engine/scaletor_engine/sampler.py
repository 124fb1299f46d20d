"""Runs visits over one state of the field with the fastest compiled sweep that fits the mix."""

from collections.abc import Callable
from functools import partial

import numpy as np

from . import kernels
from .mix import Blend, Mix
from .plan import Plan, link_tracks
from .space import Indices, Mask, Space, Words
from .tables import FROZEN, ON, SUBSPACE, Census, Floats, Layers, Network
from .tracks import Track

Visits = Callable[[int, int, int], tuple[int, int]]
"""A kernel that has all its arguments but the key, `start` and `stop`."""

_LARGEST_BY_SCALE = 1 << 20  # beyond that, making a threshold for each scale takes longer than a sweep
_LARGEST_JUDGED_WHOLE = 1 << 15


class Sampler:
    """Valid for as long as it is told of every change to the three sets that is not its own."""

    # These four are of the last mix that was run. `_mix` is None if the others must be brought up to date.
    _mix: Mix | Blend | None
    _plan: Plan
    _table: Words | None
    _visit: Visits

    def __init__(self, space: Space, on: Mask, frozen: Mask, subspace: Mask) -> None:
        self._space = space
        self._sets = on.view(np.uint8), frozen.view(np.uint8), subspace.view(np.uint8)
        self._free = np.greater(subspace, frozen).view(np.uint8)
        words = np.zeros((3, max(1, space.size // 64)), dtype=np.uint64)
        self._counts = Census(words, np.zeros((3, space.divisions), dtype=np.int64))
        for which in (FROZEN, SUBSPACE):
            kernels.take_census(self._sets[which], which, self._counts)
        self._on_is_counted = False
        self._lines, self._has_plan = kernels.NO_LINES, False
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
        kernels.mark_stale(self._lines)
        kernels.toss(self._sets[ON], self._free, key, sweep)

    def run(self, mix: Mix | Blend, key: int, start: int, stop: int) -> tuple[int, int]:
        """Make the visits numbered `start` to `stop`. Returns the updates and the flips.

        A performance calls this several times in a tick, so the kernel is chosen only when the mix changes.
        """
        if mix is not self._mix:
            if mix != self._mix:
                self._prepare(mix)
            self._mix = mix
        if self._table is None:
            self._census()
            return self._visit(key, start, stop)
        self._on_is_counted = False
        if self._plan.is_single_site and start < stop and not (start | stop) % self._space.size:
            return self._sweep_alone(self._table, key, start, stop)
        return self._visit(key, start, stop)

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
        """Those that the track favours more than it penalises, wherever its faders stand."""
        links = link_tracks(self._space, [(track, magnetic)])
        links.favor[:], links.penalize[:], links.additive[:] = 1, 1, False
        unbounded = np.full((1, 1), np.inf)
        alone = Layers(beta=np.ones(1), least=unbounded, total=unbounded, links_end=np.ones(1, np.int64))
        kinds = np.zeros(len(scales), np.uint32)
        pulls = kernels.pulls_at(scales, kinds, self._space.bits, alone, links, self._census())
        return int(np.count_nonzero(pulls > 0))

    def _count_free(self) -> None:
        _, frozen, in_play = self._counts.by_length.sum(axis=1).tolist()
        self._free_count, self._whole = in_play - frozen, in_play == self._space.size
        self._mix = None

    def _prepare(self, mix: Mix | Blend) -> None:
        self._mix = None  # until all is ready, since a track may be refused
        if not (self._has_plan and self._plan.adopt(mix)):
            self._plan, self._has_plan = Plan(self._space, mix), True
        plan = self._plan
        tabled = plan.is_single_site or (plan.network and self._whole)
        self._table = kernels.thresholds(plan.pulls(), plan.metropolis) if tabled else None
        self._visit = self._kernel(plan.alternating)
        self._by_scale: tuple[Words, Words] | None = None
        kernels.mark_stale(self._lines)

    def _kernel(self, alternating: bool) -> Visits:
        plan, table, size = self._plan, self._table, self._space.size
        field = self._sets[ON], self._free, plan.kinds.of_scale
        if table is None:
            records = tuple(plan.layers), tuple(plan.links), tuple(self._counts)
            return partial(kernels.sweep_any, *field, records, plan.metropolis, alternating)
        lines = kernels.NO_LINES
        if plan.network is Network.CUBE:
            if alternating and size >= kernels.BLOCK:
                return partial(kernels.sweep_cube_by_colour, *field, table)
            lines = self._lines = self._lines if len(self._lines) else kernels.lines_for(size)
        network, all_free = int(plan.network), self._free_count == size
        return partial(kernels.sweep_by_table, *field, table, lines, network, alternating, all_free)

    def _sweep_alone(self, table: Words, key: int, start: int, stop: int) -> tuple[int, int]:
        """Whole sweeps of single-site tracks, whose order cannot matter."""
        size = self._space.size
        if size > _LARGEST_BY_SCALE:
            return self._kernel(alternating=True)(key, start, stop)  # which reads memory in turn
        if self._by_scale is None:
            if_off, if_on = (column[self._plan.kinds.of_scale] for column in table.T)
            fixed = self._free == 0
            if_off[fixed], if_on[fixed] = 0, np.iinfo(np.uint32).max
            self._by_scale = if_off, if_on
        first, last = start // size, stop // size
        flips = kernels.sweep_alone(self._sets[ON], *self._by_scale, key, first, last)
        return (last - first) * self._free_count, flips

    def _census(self) -> Census:
        if not self._on_is_counted:
            kernels.take_census(self._sets[ON], ON, self._counts)
            self._on_is_counted = True
        return self._counts
