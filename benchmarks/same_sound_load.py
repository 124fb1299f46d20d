"""What the sound process takes for our fullest pieces, beside `first-light` in another checkout."""

from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

from .beside import HERE, run_in
from .figure import Figure, at_most

FULLEST = "first-light", "blue-hour", "basement"  # four voices with strings, and a band with each kit
WATCH_SOUND = """
import pathlib, sys, time
from benchmarks.timing import stage
from tests.rig import until

with stage() as rig:
    show = rig.start(sys.argv[2])
    show.wait_beats(4)
    times = until(lambda: show.role("sound")).cpu_times
    before, start = sum(times()[:2]), time.monotonic()
    time.sleep(20)
    pathlib.Path(sys.argv[1]).write_text(str(100 * (sum(times()[:2]) - before) / (time.monotonic() - start)))
"""

LOAD = Figure("Our busiest sound process, as a share of the other's for `first-light`", "%", at_most(100))


def load(checkout, piece):
    with TemporaryDirectory() as folder:
        run_in(checkout, WATCH_SOUND, file := Path(folder, "load"), piece)
        return float(file.read_text())


def measure(other):
    before = load(other, "first-light")
    ours = max(load(HERE, piece) for piece in FULLEST)
    theirs = mean((before, load(other, "first-light")))
    yield LOAD, 100 * ours / theirs, f"{ours:.1f}% of a core here, {theirs:.1f}% there"
