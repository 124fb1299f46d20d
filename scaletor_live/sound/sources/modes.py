"""How a struck or plucked instrument is described, and the table of modes that is worked out from that.

Arrays have a row for each key and a column for each partial, so a whole instrument takes a few operations.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]

KEYS = np.arange(128.0)[:, None]
HERTZ = 440 * 2 ** ((KEYS - 69) / 12)
SOFT_FORCE = 0.25

_LOUDNESS_SECONDS = 0.15  # over which every key is made equally loud


class Overtones(NamedTuple):
    ratios: Values  # to the note's frequency
    levels: Values
    losses: Values  # in nepers a second


class Vibration(NamedTuple):
    """One of the ways in which every partial rings: a string of a unison, or a plane in which it swings.

    A loud one that dies quickly and a soft one that lasts make a decay in two stages, and they beat.
    """

    level: float = 1.0
    loss: float | Values = 1.0  # what the partial's is multiplied by
    cents: float = 0.0  # at most
    partials: int | None = None  # if only the first few


class Burst(NamedTuple):
    """Noise up to a resonance, at the start of a note."""

    level: float  # against the note's, at full force
    hertz: float
    resonance: float
    seconds: float
    tracking: float = 0.0  # the octaves by which it moves for an octave of the note


class Tremolo(NamedTuple):
    hertz: float = 0.0
    left: float = 0.0  # depths, whose signs differ if it swings from side to side
    right: float = 0.0


@dataclass(frozen=True)
class ModalInstrument:
    partials: Callable[[float], Overtones]  # at a force
    motions: Sequence[Vibration]
    contact: Burst  # of hammer, mallet or finger
    thump: Burst  # of the body
    attack_seconds: float
    release_seconds: Values  # to a third of the level, for each key
    gain: Values  # for each key
    scatter: float = 1.0  # of the overtones' phases, in radians, as by a soundboard
    width: float = 0.0  # how far apart the modes lie in the stereo image
    pan_per_octave: float = 0.0
    tremolo: Tremolo = Tremolo()  # noqa: RUF009

    def table(self) -> NDArray[np.float32]:
        """For each key, a row for each mode: ratio, soft and hard level as logarithms, loss, phase, side."""
        soft, hard = self.partials(SOFT_FORCE), self.partials(1.0)
        ratios, soft_levels, hard_levels, losses = np.broadcast_arrays(
            hard.ratios, _log_levels(soft), _log_levels(hard), hard.losses
        )
        numbers = np.arange(ratios.shape[1])
        phases = self.scatter * _uneven(numbers, 0) * (numbers > 0)
        place = self.pan_per_octave * np.clip((KEYS - 64) / 12, -2.5, 2.5)
        tables = []
        for index, motion in enumerate(self.motions):
            cents = motion.cents * (0.65 + 0.35 * _uneven(numbers, 1 + index))
            side = place + self.width * _uneven(numbers, 5 + index) * np.minimum(1, HERTZ * ratios / 500)
            louder = math.log(motion.level)
            columns = (
                *(ratios * 2 ** (cents / 1200), soft_levels + louder, hard_levels + louder),
                *(losses * motion.loss, phases, side),
            )
            tables.append(np.stack(columns, axis=2)[:, : motion.partials])
        return np.concatenate(tables, axis=1).astype(np.float32)


def by_key(points: Mapping[int, float]) -> Values:
    """A value for every key, on a geometric line through those of a few."""
    return np.asarray(np.exp(np.interp(KEYS, list(points), np.log(list(points.values())))))


def by_force(force: float, soft: float | Values, hard: float | Values) -> Values:
    return np.asarray(soft * (hard / soft) ** ((force - SOFT_FORCE) / (1 - SOFT_FORCE)))


def stiff_string(numbers: Values, stiffness: Values) -> Values:
    """Stiffness sharpens the overtones. The first partial stays in tune."""
    return numbers * np.sqrt((1 + stiffness * numbers**2) / (1 + stiffness))


def touched_at(numbers: Values, place: float | Values) -> Values:
    """A partial with a node at that share of the length is weak, but no real touch is a point."""
    return np.hypot(np.sin(math.pi * numbers * place), 0.12)


def low_pass(hertz: Values, corner: float | Values, order: float) -> Values:
    return 1 / np.sqrt(1 + (hertz / corner) ** (2 * order))


def body(hertz: Values, lowest: float, ripple_db: float, peaks: Mapping[int, float]) -> Values:
    """What a wooden body radiates: little below `lowest`, its main peaks in dB, and many small ones."""
    octaves = np.log2(hertz)
    decibels = ripple_db * (np.sin(23 * octaves) + np.sin(37.7 * octaves + 1) + np.sin(9.1 * octaves)) / 2
    for centre, height in peaks.items():
        decibels += height / (1 + (4 * (octaves - math.log2(centre))) ** 2)
    return np.asarray(10 ** (decibels / 20) * low_pass(1 / hertz, 1 / lowest, 2))


def _log_levels(partials: Overtones) -> Values:
    lost = 2 * partials.losses * _LOUDNESS_SECONDS
    power = (partials.levels**2 * -np.expm1(-lost) / lost).sum(axis=1, keepdims=True)
    return np.asarray(np.log(partials.levels / np.sqrt(power) + 1e-12))


def _uneven(numbers: NDArray[np.int_], kind: int) -> Values:
    """From -1 to 1 with no pattern, yet always the same: no two strings of an instrument are alike."""
    return np.asarray(np.sin(12.9898 * KEYS + 78.233 * numbers + 37.719 * kind) * 43758.5453 % 2 - 1)
