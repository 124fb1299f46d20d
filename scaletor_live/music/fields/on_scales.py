"""Finds On scales in a time that hardly grows with their number, which can be millions."""

from functools import cache

import numpy as np

from scaletor_engine import Scale
from scaletor_engine.space import Indices, Mask, thinned

from ...theory import common_names, maqams

_ENOUGH = 2048


def candidates(on: Mask, near: Scale) -> Indices:
    """The On scales in order. Of very many, only a sample and those within two notes of `near`."""
    if len(on) <= _ENOUGH:
        return np.flatnonzero(on)
    nearby = near.index ^ _small_changes(near.divisions)
    return np.union1d(thinned(on, _ENOUGH), nearby[on[nearby]])


def of_length(scales: Indices, length: int) -> Indices:
    found: Indices = scales[np.bitwise_count(scales) == length - 1]
    return found


def next_on(on: Mask, index: int, way: int) -> int | None:
    """The On scale after this one in the paper's order, or with a `way` of -1 the one before."""
    onwards = np.roll(on, -index - 1) if way > 0 else np.roll(on, -index)[::-1]
    passed = int(onwards.argmax())
    return (index + way * (passed + 1)) % len(on) if onwards[passed] else None


@cache
def _small_changes(divisions: int) -> Indices:
    notes = np.append(1 << np.arange(divisions - 1), 0)
    return np.unique(notes[:, None] ^ notes)


@cache
def named_scales(divisions: int) -> Indices:
    """Those that have common names."""
    named = (scale for names in (common_names, maqams) for scale in names.table())
    return np.array(sorted(scale.index for scale in named if scale.divisions == divisions), dtype=np.intp)
