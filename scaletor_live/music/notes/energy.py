"""Notes are chosen as the scales are: each candidate has an energy, and is drawn with Boltzmann weight.

Energies are in nats for a chain at rest. They shrink as it warms, and in noise all are 0.
Pitches are MIDI note numbers with fractions, so every term holds in any tuning.
"""

import math
from collections.abc import Iterable, Sequence
from random import Random

RUB = 10.0
STEP = 2.5  # semitones, which takes in a whole tone of any usual tuning

_FIRM_PULL = 3.0
_LEAP = 4.5


def chance(seed: int, *occasion: object) -> Random:
    """Luck that depends only on the seed and on what it is for, so that nothing can disturb another's."""
    return Random(repr((seed, *occasion)))


def coldness(heat: float) -> float:
    """From 0 to 1. A spin with a pull of β·h flips at sech²(β·h) of the rate of noise, and this undoes that.

    The cube lets rubs creep in while the scales are still cooling, and not all at once near noise.
    """
    return min(1.0, math.acosh(1 / math.sqrt(max(heat, 1e-9))) / _FIRM_PULL) ** 3


def draw(energies: Sequence[float], cold: float, luck: Random, keys: Sequence[int] | None = None) -> int:
    """The place of the candidate that is drawn.

    Each key always gets the same luck, so the same `luck` gives the same move wherever that move still fits.
    """
    keys = keys or range(len(energies))
    noise = [gumbel(luck) for _ in range(max(keys) + 1)]
    return max(range(len(energies)), key=lambda place: noise[keys[place]] - cold * energies[place])


def gumbel(luck: Random) -> float:
    """With this added to each log weight, the greatest is an exact draw."""
    return -math.log(-math.log(luck.random() or 0.5))


def rubs(pitch: float, other: float) -> bool:
    """A semitone or a minor ninth, or anything as narrow."""
    apart = abs(pitch - other)
    return apart < 14 and 0.2 < apart % 12 < 1.45


def rub_energy(pitch: float, others: Iterable[float]) -> float:
    return RUB * sum(rubs(pitch, other) for other in others)


def line_energy(move: float, last_move: float, is_gapped: bool = False) -> float:
    """Steps go on the way that they were going, and a leap turns back.

    Where the scale has no step to go on by, a line would otherwise trill between its two nearest notes.
    """
    size, goes_on = abs(move), move * last_move > 0
    if size < 0.01:
        return 2.6
    energy = 0.0 if size <= STEP else 1.3 if size <= _LEAP else 1.3 + 0.25 * size + (abs(size - 6) < 0.5)
    if abs(last_move) > _LEAP:
        return energy + (1.4 if goes_on else -0.5 * (size <= STEP))
    if goes_on:
        return energy - 0.7
    turns_by_step = 0 < abs(last_move) <= STEP and size <= STEP
    return energy + turns_by_step * (4.0 if is_gapped else 0.9)
