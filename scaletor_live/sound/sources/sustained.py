"""Sounds that last while they are held: players on one note, each reading a cycle, through a low-pass filter.

The leader is exactly in tune, in the middle. Followers come in pairs, one sharp and one flat, to either side.
"""

import math
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...music.events import VoiceTone
from ..compiling import compiled, inlined
from .slots import GAIN, WAIT, SlotSource, Table, spread
from .source import Block, Expressed, NoteStart, SourceSetup, attack_seconds, decay_seconds
from .waves import Spectrum, Values, cycles, low_pass, noises, zone_of

Records = NDArray[Any]

_STRIDE = 64  # samples over which envelopes are straight lines
_SILENT = 0.0015  # of the peak
_CENT = math.log(2) / 1200
_RASP = 0.2  # beside the tone, at full heat
_FRACTION_BITS = 21  # of a 32-bit phase; the others count the 2048 samples of a cycle


class Patch(NamedTuple):
    """Each time is in seconds. A fall's is the time to a third of the way."""

    gain: float
    attack: float  # in which it speaks
    release: float
    cutoff: float  # hertz above the note, at middle C and a middling force
    tracking: float  # octaves of cutoff to an octave of pitch
    force_octaves: float  # of cutoff, from the softest note to the loudest
    resonance: float = 0.65
    swell: float = 0.0  # the share of the level that comes after the attack
    swell_time: float = 0.1
    sustain: float = 1.0
    decay: float = 0.5
    bloom: float = 0.0  # octaves by which the cutoff is lower in silence than at the full level
    sweep: float = 0.0  # octaves by which it is higher at first
    sweep_time: float = 0.1
    followers_level: float = 0.0  # all together, beside the leader
    detune: float = 0.0  # cents, of the outermost
    width: float = 0.0
    drift: float = 0.0  # cents
    vibrato: float = 0.0  # cents
    vibrato_hertz: float = 5.4
    vibrato_delay: float = 0.3
    tremolo: float = 0.0  # by which the level and the cutoff follow the vibrato
    grain: float = 0.0  # noise around each harmonic
    hiss: float = 0.0
    chiff: float = 0.0  # how many times more of both there is at first
    chiff_time: float = 0.04


def _floats(*names: str) -> list[tuple[str, type]]:
    return [(name, np.float64) for name in names]


_PATCH = np.dtype(_floats(*Patch._fields))
_NOTE = np.dtype(
    _floats("hertz", "zone", "peak", "cutoff", "sweep", "attack", "swell_time", "decay", "sweep_time")
    + _floats("release", "hiss", "noise_at", "age", "since_release", "level", "pole", "rasp_phase", "is_up")
)
_PHASE, _VIBRATO_PHASE, _DRIFT_PHASE, _HABIT = range(4)  # a player's columns, each from 0 to 1


class SustainedSource(SlotSource):
    patch: ClassVar[Patch]
    spectrum: ClassVar[Spectrum]
    players: ClassVar[int] = 1

    def __init__(self, setup: SourceSetup) -> None:
        super().__init__(setup)
        self._patch = np.array([tuple(self.patch)], _PATCH)
        self._cycles = cycles(type(self).spectrum, self.players, setup.rate)
        self._rasps, self._noises = cycles(_rasp, 1, setup.rate), noises(setup.rate, _STRIDE)
        self._seats = _seats(self.patch, self.players)
        self._notes = np.zeros(self.count, _NOTE)
        self._players: Table = np.zeros((self.count, self.players, _HABIT + 1))
        self._filters: Table = np.zeros((self.count, 4))

    def begin(self, slot: int, note: NoteStart, tone: VoiceTone, expressed: Expressed) -> None:
        patch, force, high, luck = self.patch, note.force, note.hertz / 262, note.luck.random
        peak = patch.gain * force**1.6 * min(1.15, high**-0.22) * (note.hertz < 0.42 * self.setup.rate)
        cutoff = patch.cutoff * high**patch.tracking * 2 ** (patch.force_octaves * (force - 0.7))
        slowness = (1.5 - 0.7 * force) * min(1.5, high**-0.2)  # soft notes and low ones take longer to speak
        self._notes[slot] = (
            *(note.hertz, zone_of(note.hertz), peak, cutoff * (0.93 + 0.14 * luck())),
            patch.sweep * (0.4 + 0.8 * force),
            attack_seconds(patch.attack * slowness, tone),
            attack_seconds(patch.swell_time * slowness, tone),
            decay_seconds(patch.decay, tone),
            decay_seconds(patch.sweep_time, tone),
            decay_seconds(patch.release, tone),
            patch.hiss * min(1.0, high),
            luck() * (self._noises.shape[1] - _STRIDE),
            *(0.0,) * 6,
        )
        # The leader starts its cycle at the start, so that every attack has the same punch.
        self._players[slot].flat = [0.0, *[luck() for _ in range(self.players * (_HABIT + 1) - 1)]]
        self._filters[slot] = 0.0

    def damp(self, slot: int) -> None:
        self._notes["is_up"][slot] = 1.0

    def add_to(self, block: Block, expressed: Expressed) -> None:
        _play(
            *(self._patch, self._seats, self._cycles, self._rasps, self._noises),
            *(self._notes, self._players, self._filters, self.slots),
            *(self.samples, block),
            *(float(self.setup.rate), float(expressed.bend), float(expressed.heat)),
            float(expressed.brightness),
        )


