"""Whole commands: how long they take and how much memory they need."""

import os
import random
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.rig import COMMAND, QUIET

from .timing import best_seconds


def cost(*arguments):
    """Seconds, and megabytes at the peak."""
    start, process = time.perf_counter(), subprocess.Popen([*COMMAND, *map(str, arguments)], **QUIET)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def measure():
    cost("find")
    quick = [best_seconds(lambda words=words: cost(*words)) for words in (["--help"], ["scale", "F major"])]
    yield "`--help`; `scale`", "0.4 s; 0.4 s", "{:.2f} s; {:.2f} s".format(*quick)
    search = cost("find", "divisions=24", "--where", "interval4=5", "--where", "interval2=2")
    yield "`find` at n = 24, two conditions", "10 s, 1 GB", "{:.1f} s, {:.0f} MB".format(*search)
    with TemporaryDirectory() as folder:
        symbols = Path(folder, "symbols.txt")
        symbols.write_text("".join(random.Random(1).choices("ACGT", k=10_000_000)))
        yield (
            "`find` on 10 million symbols",
            "Seconds",
            "{:.1f} s, {:.0f} MB".format(*cost("find", f"first_symbol_rule={symbols}")),
        )
        files = "--wav", Path(folder, "a.wav"), "--midi", Path(folder, "a.mid")
        short, long = (cost("render", "--bars", bars, *files) for bars in (24, 240))
        yield (
            "`render` of one minute; of ten",
            "The same memory",
            "{:.0f} s, {:.0f} MB; {:.0f} s, {:.0f} MB".format(*short, *long),
        )
