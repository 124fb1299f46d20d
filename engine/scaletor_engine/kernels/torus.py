"""A scale's neighbours on the torus, whose rows and columns are rings of Gray codes."""

from typing import Any

from numpy import uint64 as u64

from ..tables import Bytes
from .compiling import inlined


@inlined
def ring_turn(code: int, bits: int) -> int:
    """In a ring of Gray codes one neighbour differs in the lowest bit; this is the other's bit."""
    top = (1 << bits) >> 1
    return min((code & -code) << 1, top) if code else top


@inlined
def on_torus(on: Bytes, scale: Any, bits: int) -> Any:
    across = bits - bits // 2
    sideways, upwards = (
        ring_turn(scale & ((1 << across) - 1), across),
        ring_turn(scale >> across, bits // 2),
    )
    seen = u64(on[u64(scale ^ 1)]) + u64(on[u64(scale ^ sideways)])
    return seen + u64(on[u64(scale ^ 1 << across)]) + u64(on[u64(scale ^ upwards << across)])
