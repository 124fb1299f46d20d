"""The instrument's own sounds: a sine whose phase is bent by another, and a short partial for the strike.

The carrier is never detuned, so every timbre is exactly in tune.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...music.events import VoiceTone
from ..compiling import compiled, inlined
from .slots import GAIN, WAIT, SlotSource, Table, spread
from .source import Block, Expressed, NoteStart, SourceSetup, attack_seconds, decay_seconds

_VARIETY = 0.14
_GLOW = 1.1  # the brightness that noise adds
_SILENT = 0.0015  # of the peak
_TABLE = np.sin(np.arange(4097) * math.tau / 4096).astype(np.float32)

# A note's columns. Each envelope falls from its value to its floor by a factor for each sample.
(
    _STEP,
    _RATIO,
    _STRIKE_RATIO,
    _PHASE,
    _MODULATOR_PHASE,
    _STRIKE_PHASE,
    _RISEN,
    _RISE,
    _LEVEL,
    _LEVEL_FLOOR,
    _LEVEL_FALL,
    _DEPTH,
    _DEPTH_FLOOR,
    _DEPTH_FALL,
    _STRIKE,
    _STRIKE_FALL,
    _DAMPER,
    _DAMPER_FALL,
    _RELEASE_FALL,
    _LEAST,
) = range(20)


@dataclass(frozen=True)
class _Recipe:
    ratio: float
    brightness: float  # depth of modulation in radians, at the strike
    mellow: float  # the share of that depth that remains
    mellow_seconds: float
    attack_seconds: float
    decay_seconds: float  # to a third of the level, at middle C
    sustain: float
    release_seconds: float
    strike_ratio: float = 2.0
    strike_level: float = 0.0
    strike_seconds: float = 0.05
    gain: float = 1.0


_RECIPES = {
    "bell": _Recipe(4, 1.3, 0.1, 0.45, 0.002, 0.8, 0, 0.9, 2.0, 0.3, 0.4, gain=0.8),
    "pluck": _Recipe(1, 2.3, 0.22, 0.13, 0.002, 0.42, 0, 0.16, 5.0, 0.14, 0.03, gain=1.25),
    "mallet": _Recipe(3, 0.7, 0.04, 0.04, 0.002, 0.27, 0, 0.3, 4.0, 0.4, 0.05, gain=1.3),
    "tine": _Recipe(1, 1.3, 0.35, 0.5, 0.003, 1.1, 0, 0.22, 7.0, 0.1, 0.08, gain=0.9),
    "glass": _Recipe(5, 0.35, 0.4, 0.9, 0.03, 1.2, 0.15, 1.2, 3.0, 0.12, 0.7, gain=0.65),
    "reed": _Recipe(2, 1.25, 0.75, 0.2, 0.025, 0.3, 0.65, 0.12, 2.0, 0.15, 0.1, gain=0.8),
    "warm": _Recipe(1, 0.95, 0.7, 1.8, 0.45, 2.5, 0.8, 1.3, 2.0, 0.12, 2.0, gain=0.75),
    "wood": _Recipe(2, 1.8, 0.03, 0.015, 0.001, 0.075, 0, 0.12, 2.76, 0.5, 0.018, gain=2.0),
    # Most of it lies in its harmonics, from which the ear finds the root on a small loudspeaker.
    "bass": _Recipe(1, 1.55, 0.8, 0.25, 0.006, 0.6, 0.42, 0.09, 2.0, 0.45, 0.9, gain=1.0),
}


class FmSource(SlotSource):
    timbres = tuple(_RECIPES)
    is_dulled = True

    def __init__(self, setup: SourceSetup) -> None:
        super().__init__(setup)
        self._notes = np.zeros((self.count, _LEAST + 1))

    def begin(self, slot: int, note: NoteStart, tone: VoiceTone, expressed: Expressed) -> None:
        recipe, rate, force, high = _RECIPES[tone.timbre], self.setup.rate, note.force, note.hertz / 262
        vary = partial(note.luck.uniform, 1 - _VARIETY, 1 + _VARIETY)

        def fall(seconds: float) -> float:
            return math.exp(-1 / (seconds * rate))

        peak = recipe.gain * force**1.6 * min(1.15, high**-0.22)
        decay = decay_seconds(recipe.decay_seconds, tone) * min(1.5, high**-0.4) * vary()
        # High notes get less modulation, or their sidebands would fold over.
        room = max(0.0, rate * 0.25 / (note.hertz * recipe.ratio) - 0.5) / _glow(expressed)
        depth = min(room, recipe.brightness * (0.3 + 0.9 * force) * vary()) / math.tau
        mellowing = recipe.mellow_seconds * vary()
        strike = peak * force * recipe.strike_level * vary() * (note.hertz * recipe.strike_ratio < rate * 0.4)
        self._notes[slot] = (
            *(note.hertz / rate, recipe.ratio, recipe.strike_ratio, 0.0, 0.0, 0.0),
            *(0.0, 1 / (attack_seconds(recipe.attack_seconds, tone) * rate)),
            *(peak, peak * recipe.sustain, fall(decay)),
            *(depth, depth * recipe.mellow, fall(mellowing)),
            *(strike, fall(recipe.strike_seconds)),
            *(1.0, 1.0, fall(decay_seconds(recipe.release_seconds, tone) / 3.5), peak * _SILENT),
        )

    def damp(self, slot: int) -> None:
        self._notes[slot, _DAMPER_FALL] = self._notes[slot, _RELEASE_FALL]

    def add_to(self, block: Block, expressed: Expressed) -> None:
        _play(self._notes, self.slots, self.samples[0], block, _TABLE, expressed.bend, _glow(expressed))


def _glow(expressed: Expressed) -> float:
    return float((1 + _GLOW * expressed.heat) * 2.5**expressed.brightness)


@inlined
def _sine(table: Block, cycles: float) -> float:
    place = (cycles - math.floor(cycles)) * 4096
    below = min(4095, int(place))
    return table[below] + (place - below) * (table[below + 1] - table[below])  # type: ignore[no-any-return]


@compiled
def _play(
    notes: Table, slots: Table, samples: Block, block: Block, table: Block, bend: float, glow: float
) -> None:
    for slot in range(len(slots)):
        if slots[slot, GAIN] <= 0:
            continue
        note = notes[slot]
        step, phase, modulator, striker = (
            note[_STEP] * bend,
            note[_PHASE],
            note[_MODULATOR_PHASE],
            note[_STRIKE_PHASE],
        )
        modulator_step, strike_step = step * note[_RATIO], step * note[_STRIKE_RATIO]
        risen, level, depth, strike, damper = (
            note[_RISEN],
            note[_LEVEL],
            note[_DEPTH],
            note[_STRIKE],
            note[_DAMPER],
        )
        rise, level_floor, level_fall = note[_RISE], note[_LEVEL_FLOOR], note[_LEVEL_FALL]
        depth_floor, depth_fall = note[_DEPTH_FLOOR], note[_DEPTH_FALL]
        strike_fall, damper_fall, least = note[_STRIKE_FALL], note[_DAMPER_FALL], note[_LEAST]
        for at in range(int(slots[slot, WAIT]), len(samples)):
            sample = level * _sine(table, phase + glow * depth * _sine(table, modulator))
            if strike > least:
                sample += strike * _sine(table, striker)
            samples[at] = sample * risen * damper
            phase, modulator, striker = phase + step, modulator + modulator_step, striker + strike_step
            depth, damper = depth_floor + (depth - depth_floor) * depth_fall, damper * damper_fall
            if risen < 1:
                risen = min(1.0, risen + rise)
            else:
                level, strike = level_floor + (level - level_floor) * level_fall, strike * strike_fall
        note[_PHASE], note[_MODULATOR_PHASE], note[_STRIKE_PHASE] = phase % 1, modulator % 1, striker % 1
        note[_RISEN], note[_LEVEL], note[_DEPTH], note[_DAMPER] = risen, level, depth, damper
        note[_STRIKE] = strike * (strike > least)
        spread(samples, samples, slots[slot], block)
        if (level + strike) * damper < least:
            slots[slot, GAIN] = 0.0
