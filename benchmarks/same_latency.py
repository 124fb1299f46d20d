"""A fader's time to reach the chain, here and in another checkout, which take turns in one run."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from .beside import HERE, run_in
from .figure import Figure, at_most

ROUNDS = 4
# Each side knows its own insides, so these two names must stay in every commit.
TIME_FADER = """
import json, pathlib, sys
from benchmarks.latency import fader_to_chain, stage

with stage() as rig:
    pathlib.Path(sys.argv[1]).write_text(json.dumps(fader_to_chain(rig).tolist()))
"""

# Equal sides differ by chance, but all four rounds of one are the slower only once in 70 runs.
MEDIAN = Figure("A fader's median: our best round, less the other's worst", "ms", at_most(0), 2)
TAIL = Figure("The same at the 99th percentile", "ms", at_most(0), 2)


def delays(checkout):
    with TemporaryDirectory() as folder:
        run_in(checkout, TIME_FADER, file := Path(folder, "delays.json"))
        return json.loads(file.read_text())


def measure(other):
    ours, theirs = [], []
    turns = [(HERE, ours), (other, theirs)]
    for _ in range(ROUNDS):
        for checkout, rounds in turns:
            rounds.append(delays(checkout))
        turns.reverse()
    for figure, percentile in ((MEDIAN, 50), (TAIL, 99)):
        here, there = ([np.percentile(each, percentile) for each in side] for side in (ours, theirs))
        note = f"{min(here):.2f} to {max(here):.2f} ms here, {min(there):.2f} to {max(there):.2f} ms there"
        yield figure, min(here) - max(there), note
