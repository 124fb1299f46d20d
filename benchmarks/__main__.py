"""Runs the benchmarks that are named, or all but the soak, and prints their figures as a table."""

import importlib
import os
import subprocess
import sys
from tempfile import TemporaryDirectory

USUAL = (
    "engine",
    "commands",
    "window",
    "presets",
    "footprint",
    "latency",
    "onsets",
    "onsets_in_real_time",
    "clock",
    "dropouts",
    "stands",
    "recovery",
    "frozen_window",
)


def main(names):
    if names[:1] == ["--one"]:
        for what, figure in importlib.import_module(f"benchmarks.{names[1]}").measure():
            print(f"| {what} | {figure} |", flush=True)
        return 0
    print("| What | Measured |\n|---|---|", flush=True)
    with TemporaryDirectory() as home:
        # Each in a process of its own: a JACK client cannot outlive its server. Users have cached bytecode.
        env = os.environ | {"SCALETOR_HOME": home, "PYTHONDONTWRITEBYTECODE": ""}
        return max(
            subprocess.call([sys.executable, "-m", "benchmarks", "--one", name], env=env)
            for name in names or USUAL
        )


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
