"""Compiles the sweeps, or loads them from the cache, so that none is compiled in mid-performance."""

from collections.abc import Callable

from .chain import Chain
from .mix import Mix
from .tracks import Coupling, Modes

STAGES: dict[str, Callable[[], object]] = {
    "single-site sweep": lambda: Chain(4).reset(),
    "coupled sweep": lambda: Chain(4).sweep(Mix([Coupling()])),
    "counting": lambda: Chain(4).matches(Modes()),
    "mixed sweep": lambda: Chain(4).sweep(Mix([Modes()])),
}
