"""The reverb: early reflections, diffusers, and sixteen delay lines that feed one another.

The lines' lengths waver a little, so that long notes do not ring on a few of the room's frequencies.
"""

import math

import numpy as np
from numpy.typing import NDArray

from .compiling import compiled, inlined
from .nodes import BlockTap, Inlet
from .pyo_api import Node
from .sources.source import Block

_LINES = 16
_SHORTEST, _LONGEST = 0.023, 0.113  # seconds
_DIFFUSERS = (0.0047, 0.0036, 0.0127, 0.0093), (0.0051, 0.0033, 0.0119, 0.0087)
_REFLECTIONS = (0.009, 0.0171, 0.0263, 0.0379, 0.0523), (0.0113, 0.0199, 0.0241, 0.0413, 0.0491)
_BEFORE_THE_TAIL = 0.016
_WAVER_SECONDS = 0.00011
_DAMPING_HERTZ, _HIGHS = 4200, 0.4  # above that, it rings for this share of its time
_EARLY, _LATE = 0.21, 0.43
_SILENT_ENERGY = 1e-17  # of a block
_STRETCH = 128  # the most samples that are worked on at a time
_OVERLAP = _STRETCH + 2  # a line ends in a copy of its start, so that any stretch of it lies in one piece


class Room:
    """It hears its input a block late, which a room does anyway."""

    def __init__(self, signal: Node, rate: int, block: int, inlet: Inlet) -> None:
        self._tap, self._inlet, self._rate = BlockTap(signal, block), inlet, rate
        order = np.arange(_LINES) * 7 % _LINES  # so that neighbours in the mixing differ in length
        self._lengths = np.round(np.geomspace(_SHORTEST, _LONGEST, _LINES)[order] * rate) + 2 * order + 1.0
        size = 1 << int(_LONGEST * rate + 128).bit_length()
        # After the lines come 8 diffusers, and the input's two sides.
        self._lines = np.zeros((_LINES + 10, size + _OVERLAP), np.float32)
        self._taps = (
            np.array([[*d, *r, _BEFORE_THE_TAIL] for d, r in zip(_DIFFUSERS, _REFLECTIONS, strict=True)])
            * rate
        ).astype(np.intp)
        self._state = np.zeros((3, _LINES), np.float32)  # the lows and highs that are kept, and the filter
        self._waver_steps = np.linspace(0.21, 0.87, _LINES) * math.tau / rate
        self._now, self._seconds, self._quiet = 0, 0.0, math.inf

    def set_seconds(self, seconds: float) -> None:
        self._seconds = seconds
        for row, share in enumerate((1.0, _HIGHS)):
            self._state[row] = 10 ** (-3 * self._lengths / (seconds * share * self._rate))

    def reset(self) -> None:
        self._lines.fill(0)
        self._state[2:], self._now, self._quiet = 0, 0, math.inf
        for row in self._inlet.rows:
            row.fill(0)

    def fill(self) -> None:
        """It rests once it has died away."""
        left, right = self._tap.rows
        is_fed = left.dot(left) > _SILENT_ENERGY or right.dot(right) > _SILENT_ENERGY
        self._quiet = 0.0 if is_fed else self._quiet + len(left) / self._rate
        if self._quiet <= 2 * self._seconds:
            damping = 1 - math.exp(-math.tau * _DAMPING_HERTZ / self._rate)
            waver = _WAVER_SECONDS * self._rate
            _reverberate(
                left,
                right,
                *self._inlet.rows,
                self._lines,
                self._lengths,
                self._taps,
                self._state,
                self._waver_steps,
                waver,
                damping,
                self._now,
            )
            self._now += len(left)
        elif self._now:
            self.reset()