def _rasp(hertz: Values, numbers: Values, player: int) -> Values:
    """What heat adds: jagged upper harmonics. Noise shakes them, and its skirts stay above the note."""
    jagged = np.random.default_rng(0).normal(size=len(numbers))
    return (numbers >= 3) * jagged * numbers**-0.7 * low_pass(hertz * numbers, 1500 + 4 * hertz, 2)


def _seats(patch: Patch, players: int) -> Table:
    """For each player: cents from the note, and gains to the left and the right."""
    pairs, seats = players // 2, [(0.0, 1.0, 1.0)]
    for pair in range(pairs):
        for sign in (1, -1):
            angle = math.pi / 4 * (1 + patch.width * sign * (-1) ** pair * (1 - 0.15 * pair))
            level = patch.followers_level / math.sqrt(pairs)
            cents = sign * patch.detune * (pair + 1) / pairs
            seats.append((cents, level * math.cos(angle), level * math.sin(angle)))
    return np.array(seats)


@inlined
def _read(cycle: Block, phase: int) -> Any:
    below = np.uint32(phase) >> np.uint32(_FRACTION_BITS)
    fraction = np.float32(phase & ((1 << _FRACTION_BITS) - 1)) * np.float32(0.5**_FRACTION_BITS)
    return cycle[below] + fraction * (cycle[below + np.uint32(1)] - cycle[below])


@inlined
def _add_cycles(cycle: Block, start: float, step: float, gains: Any, left: Block, right: Block) -> float:
    """Return the phase at which it ends."""
    phase, stride = int(start * 2.0**32), int(step * 2.0**32)
    to_left, to_right = np.float32(gains[0]), np.float32(gains[1])
    for at in range(len(left)):
        sample = _read(cycle, phase + at * stride)
        left[at] += to_left * sample
        right[at] += to_right * sample
    return (start + step * len(left)) % 1


@inlined
def _add_rasp(
    cycle: Block, start: float, step: float, level: float, shaking: Block, left: Block, right: Block
) -> None:
    phase, stride = int(start * 2.0**32), int(step * 2.0**32)
    for at in range(len(left)):
        sample = np.float32(level * (0.8 + 0.6 * shaking[at])) * _read(cycle, phase + at * stride)
        left[at] += sample
        right[at] += sample


@inlined
def _finish(
    side: Block, slow: Block, fast: Block, grain: float, hiss: float, before: float, after: float
) -> None:
    """Add the noises, and take the level from `before` to `after`."""
    slope = (after - before) / len(side)
    for at in range(len(side)):
        side[at] = (before + slope * np.int32(at + 1)) * (side[at] * (1 + grain * slow[at]) + hiss * fast[at])


@inlined
def _filter(left: Block, right: Block, state: Table, before: float, after: float, damping: float) -> None:
    """A state-variable low-pass with trapezoidal integrators, which stays stable however it is swept."""
    left_band, left_low, right_band, right_low = state[0], state[1], state[2], state[3]
    slope = (after - before) / len(left)
    for at in range(len(left)):
        pole = before + slope * at
        scale = 1 / (1 + pole * (pole + damping))
        band = scale * (left_band + pole * (left[at] - left_low))
        left[at] = left_low + pole * band
        left_band, left_low = 2 * band - left_band, left_low + 2 * pole * band
        band = scale * (right_band + pole * (right[at] - right_low))
        right[at] = right_low + pole * band
        right_band, right_low = 2 * band - right_band, right_low + 2 * pole * band
    state[0], state[1], state[2], state[3] = left_band, left_low, right_band, right_low


