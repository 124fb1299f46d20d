"""A take's audio, in step with its notes whatever happens to the sound device."""

from pathlib import Path
from typing import Self

import numpy as np
import soxr

from ....errors import UserError
from ....library.wav import MOST_FRAMES, STEREO, Frames, WavFile
from ...messages import TapeBlock

_GAP_SECONDS = 0.02  # blocks that lie closer than this follow on


class Tape:
    """It keeps the rate of its first block. Where the sound was away, silence keeps the time."""

    def __init__(self, path: Path, began: float) -> None:
        self._path, self._began = path, began
        self._file: WavFile | None = None
        self._converter: soxr.ResampleStream | None = None
        self._rate, self._until = 0, 0.0  # of the unbroken stretch in hand; seconds into the take

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._file:
            self._file.close()

    def write(self, block: TapeBlock) -> None:
        file = self._file = self._file or WavFile(self._path, block.rate)
        frames, start = np.frombuffer(block.frames, np.float32).reshape(-1, STEREO), block.time - self._began
        if block.rate != self._rate or abs(start - self._until) > _GAP_SECONDS:
            self.fill_to(block.time)
            self._until = file.frames / file.rate
            frames = frames[max(0, round((self._until - start) * block.rate)) :]
            if not len(frames):
                return
            self._rate = block.rate
            self._converter = (
                soxr.ResampleStream(block.rate, file.rate, STEREO) if block.rate != file.rate else None
            )
        self._until += len(frames) / block.rate
        self._append(file, self._converter.resample_chunk(frames) if self._converter else frames)

    def fill_to(self, stage_time: float) -> None:
        """End the stretch in hand, and add silence as far as that moment."""
        if not (file := self._file):
            return
        if self._converter:
            self._append(file, self._converter.resample_chunk(_silence(0), last=True))
        self._rate, self._converter = 0, None
        while (missing := round((stage_time - self._began) * file.rate) - file.frames) > 0:
            self._append(file, _silence(min(missing, file.rate)))

    def _append(self, file: WavFile, frames: Frames) -> None:
        if file.frames + len(frames) > MOST_FRAMES:
            raise UserError("A WAV file holds no more than about four hours; start another take")
        file.write(frames)


def _silence(length: int) -> Frames:
    return np.zeros((length, STEREO), np.float32)
