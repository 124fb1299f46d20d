"""The tide, which swings β about where the hand left it."""

import math

from ...controls.declared.field import TIDE_BEATS, TIDE_DEPTH
from ..console.console import Console
from ..events import TICKS
from .specs import FieldSpec

_STRIDE = 12  # ticks between new values, each of which the engine must plan


def tide(spec: FieldSpec, console: Console, position: int) -> float:
    """What β is multiplied by. It swings the fader's travel, which is a square, and it ebbs first."""
    spec = spec.leader(console)
    if not (depth := spec.read(console, TIDE_DEPTH)):
        return 1.0
    phase = (position - position % _STRIDE) / (spec.read(console, TIDE_BEATS) * TICKS)
    return float((1 - depth * math.sin(math.tau * phase)) ** 2)