@compiled
def _reverberate(
    left: Block,
    right: Block,
    out_left: Block,
    out_right: Block,
    lines: Block,
    lengths: NDArray[np.float64],
    taps: NDArray[np.intp],
    state: Block,
    waver_steps: NDArray[np.float64],
    waver: float,
    damping: float,
    now: int,
) -> None:
    # No delay is shorter than a stretch, so each loop below reads only what is there already.
    count, stretch = len(left), _STRETCH
    for side in range(2):
        for stage in range(4):
            stretch = min(stretch, taps[side, stage])
    heard, fed = np.empty((_LINES + 1, stretch), np.float32), np.empty((2, stretch), np.float32)
    for start in range(0, count, stretch):
        end = min(count, start + stretch)
        length, here, outs = end - start, now + start, (out_left[start:end], out_right[start:end])
        _write(lines[_LINES + 8], here, left[start:end])
        _write(lines[_LINES + 9], here, right[start:end])
        for side in range(2):
            _reflect(lines, taps[side], side, here, outs[side])
            _diffuse(lines, taps[side], side, here, fed[side][:length], heard[_LINES][:length])
        for line in range(_LINES):
            step, row = waver_steps[line], heard[line][:length]
            first = waver * math.sin(step * now)
            drift = (waver * math.sin(step * (now + count)) - first) / count
            _read(lines[line], here, lengths[line] + first + drift * start, drift, row)
            _mix(outs[0], 1.0, row, _LATE * (1 - (line & 2)))
            _mix(outs[1], 1.0, row, _LATE * (1 - (line >> 1 & 2)))
        _damp(heard, length, state, np.float32(damping))
        _mix_lines(heard, length)
        for line in range(_LINES):
            row = heard[line][:length]
            _mix(row, 0.25, fed[line & 1], 0.5)
            _write(lines[line], here, row)


@inlined
def _since(line: Block, time: int) -> Block:
    return line[time & len(line) - _OVERLAP - 1 :]


@inlined
def _write(line: Block, now: int, samples: Block) -> None:
    size, place = len(line) - _OVERLAP, _since(line, now)
    for at in range(len(samples)):
        place[at] = samples[at]
    start = len(line) - len(place)
    for at in range(size, start + len(samples)):
        line[at - size] = line[at]
    for at in range(start, min(_OVERLAP, start + len(samples))):
        line[at + size] = line[at]


@inlined
def _mix(out: Block, kept: float, samples: Block, gain: float) -> None:
    for at in range(len(out)):
        out[at] = np.float32(kept) * out[at] + np.float32(gain) * samples[at]


@inlined
def _reflect(lines: Block, taps: NDArray[np.intp], side: int, now: int, out: Block) -> None:
    for tap in range(5):  # every other reflection comes from the far wall
        wall, gain = lines[_LINES + 8 + (side + tap) % 2], _EARLY * (1 - 0.15 * tap) * (1 - (tap & 2))
        _mix(out, 1.0 if tap else 0.0, _since(wall, now - taps[4 + tap]), gain)


@inlined
def _diffuse(lines: Block, taps: NDArray[np.intp], side: int, now: int, out: Block, inner: Block) -> None:
    fed = _since(lines[_LINES + 8 + side], now - taps[9])
    for stage in range(4):
        line = lines[_LINES + 4 * side + stage]
        earlier = _since(line, now - taps[stage])
        for at in range(len(out)):
            inner[at] = fed[at] + np.float32(0.62) * earlier[at] + np.float32(1e-20)
        for at in range(len(out)):
            out[at] = earlier[at] - np.float32(0.62) * inner[at]
        _write(line, now, inner)
        fed = out


@inlined
def _read(line: Block, now: int, delay: float, drift: float, out: Block) -> None:
    """The delay drifts by less than a sample in a stretch, so it lies among three."""
    whole, one = int(min(delay, delay + drift * len(out))), np.float32(1)
    past, part, step = _since(line, now - whole - 2), np.float32(delay - whole), np.float32(drift)
    for at in range(len(out)):
        far, middle, near, share = past[at], past[at + 1], past[at + 2], part + step * np.float32(at)
        out[at] = near + min(share, one) * (middle - near) + (max(share, one) - one) * (far - middle)


@inlined
def _damp(heard: Block, length: int, state: Block, damping: np.float32) -> None:
    """The lines take turns, since each sample of one has to wait for the last."""
    for at in range(length):
        for line in range(_LINES):
            sample, lows, highs = heard[line, at], state[0, line], state[1, line]
            state[2, line] = filtered = state[2, line] + damping * (sample - state[2, line])
            heard[line, at] = highs * sample + (lows - highs) * filtered


@inlined
def _mix_lines(heard: Block, length: int) -> None:
    """By a Hadamard matrix, which loses nothing."""
    for stride in (1, 2, 4, 8):
        for line in range(_LINES):
            if not line & stride:
                one, other = heard[line], heard[line + stride]
                for at in range(length):
                    one[at], other[at] = one[at] + other[at], one[at] - other[at]


def compile_room() -> None:
    row, table, lengths = np.zeros(0, np.float32), np.zeros((3, _LINES), np.float32), np.zeros(_LINES)
    _reverberate(row, row, row, row, table, lengths, np.ones((2, 10), np.intp), table, lengths, 0.0, 0.0, 0)
