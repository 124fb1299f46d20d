"""Frames at 1920x1080 with the chain hot."""

import time
from statistics import median

from scaletor_live.session.rig_state import RigState
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.window.picture import screen_for
from tests.support import begun

from .figure import Figure, at_most

FRAME = Figure("A frame at 1920×1080 with the chain hot, median", "ms", at_most(8), 1)
LARGE_FRAME = Figure("The same at n = 19", "ms", at_most(8), 1)
WHOLE_FRAME = Figure("Redrawing every panel, as when a sheet opens", "ms", at_most(8))
STAGE_FRAME = Figure(
    "A frame of the stage view at 1920×1080, hot and with drums, median", "ms", at_most(16), 1
)
LARGE_STAGE_FRAME = Figure("The stage view at n = 19", "ms", at_most(16), 1)


def milliseconds(preset, whole=False, stage=False):
    session = begun(preset, "beta=0")
    screen, times = screen_for(take_snapshot(session, RigState(), 0), (1920, 1080)), []
    screen.ui.state.stage = stage
    for _ in range(300):
        for _ in range(10):
            session.tick()
        snapshot, start = take_snapshot(session, RigState(), 0), time.perf_counter()
        if whole:
            screen.forget()
        screen.ui.see(snapshot)
        screen.draw()
        times.append(time.perf_counter() - start)
    return 1000 * median(times)


def measure():
    yield FRAME, milliseconds("first-light")
    yield LARGE_FRAME, milliseconds("nineteen")
    yield WHOLE_FRAME, milliseconds("first-light", whole=True)
    yield STAGE_FRAME, milliseconds("two-fields", stage=True)
    yield LARGE_STAGE_FRAME, milliseconds("nineteen", stage=True)
