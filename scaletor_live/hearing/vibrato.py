"""How much of the movement of the partials is an even swing, as a player makes and a speaker does not."""

import numpy as np

from .partials import HOP, REACH, Partials
from .peaks import RATE

_HERTZ = 4.8, 5.6, 6.4, 7.2
_SWINGS = np.exp(2j * np.pi * np.outer(_HERTZ, np.arange(2 * REACH) * HOP / RATE))
_SLIGHT_MOVEMENT = 0.05  # as a sum of squared steps
_FEW = 0.05  # of the partials, whose movement alone says little


def vibrato_in(partials: Partials) -> float:
    """From 0 to 1. Only what they have in common counts, since a room moves each in its own way."""
    weights = np.sqrt(partials.powers)
    counts = np.isfinite(partials.steps) * weights[:, None]
    common = (np.nan_to_num(partials.steps) * counts).sum(axis=0) / (
        counts.sum(axis=0) + _FEW * weights.sum()
    )
    swing = abs((_SWINGS * common).sum(axis=1)).max()
    return float(2 * swing**2 / len(common) / ((common**2).sum() + _SLIGHT_MOVEMENT))
