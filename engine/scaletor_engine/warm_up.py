"""Compiles the sweeps, or loads them from the cache, so that none is compiled in mid-performance."""

from collections.abc import Callable

import numpy as np

from .chain import Chain
from .kinds import kinds_for
from .mix import Mix
from .scale import Scale
from .space import space_of
from .tracks import Coupling, Modes


def _change_one_scale() -> None:
    (chain := Chain(4)).reset()
    chain.delete_scale(Scale(4, 0))


_STAGES: list[Callable[[], object]] = [
    _change_one_scale,
    lambda: Chain(4).sweep(Mix()),
    lambda: Chain(4).sweep(Mix([Coupling()])),
    lambda: Chain(8).sweep(Mix([Coupling()], order="alternating")),
    lambda: Chain(4).sweep(Mix([Modes()])),
    lambda: Chain(4).pulls(Mix([Modes()]), np.arange(1)),
]


def warm_up(progress: Callable[[int, int], None] = lambda stage, stages: None) -> None:
    """`progress` hears of each stage that has to be compiled, and so of none once they are cached."""
    from numba.core import event

    unreported: list[int] = []

    class Watcher(event.TimingListener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            if unreported:
                progress(unreported.pop(), len(_STAGES))

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Watcher()):
        for number, stage in enumerate(_STAGES, 1):
            unreported[:] = [number]
            stage()


def prepare_tuning(divisions: int) -> None:
    """Make the tables that every mix needs now. Most of the work lets other threads run."""
    kinds_for(space_of(divisions), frozenset())
