"""Counts the scales of a packed set in groups, so that millions can be drawn within a frame.

A group's scales are of one length and differ only in their highest few notes, so they share a word of the
set. Up to 20 divisions each scale is a group by itself, whose number is its index.
"""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from scaletor_engine.space import Indices

from ..music.fields.field_state import unpack

_MOST_ALONE, _WORD_BITS = 19, 17  # the bits of an index, and those left to number the words


class Groups:
    """They are numbered by how many of those few notes they have, and then by word."""

    def __init__(self, divisions: int) -> None:
        self._divisions, bits = divisions, divisions - 1
        self.notes = 0 if bits <= _MOST_ALONE else bits - _WORD_BITS  # in which a word's scales differ
        self.scale_count = 1 << bits
        self._words = 1 << bits - self.notes
        self._within = np.bitwise_count(np.arange(1 << self.notes)) == np.arange(self.notes + 1)[:, None]

    @property
    def first_in_word(self) -> Indices:
        """For each group, the first scale of its word."""
        return np.tile(np.arange(self._words) << self.notes, self.notes + 1)

    @property
    def lengths(self) -> NDArray[np.uint8]:
        more = np.arange(1, self.notes + 2, dtype=np.uint8)[:, None]
        return np.ravel(np.bitwise_count(np.arange(self._words)) + more)

    @cached_property
    def sizes(self) -> NDArray[np.uint8]:
        sizes = [math.comb(self.notes, count) for count in range(self.notes + 1)]
        return np.array(sizes, dtype=np.uint8).repeat(self._words)

    def of_scale(self, scale: int) -> int:
        word, place = divmod(scale, 1 << self.notes)
        return place.bit_count() * self._words + word

    def scales(self, groups: Indices) -> Indices:
        counts, words = np.divmod(groups, self._words)
        which, places = np.nonzero(self._within[counts])
        return np.asarray(words[which] << self.notes | places)

    def one_of_each(self, groups: Indices) -> Indices:
        counts, words = np.divmod(groups, self._words)
        return np.asarray(words << self.notes | (1 << counts) - 1)

    def count(self, packed: bytes) -> NDArray[np.uint8]:
        if not self.notes:
            return unpack(packed, self._divisions).view(np.uint8)
        word = f"u{1 << self.notes - 3}"
        return np.ravel(
            np.bitwise_count(np.frombuffer(packed, word) & np.packbits(self._within, 1).view(word))
        )
