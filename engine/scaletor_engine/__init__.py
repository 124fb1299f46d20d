"""The Ising model of musical scales, after R. Gómez Aíza. No devices, files or wall clock.

>>> chain = Chain(divisions=12, seed=1)
>>> chain.sweep(Mix([Interval(2, "=", 5)], beta=5), times=20)
>>> chain.on_count
21
"""

from .chain import Chain
from .mix import Blend, Mix
from .scale import Scale
from .sequences import first_symbol_scales, sequence
from .tracks import Balance, Coupling, Interpolation, Interval, Modes, Notes, SingleSiteTrack, Track

__all__ = [
    "Balance",
    "Blend",
    "Chain",
    "Coupling",
    "Interpolation",
    "Interval",
    "Mix",
    "Modes",
    "Notes",
    "Scale",
    "SingleSiteTrack",
    "Track",
    "first_symbol_scales",
    "sequence",
]
