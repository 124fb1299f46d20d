"""The list of benchmarks.

Each is a module of this package that declares its figures as constants. Its `measure()` yields a figure, a
number or a list of numbers, and perhaps a note. That of a comparison takes the other checkout's folder.
"""

import importlib
from typing import NamedTuple

import numpy as np

from .figure import Figure, Reading


class Benchmark(NamedTuple):
    name: str
    table: str = ""
    is_long: bool = False

    @property
    def module(self):
        return importlib.import_module(f"{__package__}.{self.name}")

    def figures(self):
        """In the order of their declaration, by the names under which they are recorded."""
        return {name.lower(): each for name, each in vars(self.module).items() if isinstance(each, Figure)}

    def measure(self, *arguments):
        names = {figure: name for name, figure in self.figures().items()}
        for figure, values, *note in self.module.measure(*arguments):
            yield names[figure], Reading(np.ravel(values).astype(float).tolist(), *note)


BENCHMARKS = (
    Benchmark("engine", "speed"),
    Benchmark("commands", "speed"),
    Benchmark("window", "speed"),
    Benchmark("library", "speed"),
    Benchmark("long_take", "speed", is_long=True),
    Benchmark("footprint", "speed"),
    Benchmark("first_start", "speed", is_long=True),
    Benchmark("fader_to_sound", "timing"),
    Benchmark("latency", "timing"),
    Benchmark("lead", "timing"),
    Benchmark("onsets", "timing"),
    Benchmark("onsets_in_real_time", "timing"),
    Benchmark("clock", "timing"),
    Benchmark("frozen_window", "timing"),
    Benchmark("dropouts", "timing"),
    Benchmark("stands", "timing"),
    Benchmark("recovery", "timing"),
    Benchmark("link", "timing", is_long=True),
    Benchmark("quarter_tones", "quarter tones"),
    Benchmark("soak", "soak", is_long=True),
    Benchmark("night", "night", is_long=True),
    Benchmark("presets", "presets"),
    Benchmark("bank", "banks"),
    Benchmark("kits", "kits"),
    Benchmark("listening", "listening"),
    Benchmark("beat", "beat", is_long=True),
    Benchmark("beat_live", "beat"),
    Benchmark("music", "music"),
    Benchmark("tunes", "tunes"),
    Benchmark("drummers", "drummers"),
    Benchmark("enjoyment", "enjoyment", is_long=True),
)
COMPARISONS = (
    Benchmark("as_quick"),
    Benchmark("same_notes"),
    Benchmark("same_latency"),
    Benchmark("same_sweeps"),
    Benchmark("same_sound_load"),
)
