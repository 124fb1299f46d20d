"""Keeps each set of scales packed into words, and counted by length."""

from typing import Any

import numpy as np
from numpy import uint64 as u64

from ..space import Indices
from ..tables import Bytes, Census
from .compiling import compiled, count_bits, inlined
from .lanes import address, as_word, load

_WITH_BITS = np.array([sum(1 << at for at in range(64) if at.bit_count() == bits) for bits in range(7)], u64)
"""The places in a word, by the number of their bits."""


@inlined
def has(census: Census, which: Any, scale: int) -> Any:
    return np.int64(census.words[which, scale >> 6] >> u64(scale & 63) & u64(1))


@inlined
def count_flip(census: Census, which: Any, scale: int, is_in: Any) -> None:
    census.words[which, scale >> 6] ^= u64(1) << u64(scale & 63)
    census.by_length[which, count_bits(scale)] += 1 if is_in else -1


@inlined
def _recount_one(members: Bytes, which: int, scale: int, census: Census) -> None:
    if members[scale] != has(census, which, scale):
        count_flip(census, which, scale, members[scale])


@compiled
def take_census(members: Bytes, which: int, census: Census) -> None:
    """Count one set afresh."""
    if len(members) < 64:
        for scale in range(len(members)):
            _recount_one(members, which, scale, census)
        return
    by_length = census.by_length[which]
    for band in range(len(by_length)):
        by_length[band] = 0
    for place in range(len(members) >> 6):
        word = census.words[which, place] = as_word(load(address(members), place << 6, 64) > 0)
        if word:
            for more in range(7):
                by_length[count_bits(place) + more] += np.int64(count_bits(word & _WITH_BITS[more]))


@compiled
def recount(members: Bytes, which: int, scales: Indices, census: Census) -> None:
    """Bring the count of one set up to date at these scales."""
    for scale in scales:
        _recount_one(members, which, scale, census)
