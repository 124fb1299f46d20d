"""The reverb: early reflections, diffusers, and sixteen delay lines that feed one another.

The lines' lengths waver a little, so that long notes do not ring on a few of the room's frequencies.
"""

import math

import numpy as np
from numpy.typing import NDArray

from .compiling import compiled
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
_SILENCE = 1e-9


class Room:
    """It hears its input a block late, which a room does anyway."""

    def __init__(self, signal: Node, rate: int, block: int, inlet: Inlet) -> None:
        self._tap, self._inlet, self._rate = BlockTap(signal, block), inlet, rate
        order = np.arange(_LINES) * 7 % _LINES  # so that neighbours in the mixing differ in length
        self._lengths = np.round(np.geomspace(_SHORTEST, _LONGEST, _LINES)[order] * rate) + 2 * order + 1.0
        size = 1 << int(_LONGEST * rate + 128).bit_length()
        self._lines = np.zeros((_LINES + 10, size), np.float32)  # then 8 diffusers, and the input's two sides
        self._taps = (
            np.array([[*d, *r, _BEFORE_THE_TAIL] for d, r in zip(_DIFFUSERS, _REFLECTIONS, strict=True)])
            * rate
        ).astype(np.intp)
        self._state = np.zeros(
            (4, _LINES), np.float32
        )  # the lows and highs that are kept, the filter, the output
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
        is_fed = np.abs(left).max() > _SILENCE or np.abs(right).max() > _SILENCE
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
    mask, count = lines.shape[1] - 1, len(left)
    lows, highs, filtered, heard = state[0], state[1], state[2], state[3]
    delays = lengths + waver * np.sin(waver_steps * now)
    drifts = (lengths + waver * np.sin(waver_steps * (now + count)) - delays) / count
    fed, early = np.zeros(2, np.float32), np.zeros(2, np.float32)
    for at in range(count):
        here = now + at
        for side in range(2):
            line = lines[_LINES + 8 + side]
            line[here & mask] = right[at] if side else left[at]
            early[side] = 0.0
            for tap in range(5):  # every other reflection comes from the far wall
                wall = lines[_LINES + 8 + (side + tap) % 2]
                early[side] += wall[here - taps[side, 4 + tap] & mask] * (1 - 0.15 * tap) * (1 - (tap & 2))
            sample = line[here - taps[side, 9] & mask]
            for stage in range(4):
                diffuser = lines[_LINES + 4 * side + stage]
                earlier = diffuser[here - taps[side, stage] & mask]
                diffuser[here & mask] = inner = sample + np.float32(0.62) * earlier + np.float32(1e-20)
                sample = earlier - np.float32(0.62) * inner
            fed[side] = sample
        late_left = late_right = 0.0
        for line_number in range(_LINES):
            delay = delays[line_number] + drifts[line_number] * at
            whole = int(delay)
            near, far = lines[line_number, here - whole & mask], lines[line_number, here - whole - 1 & mask]
            sample = near + (delay - whole) * (far - near)
            late_left += sample * (1 - (line_number & 2))
            late_right += sample * (1 - (line_number >> 1 & 2))
            filtered[line_number] += damping * (sample - filtered[line_number])
            heard[line_number] = (
                highs[line_number] * sample + (lows[line_number] - highs[line_number]) * filtered[line_number]
            )
        for stride in (1, 2, 4, 8):  # a Hadamard matrix, which loses nothing
            for pair in range(_LINES // 2):
                one = pair // stride * 2 * stride + pair % stride
                heard[one], heard[one + stride] = (
                    heard[one] + heard[one + stride],
                    heard[one] - heard[one + stride],
                )
        for line_number in range(_LINES):
            lines[line_number, here & mask] = 0.25 * heard[line_number] + 0.5 * fed[line_number & 1]
        out_left[at] = _EARLY * early[0] + _LATE * late_left
        out_right[at] = _EARLY * early[1] + _LATE * late_right


def compile_room() -> None:
    row, table, lengths = np.zeros(0, np.float32), np.zeros((4, _LINES), np.float32), np.zeros(_LINES)
    _reverberate(row, row, row, row, table, lengths, np.zeros((2, 10), np.intp), table, lengths, 0.0, 0.0, 0)
