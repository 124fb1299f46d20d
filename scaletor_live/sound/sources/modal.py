"""Strings and bars that ring in their own modes, each a damped sine, with bursts of noise for the strike.

A mode is a complex number that is turned and shrunk once a sample. The sum of the imaginary parts is the
sound. With the real parts, heat mixes in a copy that is shifted upward, which beats against every partial
and adds nothing below the note.
"""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ...music.events import VoiceTone
from ..compiling import compiled, inlined
from .modes import SOFT_FORCE, Burst
from .slots import GAIN, WAIT, SlotSource, Table, spread
from .source import Block, Expressed, NoteStart, SourceSetup, attack_seconds, decay_seconds
from .struck import INSTRUMENTS

Modes = NDArray[np.float32]

MOST_MODES = 128  # of one note
_LEVEL = 0.7  # which makes these as loud as the FM timbres
_HIGHEST = 0.45 * math.tau  # in radians a sample
_SILENT = 0.0004  # of the note's level, for one mode
_VARIETY = 0.15
_TILT = 0.9  # the power of its ratio by which full brightness multiplies a mode
_GLOW = 0.45  # the brightness that heat adds
_ROUGHNESS = 0.6  # the level of the shifted copy at full heat
_SWELL_SECONDS = 0.02  # while more of the attack than this is to come, a note hardly decays
_LANES = 8  # modes are computed in whole vectors

# Where each row of a note's modes starts. With fixed distances the compiler can tell that none overlap.
_REAL, _IMAGINARY, _COSINE, _SINE, _SIDE, _STEP, _LOSS, _HEIGHT, _LEAST, _END = range(
    0, 10 * MOST_MODES, MOST_MODES
)

# A note's columns. Those from _BEND on say what its modes were last tuned for.
(
    _RISEN,
    _RISE,
    _DAMPER,
    _RELEASE,
    _MOTOR_STEP,
    _LEFT_TREMOLO,
    _RIGHT_TREMOLO,
    _SHIFT_STEP,
    _SHIFT_PHASE,
    _ROUGH,
    _SEED,
    _COUNT,
    _BEND,
    _TILTED,
    _TUNED_DAMPER,
    _TUNED_PACE,
) = range(16)

# A burst's columns.
_NOISE, _NOISE_FALL, _TUNING, _DAMPING, _BAND, _LOW = range(6)


@cache
def _tables() -> dict[str, Modes]:
    return {name: instrument.table() for name, instrument in INSTRUMENTS.items()}


class ModalSource(SlotSource):
    timbres = tuple(INSTRUMENTS)

    def __init__(self, setup: SourceSetup) -> None:
        super().__init__(setup)
        self._tables = _tables()
        self._notes = np.zeros((self.count, _TUNED_PACE + 1))
        self._modes = np.zeros((self.count, _END), np.float32)
        self._bursts = np.zeros((self.count, 2, _LOW + 1))
        self._now = 0  # in samples: one motor turns for all the notes

    def begin(self, slot: int, note: NoteStart, tone: VoiceTone, expressed: Expressed) -> None:
        instrument, rate, high = INSTRUMENTS[tone.timbre], self.setup.rate, note.hertz / 262
        key = min(127, max(0, round(60 + 12 * math.log2(high))))
        level = _LEVEL * instrument.gain.item(key) * note.force**1.6 * min(1.15, high**-0.22)
        release = 1 / (decay_seconds(instrument.release_seconds.item(key), tone) * rate)
        motor, left_tremolo, right_tremolo = instrument.tremolo
        # The beating that sounds roughest gets faster with pitch.
        shift = 1.8 * math.sqrt(note.hertz) * (0.85 + 0.3 * note.luck.random())
        self._notes[slot] = (
            *(0.0, 1 / (attack_seconds(instrument.attack_seconds, tone) * rate), 0.0, release),
            *(math.tau * motor / rate, left_tremolo, right_tremolo),
            *(math.tau * shift / rate, 0.0, _roughness(expressed), note.luck.getrandbits(32)),
            *(0.0, expressed.bend, _tilt(expressed), 0.0, 0.0),
        )
        self._bursts[slot] = (
            _burst(instrument.contact, level * note.force**0.7 * 2**expressed.brightness, high, rate),
            _burst(instrument.thump, level, high, rate),
        )
        _strike(
            self._notes[slot],
            self._modes[slot],
            self._tables[tone.timbre][key],
            math.tau * note.hertz / rate,
            (note.force - SOFT_FORCE) / (1 - SOFT_FORCE),
            level,
            1 / (decay_seconds(1.0, tone) * rate),
        )

    def damp(self, slot: int) -> None:
        self._notes[slot, _DAMPER] = self._notes[slot, _RELEASE]

    def add_to(self, block: Block, expressed: Expressed) -> None:
        _play(
            self._notes,
            self._modes,
            self._bursts,
            self.slots,
            self.samples,
            block,
            (float(expressed.bend), _tilt(expressed), _roughness(expressed)),
            self._now,
            _SWELL_SECONDS * self.setup.rate,
        )
        self._now += self.setup.block


