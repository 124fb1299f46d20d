"""A 24-bit stereo WAV file that is whole after every write."""

import struct
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Frames = NDArray[np.float32]
"""Audio, as rows of left and right."""

STEREO = 2
"""The channels of the mix, and of each voice in it."""

RATE = 48_000
"""Of a render."""

_HEADER = struct.Struct("<4sI8sIHHIIHH4sI")
_PCM, _FRAME_BYTES = 1, 6

MOST_FRAMES = ((1 << 32) - 64) // _FRAME_BYTES
"""The format counts its bytes in 32 bits."""


class WavFile:
    """Python's `wave` overlooks a short write, and on a full disk fails again as it is freed."""

    def __init__(self, path: Path, rate: int) -> None:
        self.rate = rate
        self.frames = 0
        self._file = path.open("wb", buffering=0)
        try:
            self._write_header()
        except OSError:
            self._file.close()
            raise

    def write(self, frames: Frames) -> None:
        """If the disk fills, the file still holds all that was written before."""
        samples = np.round(np.clip(frames, -1, 1) * ((1 << 23) - 1)).astype("<i4", order="C")
        data = samples.reshape(-1, 1).view(np.uint8)[:, :3].tobytes()
        self._put(_HEADER.size + self.frames * _FRAME_BYTES, data)
        self.frames += len(frames)
        self._write_header()

    def close(self) -> None:
        self._file.close()

    def _write_header(self) -> None:
        size = self.frames * _FRAME_BYTES
        layout = _PCM, 2, self.rate, self.rate * _FRAME_BYTES, _FRAME_BYTES, 24
        self._put(0, _HEADER.pack(b"RIFF", _HEADER.size - 8 + size, b"WAVEfmt ", 16, *layout, b"data", size))

    def _put(self, place: int, data: bytes) -> None:
        self._file.seek(place)
        while data:
            data = data[self._file.write(data) :]