@inlined
def _wobble(patch: Any, player: Table, age: float) -> tuple[float, float]:
    """A player's vibrato, which comes in late, and drift. Each is within about 1 of 0."""
    habit = player[_HABIT]
    drift = math.sin(math.tau * (player[_DRIFT_PHASE] + age * (0.2 + 0.6 * player[_VIBRATO_PHASE])))
    grown = min(1.0, max(0.0, age / patch["vibrato_delay"] - 0.6) / 1.4)
    turns = player[_VIBRATO_PHASE] + age * patch["vibrato_hertz"] * (0.88 + 0.24 * habit) + 0.12 * drift
    return grown * (1 + 0.2 * drift) * math.sin(math.tau * turns), drift


@inlined
def _envelope(patch: Any, note: Any) -> float:
    """It goes on rising after the key has come up, so that the shortest note speaks."""
    age = note["age"]
    spoken = 1 - (1 - min(1.0, age / note["attack"])) ** 2
    swollen = 1 - patch["swell"] * math.exp(-age / note["swell_time"])
    fallen = (1 - patch["sustain"]) * (1 - math.exp(-max(0.0, age - note["attack"]) / note["decay"]))
    return float(spoken * swollen * (1 - fallen) * math.exp(-note["since_release"] / note["release"]))


@compiled
def _play(
    patches: Records,
    seats: Table,
    waves: Block,
    rasps: Block,
    noise: Block,
    notes: Records,
    players: Table,
    filters: Table,
    slots: Table,
    samples: Block,
    block: Block,
    rate: float,
    bend: float,
    heat: float,
    brightness: float,
) -> None:
    patch, length, loop = patches[0], block.shape[1], noise.shape[1] - _STRIDE
    rasp, hissing = _RASP * heat * 2**brightness, 2**brightness
    apart = loop // 2 * (patch["width"] > 0)
    for slot in range(len(slots)):
        if slots[slot, GAIN] <= 0:
            continue
        note = notes[slot]
        zone, hertz = int(note["zone"]), note["hertz"] * bend
        samples[:] = 0.0
        for first in range(int(slots[slot, WAIT]), length, _STRIDE):
            left, right = samples[0, first : first + _STRIDE], samples[1, first : first + _STRIDE]
            count = len(left)
            note["age"] += count / rate
            note["since_release"] += note["is_up"] * count / rate
            age, tremolo, step = note["age"], 0.0, 0.0
            for number in range(len(seats) - 1, -1, -1):  # ending on the leader, whom the rest follows
                player = players[slot, number]
                vibrato, drift = _wobble(patch, player, age)
                cents = seats[number, 0] * (1 + heat) + patch["vibrato"] * vibrato
                cents += patch["drift"] * drift * (1.0 if number else 0.2)
                step, tremolo = hertz / rate * (1 + _CENT * cents), patch["tremolo"] * vibrato
                gains = seats[number, 1], seats[number, 2]
                player[_PHASE] = _add_cycles(waves[zone, number], player[_PHASE], step, gains, left, right)

            envelope = _envelope(patch, note)
            octaves = note["sweep"] * math.exp(-age / note["sweep_time"]) + patch["bloom"] * (envelope - 1)
            cutoff = 1.2 * hertz + note["cutoff"] * 2 ** (octaves + 2 * tremolo + 1.8 * brightness + heat)
            pole = math.tan(math.pi * min(0.45, cutoff / rate))
            _filter(left, right, filters[slot], note["pole"] or pole, pole, 1 / patch["resonance"])
            note["pole"] = pole

            here = int(note["noise_at"])
            there, note["noise_at"] = (here + apart) % loop, (here + count) % loop
            if rasp > 1e-3:
                shaking = noise[0, (here + loop // 3) % loop :]
                _add_rasp(rasps[zone, 0], note["rasp_phase"], step, rasp, shaking, left, right)
                note["rasp_phase"] = (note["rasp_phase"] + step * count) % 1

            chiff = 1 + patch["chiff"] * math.exp(-age / patch["chiff_time"])
            grain, hiss = patch["grain"] * chiff, note["hiss"] * chiff * hissing * (1 + 2 * tremolo)
            before, note["level"] = note["level"], note["peak"] * envelope * (1 + tremolo)
            _finish(left, noise[0, here:], noise[1, here:], grain, hiss, before, note["level"])
            _finish(right, noise[0, there:], noise[1, there:], grain, hiss, before, note["level"])
        spread(samples[0], samples[1], slots[slot], block)
        if math.exp(-note["since_release"] / note["release"]) < _SILENT:
            slots[slot, GAIN] = 0.0
