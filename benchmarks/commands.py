"""Whole commands: how long they take and how much memory they need."""

import os
import random
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.rig import COMMAND, QUIET

from .figure import NONE, Figure, at_most
from .timing import best_seconds

FIND = Figure("`find` at n = 24 with two conditions", "s", at_most(10), 1)
FIND_MEMORY = Figure("The memory for that", "MB", at_most(1000))
SYMBOLS = Figure("`find` on 10 million symbols", "s", at_most(10), 1)
RENDER_GROWTH = Figure("Whole megabytes more for a `render` of ten minutes than for one of one", "", NONE)
HELP = Figure("`--help`", "s", at_most(0.4), 2)
SCALE = Figure("`scale`", "s", at_most(0.4), 2)


def cost(*arguments):
    """Seconds, and megabytes at the peak."""
    start, process = time.perf_counter(), subprocess.Popen([*COMMAND, *map(str, arguments)], **QUIET)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def measure():
    cost("find")
    yield HELP, best_seconds(lambda: cost("--help"))
    yield SCALE, best_seconds(lambda: cost("scale", "F major"))
    seconds, megabytes = cost("find", "divisions=24", "--where", "interval4=5", "--where", "interval2=2")
    yield FIND, seconds
    yield FIND_MEMORY, megabytes
    with TemporaryDirectory() as folder:
        symbols = Path(folder, "symbols.txt")
        symbols.write_text("".join(random.Random(1).choices("ACGT", k=10_000_000)))
        seconds, megabytes = cost("find", f"first_symbol_rule={symbols}")
        yield SYMBOLS, seconds, f"{megabytes:.0f} MB"
        files = "--wav", Path(folder, "a.wav"), "--midi", Path(folder, "a.mid")
        short, long = (cost("render", "--bars", bars, *files) for bars in (24, 240))
        note = "{:.0f} s and {:.0f} MB, against {:.0f} s and {:.0f} MB".format(*long, *short)
        yield RENDER_GROWTH, int(long[1] - short[1]), note
