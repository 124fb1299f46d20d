"""Frames at 1920x1080 with the chain hot."""

import time
from statistics import median

from scaletor_live.session.rig_state import RigState
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.window.picture import screen_for
from tests.support import begun


def milliseconds(preset, whole):
    session = begun(preset, "beta=0")
    screen, times = screen_for(take_snapshot(session, RigState(), 0), (1920, 1080)), []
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
    usual, whole, large = (
        milliseconds("first-light", False),
        milliseconds("first-light", True),
        milliseconds("nineteen", False),
    )
    yield (
        "A frame at 1920×1080, hot, median",
        "8 ms",
        f"{usual:.1f} ms ({whole:.1f} with every panel redrawn; {large:.1f} at n = 19)",
    )