def _tilt(expressed: Expressed) -> float:
    return _TILT * (expressed.brightness + _GLOW * expressed.heat)


def _roughness(expressed: Expressed) -> float:
    return _ROUGHNESS * expressed.heat**2


def _burst(burst: Burst, level: float, high: float, rate: int) -> tuple[float, ...]:
    tuning = math.tan(math.pi * min(0.4, burst.hertz * high**burst.tracking / rate))
    # A narrower band lets less of the noise through.
    noise = level * burst.level * math.sqrt(3 / (tuning * burst.resonance))
    return noise, math.exp(-1 / (burst.seconds * rate)), tuning, 1 / burst.resonance, 0.0, 0.0


@inlined
def _next_seed(seed: int) -> int:
    return (seed * 1664525 + 1013904223) & 0xFFFFFFFF


@inlined
def _signed(seed: int) -> float:
    return seed * 2.0**-31 - 1


@compiled
def _strike(
    note: Table, modes: Modes, table: Modes, step: float, hardness: float, level: float, pace: float
) -> None:
    """Set a note's modes ringing, from its key's rows in `ModalInstrument.table`."""
    modes[:] = 0
    count, seed, power, centre = 0, int(note[_SEED]), 1e-30, 0.0
    for row in range(min(len(table), MOST_MODES)):
        ratio, soft, hard, loss, phase, side = table[row]
        seed, height = _next_seed(seed), math.log(min(ratio, 16.0))
        size = math.exp(soft + hardness * (hard - soft) + _VARIETY * min(1.0, height) * _signed(seed))
        if size < _SILENT or step * ratio * note[_BEND] > _HIGHEST:
            continue
        power, centre = power + size * size, centre + size * size * height
        modes[_REAL + count], modes[_IMAGINARY + count] = size * math.cos(phase), size * math.sin(phase)
        modes[_STEP + count], modes[_LOSS + count] = step * ratio, loss * pace
        modes[_SIDE + count], modes[_HEIGHT + count] = side, height
        count += 1
    for mode in range(count):
        # Brightness tilts the spectrum about its centre, so that it hardly changes the loudness.
        modes[_HEIGHT + mode] -= centre / power
        gain = level * math.exp(note[_TILTED] * modes[_HEIGHT + mode])
        modes[_REAL + mode] *= gain
        modes[_IMAGINARY + mode] *= gain
        modes[_LEAST + mode] = gain * _SILENT
    note[_COUNT], note[_SEED] = count, seed


@inlined
def _tune(note: Table, modes: Modes, bend: float, tilt: float, pace: float, samples: int) -> None:
    """Work out each mode's turn for a sample, if anything has changed. A new tilt is reached smoothly."""
    tilting = tilt - note[_TILTED] if abs(tilt - note[_TILTED]) > 0.002 else 0.0
    is_same = note[_TUNED_DAMPER] == note[_DAMPER] and note[_TUNED_PACE] == pace
    if is_same and not tilting and abs(bend - note[_BEND]) < 1e-6:
        return
    for mode in range(int(note[_COUNT])):
        step, growth = modes[_STEP + mode] * bend, tilting * modes[_HEIGHT + mode]
        damper = note[_DAMPER] * (1 + 0.4 * max(0.0, modes[_HEIGHT + mode]))
        loss = 0.02 if step > _HIGHEST else modes[_LOSS + mode] * pace + damper
        radius = math.exp(growth / samples - loss)
        modes[_COSINE + mode], modes[_SINE + mode] = radius * math.cos(step), radius * math.sin(step)
        if tilting:
            modes[_LEAST + mode] *= math.exp(growth)
    note[_BEND], note[_TUNED_DAMPER] = bend, note[_DAMPER]
    note[_TILTED] += tilting
    note[_TUNED_PACE] = 0.0 if tilting else pace  # so that the next block stops the growth


