"""Loads every kernel, and prints how many had to be compiled. The build runs it to make and to check them."""

from numba.core import event

from scaletor_engine.warm_up import warm_up

from ..sound.synth import compile_sources

if __name__ == "__main__":
    with event.install_recorder("numba:compile") as compiled:
        warm_up()
        compile_sources()
    print(sum(happening.is_start for _, happening in compiled.buffer))
