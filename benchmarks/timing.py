"""What the benchmarks share."""

import itertools
import multiprocessing
import os
import threading
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

from scaletor_live.library.preset import presets
from scaletor_live.session.rig import Rig
from scaletor_live.stage import child
from scaletor_live.stage.launch import Launch
from scaletor_live.wires import Wires
from tests.rig import COMMAND, Device, Display, Jack, Show

from .beside import python_of


def best_seconds(work, repeats=5):
    """The least of several runs, which is the one that the machine disturbed least."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def own_megabytes(process):
    """Without libraries, whose pages are shared or not according to what else is running."""
    memory = process.memory_info()
    return (memory.rss - memory.shared) / 1e6


@contextmanager
def stage(period=256, real_time=False, server="scaletor-benchmarks", display=None):
    """A JACK server, a display, and ways to plug in devices and start shows."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        stack.callback((jack := Jack(server, period, real_time)).stop)
        if display is None:
            stack.callback((display := Display()).stop)
        os.environ.update(env := jack.env | display.env)

        def plug(name):
            stack.callback((device := Device(name)).unplug)
            return device

        def rig_for(program, folder):
            def start(*arguments):
                stack.callback((show := Show(folder, *arguments, env=env, program=program)).close)
                return show

            def beside(checkout):
                """The same stage, on which another checkout plays from a data folder of its own."""
                (its_folder := folder / "beside").mkdir()
                return rig_for([python_of(checkout), *COMMAND[1:]], its_folder)

            return SimpleNamespace(
                folder=folder, jack=jack, display=display, plug=plug, start=start, beside=beside
            )

        yield rig_for(COMMAND, folder)


@contextmanager
def processes(roles, rig=(), **options):
    """Some of a performance's processes, so that the benchmark can be the other, and look inside."""
    plan, wires = Launch(presets.load("first-light"), seed=1, **options), Wires()
    wires.rig.put(Rig(dict(rig)))
    started = [
        multiprocessing.get_context("spawn").Process(target=child.main, name=role, args=(role, plan, wires))
        for role in roles
    ]
    for process in started:
        process.start()
    try:
        yield plan, wires
    finally:
        wires.flags.stopping = wires.flags.closing = True
        for process in started:
            process.join()


@contextmanager
def repeating(act, seconds):
    """Calls `act` with a count, on a steady beat, until the block ends."""
    done = threading.Event()

    def repeat():
        start = time.perf_counter()
        for number in itertools.count():
            if done.wait(max(0, start + number * seconds - time.perf_counter())):
                return
            act(number)

    (thread := threading.Thread(target=repeat)).start()
    try:
        yield
    finally:
        done.set()
        thread.join()