@inlined
def _ring(note: Table, modes: Modes, left: Block, right: Block, first: int, roughness: float) -> None:
    count = min(MOST_MODES, (int(note[_COUNT]) + _LANES - 1) // _LANES * _LANES)
    rough, roughening = note[_ROUGH], (roughness - note[_ROUGH]) / (len(left) - first)
    shift = complex(math.cos(note[_SHIFT_PHASE]), math.sin(note[_SHIFT_PHASE]))
    turn = complex(math.cos(note[_SHIFT_STEP]), math.sin(note[_SHIFT_STEP]))
    for at in range(first, len(left)):
        reals = middle = side = np.float32(0)
        for mode in range(count):
            real, imaginary = modes[_REAL + mode], modes[_IMAGINARY + mode]
            cosine, sine = modes[_COSINE + mode], modes[_SINE + mode]
            real, imaginary = real * cosine - imaginary * sine, real * sine + imaginary * cosine
            modes[_REAL + mode], modes[_IMAGINARY + mode] = real, imaginary
            reals, middle, side = reals + real, middle + imaginary, side + imaginary * modes[_SIDE + mode]
        both = middle * (1 - 0.25 * rough) + rough * (middle * shift.real + reals * shift.imag)
        left[at], right[at] = both - side, both + side
        shift, rough = shift * turn, rough + roughening
    note[_ROUGH] = roughness
    note[_SHIFT_PHASE] = (note[_SHIFT_PHASE] + note[_SHIFT_STEP] * (len(left) - first)) % math.tau


@inlined
def _add_noise(note: Table, burst: Table, left: Block, right: Block, first: int) -> None:
    """Through a resonant low-pass, since felt and skin make no hiss."""
    noise, fall, tuning, damping, band, low = burst
    seed, scale = int(note[_SEED]), 1 / (1 + tuning * (tuning + damping))
    for at in range(first, len(left)):
        seed = _next_seed(seed)
        passed = scale * (band + tuning * (noise * _signed(seed) - low))
        band, low, noise = 2 * passed - band, low + 2 * tuning * passed, noise * fall
        left[at] += low
        right[at] += low
    burst[_NOISE] = noise if noise + abs(band) + abs(low) > 4e-5 else 0.0
    note[_SEED], burst[_BAND], burst[_LOW] = seed, band, low


@inlined
def _shape(note: Table, left: Block, right: Block, first: int, now: int) -> None:
    """The attack and the tremolo."""
    if note[_RISEN] >= 1 and not note[_MOTOR_STEP]:
        return
    count, risen, rise = len(left), note[_RISEN], note[_RISE]
    swing = math.sin(note[_MOTOR_STEP] * now)
    swinging = (math.sin(note[_MOTOR_STEP] * (now + count)) - swing) / count
    left_depth, right_depth = note[_LEFT_TREMOLO], note[_RIGHT_TREMOLO]
    for at in range(first, count):
        share = min(1.0, risen + rise * (at - first + 1))
        level = share * (2 - share)
        left[at] *= level * (1 + left_depth * (swing + swinging * at))
        right[at] *= level * (1 + right_depth * (swing + swinging * at))
    note[_RISEN] = min(1.0, risen + rise * (count - first))


@inlined
def _drop_dead_modes(note: Table, modes: Modes) -> None:
    count = int(note[_COUNT])
    for mode in range(count - 1, -1, -1):
        if modes[_REAL + mode] ** 2 + modes[_IMAGINARY + mode] ** 2 <= modes[_LEAST + mode] ** 2:
            count -= 1
            for row in range(0, _END, MOST_MODES):
                modes[row + mode] = modes[row + count]
                modes[row + count] = 0
    note[_COUNT] = count


@compiled
def _play(
    notes: Table,
    every_mode: Modes,
    bursts: Table,
    slots: Table,
    samples: Block,
    block: Block,
    expression: tuple[float, float, float],
    now: int,
    swell_samples: float,
) -> None:
    (bend, tilt, roughness), left, right = expression, samples[0], samples[1]
    for slot in range(len(slots)):
        if slots[slot, GAIN] <= 0:
            continue
        note, modes, first = notes[slot], every_mode[slot], int(slots[slot, WAIT])
        pace = 0.1 if note[_RISEN] + note[_RISE] * swell_samples < 1 else 1.0
        _tune(note, modes, bend, tilt, pace, len(left) - first)
        _ring(note, modes, left, right, first, roughness)
        for kind in range(bursts.shape[1]):
            if bursts[slot, kind, _NOISE]:
                _add_noise(note, bursts[slot, kind], left, right, first)
        _shape(note, left, right, first, now)
        spread(left, right, slots[slot], block)
        _drop_dead_modes(note, modes)
        if not note[_COUNT] and not bursts[slot, 0, _NOISE] and not bursts[slot, 1, _NOISE]:
            slots[slot, GAIN] = 0.0
