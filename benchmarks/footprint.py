"""How long `first-light` takes to start with its window and sound, and what it then costs."""

import time
from statistics import median

from scaletor_live.stage.instrument.timing.lead import LEAD_SECONDS
from tests.rig import until

from .figure import Figure, at_most
from .timing import stage

SECONDS = 20

LAUNCH = Figure("From launch to the first sound, once the sweeps are compiled", "s", at_most(3), 1)
LOAD = Figure("The share of a core that `first-light` takes, with window and sound", "%", at_most(35))
MEMORY = Figure("The memory for that", "MB", at_most(600))


def cpu_seconds(processes):
    return sum(sum(process.cpu_times()[:2]) for process in processes)


def megabytes(processes):
    """With pages that are shared, such as JACK's, counted once."""
    return sum(process.memory_full_info().pss for process in processes) / 1e6


def measure():
    with stage() as rig:
        starts = []
        for run in range(4):
            launched, show = time.perf_counter(), rig.start()
            beat = until(lambda show=show: show.get("beat", 90))
            # The first beat waits for the sound, so it is the first sound.
            starts.append(time.perf_counter() - launched - beat * 60 / 96 + LEAD_SECONDS)
            if run < 3:
                show.quit()
        yield LAUNCH, median(starts[1:])
        show.wait_beats(4)
        family = show.everyone()
        before = cpu_seconds(family)
        time.sleep(SECONDS)
        share, resident = (
            (cpu_seconds(family) - before) / SECONDS,
            sum(p.memory_info().rss for p in family) / 1e6,
        )
        yield LOAD, 100 * share
        yield MEMORY, megabytes(family), f"{resident:.0f} MB if shared pages count each time"
