"""Styles, each from a file in `styles/`, and how one is laid on the grid of any metre."""

import math
import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ..notes.drums import DRUM_NAMES, Drum
from .grid import Grid

_SURE = 7.0  # in nats: the odds of a stroke that is always played, and against one that never is
_CHANCES = {".": 0.0, "x": 1.0} | {str(tenths): tenths / 10 for tenths in range(1, 10)}


class DrumPart(NamedTuple):
    """What one hand or foot does, pulse by pulse."""

    drum: Drum
    odds: tuple[float, ...]  # of a stroke, as their logarithm
    forces: tuple[float, ...]  # from 0 to 1
    other: Drum
    instead: tuple[float, ...]  # the chance of that other drum


@dataclass(frozen=True, eq=False)
class Style:
    """A row has a word for each beat, and a sign for each pulse. docs/architecture.md describes the file."""

    name: str
    about: str
    beats: int  # in a bar, as its rows are written
    pulses: int  # to a quarter note
    repeat: float  # the share of its choices that come again
    loose: float  # 0 for a machine, and 1 for a drummer
    fill: list[str]
    drums: dict[str, dict[str, Any]]
    swing: float = 0.0
    bass: str = ""
    pad: str = ""


def _read(path: Path) -> Style:
    return Style(path.stem, **tomllib.loads(path.read_text(encoding="utf-8")))


_FILES = sorted(
    Path(__file__).with_name("styles").glob("*.toml"), key=lambda path: (path.stem != "none", path)
)
STYLES = {path.stem: _read(path) for path in _FILES}


@cache
def parts_of(style: Style, grid: Grid) -> tuple[DrumPart, ...]:
    def part(drum: str, chance: str, force: str, other: str = "", instead: str = "") -> DrumPart:
        return DrumPart(
            DRUM_NAMES[drum],
            tuple(_odds(_CHANCES[sign]) for sign in _laid(chance, style, grid, ".")),
            tuple(int(sign) / 10 for sign in _laid(force, style, grid, "3")),
            DRUM_NAMES[other or drum],
            tuple(
                _CHANCES[sign] for sign in (_laid(instead, style, grid, ".") if other else "." * grid.pulses)
            ),
        )

    return tuple(part(drum, **rows) for drum, rows in style.drums.items())


@cache
def fill_of(grid: Grid) -> DrumPart:
    """Every beat, and most of what lies between."""
    odds = tuple((_SURE, 2.0, 0.8)[depth] for depth in grid.depths)
    forces = tuple((0.78, 0.68, 0.6)[depth] for depth in grid.depths)
    return DrumPart(Drum.SNARE, odds, forces, Drum.SNARE, (0.0,) * grid.pulses)


@cache
def comping_of(style: Style, grid: Grid) -> dict[int, int]:
    """The lengths of Pad's strokes, by their ticks in the cycle."""
    strokes = re.finditer("x-*", _laid(style.pad, style, grid, "."))
    return {each.start() * grid.pulse_ticks: len(each[0]) * grid.pulse_ticks for each in strokes}


def _odds(chance: float) -> float:
    return math.log(chance / (1 - chance)) if 0 < chance < 1 else math.copysign(_SURE, chance - 0.5)


def _laid(row: str, style: Style, grid: Grid, missing: str) -> str:
    """A bar of another length keeps the row's first beats and its last two, so that it still leads round."""
    words, count, signs = row.split(), len(grid.beats), ""
    for bar in range(grid.bars):
        written = (words * 2 * style.beats)[bar * style.beats :][: style.beats]
        kept = min(2, count - 1)
        chosen = (written * count)[: count - kept] + written[style.beats - kept :]
        for word, eighths in zip(chosen, grid.beats, strict=True):
            signs += _beat(word, eighths, grid.halves, missing)
    return signs


def _beat(word: str, eighths: int, halves: int, missing: str) -> str:
    """Each pulse takes the sign of the written one that is most like it."""
    on, rest = word[0], word[1:]
    offbeat = rest[1] if len(word) > 2 else rest[0]
    middle = rest[0] if len(word) == 3 else offbeat
    early, late = (rest[0], rest[2]) if len(word) == 4 else (missing, missing)
    pairs = [on + early, middle + early, offbeat + late]
    return "".join(pair[:halves] for pair in (pairs if eighths == 3 else [pairs[0], pairs[2]][:eighths]))
