"""The cost and the results of sweeps, here and in another checkout, which take turns in one run."""

import json
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from .beside import HERE, run_in
from .engine import peers_on_the_cube, times_as_fast
from .figure import NONE, Figure, at_least, at_most
from .sweep_costs import ORDERS

ROUNDS = 2
# Both sides run our files, each with its own engine.
MEASURE = """
import json, pathlib, runpy, sys

file, here, seed = sys.argv[1:]
costs = runpy.run_path(f"{here}/benchmarks/sweep_costs.py")
digest = runpy.run_path(f"{here}/tests/engine/histories.py")["digest"]
found = {order: costs["in_doubling_parts"](19, order) for order in costs["ORDERS"]}
found["cube"] = costs["in_random_order"]()
found["digests"] = {f"n = {n}, seed {seed}": digest(n, seed, 12 if n < 17 else 4) for n in range(2, 21)}
pathlib.Path(file).write_text(json.dumps(found))
"""

PARTS_ALTERNATING = Figure(
    "`coupling` at n = 19 in alternating order: calls that double from 512 visits, against whole sweeps",
    "times",
    at_most(2),
    1,
)
PARTS_RANDOM = Figure("The same in random order", "times", at_most(2), 1)
RANDOM = Figure("`coupling` on the 11-cube in random order, against the faster peer", "times", at_least(5), 1)
DIFFERENT = Figure("Seeded runs whose spins, flips or counts differ from the other checkout's", "", NONE)


def measured(checkout, seed):
    with TemporaryDirectory() as folder:
        run_in(checkout, MEASURE, file := Path(folder, "sweeps.json"), HERE, seed)
        return json.loads(file.read_text())


def least(rounds, name):
    return np.min([each[name] for each in rounds], axis=0)


def measure(other):
    ours, theirs = [], []
    turns = [(HERE, ours), (other, theirs)]
    for seed in range(ROUNDS):
        for checkout, rounds in turns:
            rounds.append(measured(checkout, seed))
        turns.reverse()
    for order, figure in zip(ORDERS, (PARTS_ALTERNATING, PARTS_RANDOM), strict=True):
        (whole, parts), (whole_there, parts_there) = least(ours, order), least(theirs, order)
        there = f"{parts_there / whole_there:.1f} times there, {parts_there:.1f} against {whole_there:.1f}"
        yield figure, parts / whole, f"{parts:.1f} ns a scale against {whole:.1f}; {there}"
    peers = peers_on_the_cube()
    here, there = (times_as_fast(least(side, "cube"), peers) for side in (ours, theirs))
    yield RANDOM, here, f"{there:.1f} times there"
    here, there = (
        {run: it for each in side for run, it in each["digests"].items()} for side in (ours, theirs)
    )
    different = [run for run in here if here[run] != there[run]]
    yield DIFFERENT, len(different), f"of {len(here)}" + f": {'; '.join(different)}" * bool(different)
