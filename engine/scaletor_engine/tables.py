"""The records that the compiled sweeps read."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]
Floats = NDArray[np.float64]
Lines = NDArray[np.uint64]  # see `kernels.lines`

ON, FROZEN, SUBSPACE = range(3)
"""The rows of a `Census`."""


class Rule(IntEnum):
    """How a track that looks at other scales judges one."""

    MODES_EQUAL = 0
    MODES_UNEQUAL = 1
    MODES_AT_MOST = 2
    MODES_AT_LEAST = 3
    INTERPOLATION = 4
    NOTES = 5
    TORUS = 6
    MODE_CLIQUE = 7
    LENGTH_CLIQUE = 8


class Network(IntEnum):
    """Whose On neighbours a sweep by table counts."""

    NONE = 0
    CUBE = 1
    TORUS = 2


class Census(NamedTuple):
    """The sets On, frozen and subspace, in that order, in the forms that are quickest to look at."""

    words: NDArray[np.uint64]  # 64 scales to a word
    by_length: NDArray[np.int64]


class Links(NamedTuple):
    """The tracks that look at other scales, a row each, in the order of their mixes."""

    rule: NDArray[np.int64]
    value: NDArray[np.int64]
    seen: NDArray[np.int64]  # the set of the census that the track sees
    additive: NDArray[np.bool_]
    favor: Floats  # [track, length - 1], with volume and equalizer applied
    penalize: Floats
    reach: NDArray[np.uint64]  # see `plan._reach`
    furthest: NDArray[np.int64]  # [track, add or drop]: the most notes it may change


class Layers(NamedTuple):
    """The mixes of a blend, a row each, with their single-site tracks folded in by kind of scale."""

    beta: Floats
    least: Floats  # [mix, kind]: the least of the intersecting tracks
    total: Floats  # [mix, kind]: the sum of the additive tracks; infinite if the mix has none
    links_end: NDArray[np.int64]
