"""A scale's neighbours on the torus, whose rows and columns are rings of Gray codes."""

from typing import Any

import numpy as np

from .compiling import inlined


@inlined
def ring_turn(code: int, bits: int) -> int:
    """In a ring of Gray codes one neighbour differs in the lowest bit; this is the other's bit."""
    top = (1 << bits) >> 1
    return min((code & -code) << 1, top) if code else top


@inlined
def on_torus(on: Any, scale: Any, bits: int) -> Any:
    across = bits - bits // 2
    sideways, upwards = (
        ring_turn(scale & ((1 << across) - 1), across),
        ring_turn(scale >> across, bits // 2),
    )
    seen = on[scale ^ 1] + on[scale ^ sideways] + on[scale ^ 1 << across] + on[scale ^ upwards << across]
    return np.int64(seen)
