"""A 24-bit stereo WAV file that is whole after every write."""

import wave
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Frames = NDArray[np.float32]
"""Audio, as rows of left and right."""

RATE = 48_000
"""Of a render."""

MOST_FRAMES = ((1 << 32) - 64) // 6
"""The format counts its bytes in 32 bits."""


class WavFile:
    def __init__(self, path: Path, rate: int) -> None:
        self.rate = rate
        self.frames = 0
        self._file = path.open("wb", buffering=0)
        self._wave = wave.Wave_write(self._file)
        self._wave.setparams((2, 3, rate, 0, "NONE", ""))
        self._wave.writeframes(b"")

    def write(self, frames: Frames) -> None:
        samples = np.round(np.clip(frames, -1, 1) * ((1 << 23) - 1)).astype("<i4", order="C")
        self._wave.writeframes(samples.reshape(-1, 1).view(np.uint8)[:, :3].tobytes())
        self.frames += len(frames)

    def close(self) -> None:
        with self._file:
            self._wave.close()
