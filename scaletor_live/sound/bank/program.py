"""One program of a bank, as the tables and samples from which the sampler plays."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from ...controls.sound_kinds import Program
from ...errors import UserError, at
from ...library.soundfont import Rows, SoundFont, opened, read_soundfont
from . import generators as gen
from .modulators import Curve, curve_of
from .samples import Samples, StoredSample
from .zones import Zone, zones_of

MOST_SAMPLE_BYTES = 125 * 10**6
"""Of one program, and on stage of all that are loaded."""

_ABSOLUTE = 2
_ZONE = np.dtype(
    [
        *((name, "i8") for name in ("low_key", "high_key", "low_velocity", "high_velocity")),
        *((name, "i8") for name in ("first_modulator", "last_modulator")),
        *((name, "i8") for name in ("place", "frames", "loop_start", "loop_end", "rate", "key", "cents")),
    ]
)
_MODULATOR = np.dtype([(name, "i4") for name in ("target", "amount", "source", "scale", "is_absolute")])


class ProgramTables(NamedTuple):
    zones: Rows
    settings: Rows  # a row for each zone
    modulators: Rows
    curves: Curve  # that the modulators' inputs point to


@dataclass(frozen=True, eq=False)
class LoadedProgram:
    tables: ProgramTables
    samples: Samples  # one after another


class StoredProgram:
    """Its size is known before any sample is decoded."""

    def __init__(self, file: BinaryIO, font: SoundFont, row: int) -> None:
        zones = zones_of(font, row)
        rows = sorted({zone.sample for zone in zones})
        self._samples = {row: StoredSample(file, font, row) for row in rows}
        *places, self.frames = accumulate((each.frames for each in self._samples.values()), initial=0)
        if 2 * self.frames > MOST_SAMPLE_BYTES:
            raise UserError(f"its samples take more than {MOST_SAMPLE_BYTES // 10**6} MB; choose another")
        self._loops: dict[int, set[tuple[int, int]]] = defaultdict(set)
        for zone in zones:
            if int(zone.settings[gen.LOOP_MODE]) & gen.LOOPS:
                self._loops[zone.sample].add(self._loop_of(zone))
        self.tables = self._tabulate(zones, dict(zip(rows, places, strict=True)))

    def samples(self) -> Iterator[Samples]:
        return (sample.read(sorted(self._loops[row])) for row, sample in self._samples.items())

    def _loop_of(self, zone: Zone) -> tuple[int, int]:
        (start, end), settings = self._samples[zone.sample].loop, zone.settings
        return (
            int(start + settings[gen.LOOP_START] + gen.COARSE_STEP * settings[gen.COARSE_LOOP_START]),
            int(end + settings[gen.LOOP_END] + gen.COARSE_STEP * settings[gen.COARSE_LOOP_END]),
        )

    def _tabulate(self, zones: list[Zone], places: dict[int, int]) -> ProgramTables:
        curves = {0: 0}
        rows: list[tuple[int, ...]] = []
        modulators: list[tuple[int, ...]] = []
        for zone in zones:
            sample, first = self._samples[zone.sample], len(modulators)
            for route, amount in zone.modulators.items():
                inputs = (curves.setdefault(each, len(curves)) for each in (route.source, route.scale))
                modulators.append((route.target, amount, *inputs, route.shape == _ABSOLUTE))
            ranges = zone.keys[0], zone.keys[-1], zone.velocities[0], zone.velocities[-1]
            stored = places[zone.sample], sample.frames, *sample.loop, sample.rate, sample.key, sample.cents
            rows.append((*ranges, first, len(modulators), *stored))
        return ProgramTables(
            np.array(rows, _ZONE),
            np.array([zone.settings for zone in zones], np.float32).reshape(-1, gen.COUNT),
            np.array(modulators, _MODULATOR),
            np.array([curve_of(source) for source in curves]),
        )


@contextmanager
def stored_program(path: Path, program: Program) -> Iterator[StoredProgram]:
    with opened(path) as file:
        font = read_soundfont(file)
        if (row := font.rows_of_programs().get(program)) is None:
            raise UserError(lack_of(program))
        with at(f"program {program}"):
            yield StoredProgram(file, font, row)


def with_built_in(problem: object) -> str:
    return f"{problem}. The built-in sound plays instead."


def lack_of(*programs: Program) -> str:
    return f"it has no program {' or '.join(map(str, programs))}; choose another program or bank"


def load_program(path: Path, program: Program) -> LoadedProgram:
    with stored_program(path, program) as stored:
        samples, place = np.empty(stored.frames, np.int16), 0
        for sample in stored.samples():
            samples[place : place + len(sample)] = sample
            place += len(sample)
    return LoadedProgram(stored.tables, samples)


def silent_program() -> LoadedProgram:
    """It has no zones, but the types of any other, so kernels can be compiled with it."""
    settings = np.zeros((0, gen.COUNT), np.float32)
    tables = ProgramTables(np.zeros(0, _ZONE), settings, np.zeros(0, _MODULATOR), np.ones((1, 2, 128)))
    return LoadedProgram(tables, np.zeros(0, np.int16))
