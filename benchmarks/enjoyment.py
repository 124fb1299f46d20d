"""How a model of listeners' ratings takes the performance pieces, with built-in sounds and with a bank.

The model is Meta's Audiobox Aesthetics. It needs PyTorch, so it runs in the Python that SCALETOR_JUDGE names.
"""

import os
import subprocess
import sys
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

from scaletor_live.library import banks
from tests.measures import performance_presets
from tests.support import begun

from .figure import Figure, at_least

FIRST_SEED = 701  # each piece takes the next
SECONDS = 25

BUILT_IN = Figure("Mean enjoyment of the pieces, with built-in sounds", "", at_least(7.4), 2)
EACH = Figure("Enjoyment of each piece, with built-in sounds", "", at_least(7.0), 2)
SAMPLED = Figure("Mean enjoyment with MuseScore General", "", at_least(7.7), 2)


def rendered(piece, seed, folder, *flags):
    console = begun(piece).instrument
    bars = int(SECONDS * console.read("tempo") / 60 / console.read("beats_per_bar")) + 1
    words = "render", piece, "--seed", seed, "--bars", bars, "--wav", (path := Path(folder, f"{piece}.wav"))
    command = [sys.executable, "-m", "scaletor_live", *map(str, (*words, *flags))]
    subprocess.run(command, check=True, capture_output=True)
    return path


def ratings(*flags):
    pieces = performance_presets()
    with TemporaryDirectory() as folder:
        paths = [rendered(piece, seed, folder, *flags) for seed, piece in enumerate(pieces, FIRST_SEED)]
        command = [os.environ["SCALETOR_JUDGE"], "-P", Path(__file__).with_name("judge.py"), *paths]
        lines = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.split()
    return dict(zip(pieces, map(float, lines), strict=True))


def measure():
    built_in = ratings()
    yield BUILT_IN, mean(built_in.values()), f"{len(built_in)} pieces"
    yield EACH, list(built_in.values()), f"the lowest is `{min(built_in, key=built_in.get)}`"
    bank = next(path for path in banks.found() if path.stem.startswith("MuseScore_General"))
    sampled = ratings("--bank", bank).values()
    yield SAMPLED, mean(sampled), f"{min(sampled):.2f} to {max(sampled):.2f}, with `{bank.name}`"
