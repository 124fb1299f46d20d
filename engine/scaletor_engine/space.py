"""Fixed facts about every scale of one tuning, as arrays in the paper's order."""

from functools import cached_property
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

from .scale import check_divisions

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


class Space:
    """Each table is made on first use: 24 divisions have eight million scales."""

    def __init__(self, divisions: int) -> None:
        check_divisions(divisions)
        self.divisions = divisions
        self.bits = divisions - 1
        self.size = 1 << self.bits
        self._step_counts: dict[int, NDArray[np.uint8]] = {}

    @property
    def indices(self) -> NDArray[np.uint32]:
        return np.arange(self.size, dtype=np.uint32)

    @cached_property
    def lengths(self) -> NDArray[np.uint8]:
        return (np.bitwise_count(self.indices) + 1).astype(np.uint8)

    @cached_property
    def columns(self) -> tuple[Indices, ...]:
        """The columns of the bell: `columns[k - 1]` lists the scales of length k."""
        return tuple(np.flatnonzero(self.lengths == length) for length in range(1, self.divisions + 1))

    def step_counts(self, step: int) -> NDArray[np.uint8]:
        """How many steps of this size each scale has."""
        if step not in self._step_counts:
            notes = self.indices << 1 | (1 << self.divisions | 1)  # with the tonic at both ends
            starts = notes & (notes >> step)
            for between in range(1, step):
                starts &= ~(notes >> between)
            self._step_counts[step] = np.bitwise_count(starts)
        return self._step_counts[step]

    @cached_property
    def balance_tenths(self) -> NDArray[np.uint8]:
        """`ceil(10 b)` for each scale's balance b."""
        sums = np.ones(1, dtype=np.complex128)
        for note in range(self.bits, 0, -1):
            sums = np.concatenate([sums, sums + np.exp(2j * np.pi * note / self.divisions)])
        # Rounded first, because many scales lie exactly on a boundary.
        tenths: NDArray[np.uint8] = np.ceil(np.round(10 * np.abs(sums) / self.lengths, 9)).astype(np.uint8)
        return tenths

    @cached_property
    def mode_classes(self) -> NDArray[np.uint32]:
        """For each scale, the index of the first of its modes."""
        first = self.indices
        notes: NDArray[np.integer] = first | np.uint32(self.size)
        for _ in range(self.bits):
            notes = (notes << 1 | notes >> self.bits) & (2 * self.size - 1)
            # A rotation without the tonic keeps a high bit, so it never wins.
            np.minimum(first, notes ^ np.uint32(self.size), out=first)
        return first

    @cached_property
    def torus(self) -> Indices:
        """The square lattice, in Gray code so that neighbours differ by one note."""
        rows = np.arange(1 << (self.bits // 2))
        columns = np.arange(self.size // len(rows))
        return np.asarray((rows ^ rows >> 1)[:, None] * len(columns) + (columns ^ columns >> 1))

    def count_by_length(self, scales: Mask) -> list[int]:
        if scales.all() or not scales.any():  # as the subspace and the frozen set mostly are
            return [len(column) * bool(scales[0]) for column in self.columns]
        return [int(np.count_nonzero(scales.take(column))) for column in self.columns]


_LARGEST_SMALL = 13  # divisions. The tables of all these tunings together take under a megabyte
_in_use: WeakValueDictionary[int, Space] = WeakValueDictionary()
_kept: dict[int, Space] = {}


def space_of(divisions: int) -> Space:
    """The shared tables of a tuning. Of the large ones that nothing uses, only the last asked for is kept."""
    space = _in_use.get(divisions) or _in_use.setdefault(divisions, Space(divisions))
    _kept[min(divisions, _LARGEST_SMALL + 1)] = space
    return space
