"""How long the program takes to start with its window and sound, and what it then costs."""

import time
from statistics import median

from scaletor_live.stage.instrument.timing.lead import LEAD_SECONDS
from tests.rig import until

from .figure import Figure, at_most
from .timing import stage

SECONDS = 20
FULLEST = {"basement": [("section", "drop")], "third-floor-waltz": [], "slow-thaw": []}
"""Those that cost most, with the steps to their busiest place. A tuning of 24 takes all that it is given."""

LAUNCH = Figure("From launch to the first sound, after the very first start", "s", at_most(2), 1)
LOAD = Figure("The share of a core that `first-light` takes, with window and sound", "%", at_most(35))
FULLEST_LOAD = Figure("The same for the fullest piece", "%", at_most(40))
MEMORY = Figure("The memory for `first-light`", "MB", at_most(600))


def cpu_seconds(processes):
    return sum(sum(process.cpu_times()[:2]) for process in processes)


def megabytes(processes):
    """With pages that are shared, such as JACK's, counted once."""
    return sum(process.memory_full_info().pss for process in processes) / 1e6


def seconds_to_start(rig):
    launched, show = time.perf_counter(), rig.start()
    beat = until(lambda: show.get("beat", 120))
    # The first beat waits for the sound, so it is the first sound.
    seconds = time.perf_counter() - launched - beat * 60 / 96 + LEAD_SECONDS
    show.quit()
    return seconds


def cost(rig, piece):
    """The percentage of a core, and the megabytes with shared pages counted once and each time."""
    show = rig.start(piece).wait_for_start()
    for step in FULLEST.get(piece, ()):
        show.send(*step)
    show.wait_beats(6)
    family = show.everyone()
    before = cpu_seconds(family)
    time.sleep(SECONDS)
    load = 100 * (cpu_seconds(family) - before) / SECONDS
    memory = megabytes(family), sum(process.memory_info().rss for process in family) / 1e6
    show.quit()
    return load, *memory


def fullest_load(rig):
    """With a note of which piece that is."""
    load, piece = max((cost(rig, piece)[0], piece) for piece in FULLEST)
    return load, f"`{piece}`"


def measure():
    with stage() as rig:
        yield LAUNCH, median([seconds_to_start(rig) for _ in range(4)][1:])
        load, memory, resident = cost(rig, "first-light")
        yield LOAD, load
        yield FULLEST_LOAD, *fullest_load(rig)
        yield MEMORY, memory, f"{resident:.0f} MB if shared pages count each time"
