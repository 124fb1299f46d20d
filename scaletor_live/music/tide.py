"""The tide, which swings β about where the hand left it."""

import math

from .console import Console
from .events import TICKS

_STRIDE = 12  # ticks between new values, each of which the engine must plan


def tide(console: Console, position: int) -> float:
    """What β is multiplied by. It swings the fader's travel, which is a square, and it ebbs first."""
    if not (depth := console["tide.depth"]):
        return 1.0
    phase = (position - position % _STRIDE) / (console["tide.beats"] * TICKS)
    return float((1 - depth * math.sin(math.tau * phase)) ** 2)
