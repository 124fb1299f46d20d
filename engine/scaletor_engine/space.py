"""Fixed facts about every scale of one tuning, as arrays in the paper's order."""

from collections.abc import Callable
from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

from .scale import check_divisions

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Words = NDArray[np.uint32]

_LEAST_STRIDE = 8  # a shorter one is no quicker than looking at every scale
_PIECE = 1 << 16  # scales, whose working arrays fit the processor's cache


class Space:
    """Each table is made on first use: 24 divisions have eight million scales.

    With `only`, the tables have an entry for each of those indices and no other.
    """

    def __init__(self, divisions: int, only: Indices | None = None) -> None:
        check_divisions(divisions)
        self.divisions = divisions
        self.bits = divisions - 1
        self.size = 1 << self.bits if only is None else len(only)
        self._only = only
        self._step_counts: dict[int, NDArray[np.uint8]] = {}

    @property
    def indices(self) -> Words:
        return self._indices(0, self.size)

    @cached_property
    def lengths(self) -> NDArray[np.uint8]:
        return self._table(lambda indices: np.bitwise_count(indices) + 1)

    @cached_property
    def columns(self) -> tuple[Indices, ...]:
        """The columns of the bell: `columns[k - 1]` lists the scales of length k."""
        return tuple(np.flatnonzero(self.lengths == length) for length in range(1, self.divisions + 1))

    def step_counts(self, step: int) -> NDArray[np.uint8]:
        """How many steps of this size each scale has."""

        def count(indices: Words) -> Any:
            notes = indices << 1 | (1 << self.divisions | 1)  # with the tonic at both ends
            starts = notes & (notes >> step)
            for between in range(1, step):
                starts &= ~(notes >> between)
            return np.bitwise_count(starts)

        if step not in self._step_counts:
            self._step_counts[step] = self._table(count)
        return self._step_counts[step]

    @cached_property
    def balance_tenths(self) -> NDArray[np.uint8]:
        """`ceil(10 b)` for each scale's balance b."""
        half = self.bits // 2
        pulls = np.exp(2j * np.pi * np.arange(self.bits, 0, -1) / self.divisions)  # by bit
        low, high = 1 + _subset_sums(pulls[:half]), _subset_sums(pulls[half:])

        def tenths(indices: Words) -> Any:
            sums = low.take(indices & len(low) - 1) + high.take(indices >> half)
            # Rounded first, because many scales lie exactly on a boundary.
            return np.ceil(np.round(10 * np.abs(sums) / (np.bitwise_count(indices) + 1), 9))

        return self._table(tenths)

    @cached_property
    def mode_classes(self) -> Words:
        """For each scale, the index of the first of its modes."""
        first, tonic = self.indices, np.uint32(1 << self.bits)
        notes: NDArray[np.integer] = first | tonic
        for _ in range(self.bits):
            notes = (notes << 1 | notes >> self.bits) & (2 * tonic - 1)
            # A rotation without the tonic keeps a high bit, so it never wins.
            np.minimum(first, notes ^ tonic, out=first)
        return first

    @cached_property
    def torus(self) -> Indices:
        """The square lattice, in Gray code so that neighbours differ by one note."""
        rows = np.arange(1 << (self.bits // 2))
        columns = np.arange(self.size // len(rows))
        return np.asarray((rows ^ rows >> 1)[:, None] * len(columns) + (columns ^ columns >> 1))

    def _indices(self, start: int, stop: int) -> Words:
        if self._only is None:
            return np.arange(start, min(stop, self.size), dtype=np.uint32)
        return self._only[start:stop].astype(np.uint32)

    def _table(self, entries: Callable[[Words], NDArray[Any]]) -> NDArray[np.uint8]:
        table = np.empty(self.size, dtype=np.uint8)
        for start in range(0, self.size, _PIECE):
            table[start : start + _PIECE] = entries(self._indices(start, start + _PIECE))
        return table


def _subset_sums(terms: NDArray[np.complex128]) -> NDArray[np.complex128]:
    """By the bits of the subset."""
    sums = np.zeros(1, dtype=np.complex128)
    for term in terms:
        sums = np.concatenate([sums, sums + term])
    return sums


def thinned(scales: Mask, wanted: int) -> Indices:
    """The indices of a set or, if it is far larger than `wanted`, about that many from all over it."""
    stride = int(np.count_nonzero(scales)) // max(1, wanted)
    if stride >= _LEAST_STRIDE:
        # Odd, since a power of two would only meet scales that share their highest notes.
        some = np.flatnonzero(scales[:: stride | 1]) * (stride | 1)
        if len(some):
            return some
    return np.flatnonzero(scales)


_LARGEST_SMALL = 16  # divisions. The tables of all these tunings together take a few megabytes
_in_use: WeakValueDictionary[int, Space] = WeakValueDictionary()
_kept: dict[int, Space] = {}


def space_of(divisions: int) -> Space:
    """The shared tables of a tuning. Of the large ones that nothing uses, only the last asked for is kept."""
    space = _in_use.get(divisions) or _in_use.setdefault(divisions, Space(divisions))
    _kept[min(divisions, _LARGEST_SMALL + 1)] = space
    return space
