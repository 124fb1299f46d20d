"""Runs the benchmarks that are named, or all but `soak`, `night` and `link`, and prints a table of figures.

Each has a `measure()` that yields rows: what was measured, its target or "", and the figure.
"""

import importlib
import os
import subprocess
import sys
from tempfile import TemporaryDirectory

import psutil

USUAL = (
    "engine",
    "commands",
    "window",
    "presets",
    "music",
    "listening",
    "footprint",
    "latency",
    "onsets",
    "onsets_in_real_time",
    "clock",
    "dropouts",
    "stands",
    "recovery",
    "frozen_window",
    "quarter_tones",
)


def print_figures(name):
    """Each with the share of processor time that a virtual machine's host took away meanwhile."""
    psutil.cpu_times_percent()
    rows = list(importlib.import_module(f"benchmarks.{name}").measure())
    stolen = getattr(psutil.cpu_times_percent(), "steal", 0)
    for what, target, figure in rows:
        print(f"| {what} | {target} | {figure} | {stolen:.0f}% |", flush=True)


def main(names):
    print("| What | Target | Measured | Time stolen |\n|---|---|---|---|", flush=True)
    failed = False
    with TemporaryDirectory() as home:
        # Each in a process of its own: a JACK client cannot outlive its server. Users have cached bytecode.
        env = os.environ | {"SCALETOR_HOME": home, "PYTHONDONTWRITEBYTECODE": ""}
        for name in names or USUAL:
            if code := subprocess.call([sys.executable, "-m", "benchmarks", "--one", name], env=env):
                print(f"| {name} | | failed with exit code {code} | |", flush=True)
                failed = True
    return failed


if __name__ == "__main__":
    sys.exit(print_figures(sys.argv[2]) if sys.argv[1:2] == ["--one"] else main(sys.argv[1:]))
