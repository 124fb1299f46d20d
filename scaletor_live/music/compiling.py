"""Has the sweeps ready before the first note."""

from collections.abc import Callable

from scaletor_engine.warm_up import warm_up


def compile_sweeps(notify: Callable[[str], None]) -> None:
    warm_up(lambda stage, stages: notify(f"Compiling the sweeps, once only: {stage} of {stages}."))
