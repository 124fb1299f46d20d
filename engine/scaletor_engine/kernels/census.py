"""Keeps each set of scales packed into words, and counted by length."""

from typing import Any

import numpy as np
from numpy import uint64 as u64

from ..space import Indices
from ..tables import Bytes, Census
from .compiling import compiled, count_bits, inlined


@compiled
def take_census(members: Bytes, which: int, census: Census) -> None:
    """Count one set afresh."""
    words, by_length = census.words[which], census.by_length[which]
    if len(members) < 64:
        recount(members, which, np.arange(len(members)), census)
        return
    of_length = np.zeros(7, dtype=u64)  # within a word
    for place in range(64):
        of_length[count_bits(place)] |= u64(1) << u64(place)
    eights, packed = members.view(u64), words.view(np.uint8)
    for place in range(len(packed)):
        packed[place] = eights[place] * u64(0x0102040810204080) >> u64(56)  # the low bit of each byte
    by_length[:] = 0
    for word in range(len(words)):
        if words[word]:
            for more in range(7):
                by_length[count_bits(word) + more] += np.int64(count_bits(words[word] & of_length[more]))


@inlined
def has(census: Census, which: Any, scale: int) -> Any:
    return np.int64(census.words[which, scale >> 6] >> u64(scale & 63) & u64(1))


@inlined
def count_flip(census: Census, which: Any, scale: int, is_in: Any) -> None:
    census.words[which, scale >> 6] ^= u64(1) << u64(scale & 63)
    census.by_length[which, count_bits(scale)] += 1 if is_in else -1


@compiled
def recount(members: Bytes, which: int, scales: Indices, census: Census) -> None:
    """Bring the count of one set up to date at these scales."""
    for scale in scales:
        if members[scale] != has(census, which, scale):
            count_flip(census, which, scale, members[scale])
