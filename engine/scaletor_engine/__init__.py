"""The Ising model of musical scales, after R. Gómez Aíza. No devices, files or wall clock.

>>> from scaletor_engine import Chain, Interval, Mix
>>> chain = Chain(divisions=12, seed=1)
>>> chain.sweep(Mix([Interval(2, "=", 5)], beta=5), times=20)
>>> chain.on_count
21
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .scale import Scale

if TYPE_CHECKING:
    from .chain import Chain
    from .mix import Blend, Mix
    from .sequences import first_symbol_scales, sequence
    from .tracks import Balance, Coupling, Interpolation, Interval, Modes, Notes, SingleSiteTrack, Track
else:

    def __getattr__(name: str) -> object:
        """The rest is imported on first use, so that a program which only names scales needs no numpy."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        modules = (import_module(f".{part}", __name__) for part in ("tracks", "mix", "sequences", "chain"))
        return next(getattr(module, name) for module in modules if hasattr(module, name))

    def __dir__() -> list[str]:
        return __all__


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
