"""What the decoders give out, and how they fail."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

BLOCK_FRAMES = 1 << 13


class SoundBlock(NamedTuple):
    samples: NDArray[np.float32]
    rate: int


class UnknownFormatError(Exception):
    """The decoder can make nothing of the file, and has given out nothing."""


class IncompleteError(Exception):
    """The decoder has given out all that it could, and that was not all that the file should hold."""
