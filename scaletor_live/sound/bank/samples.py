"""One sample of a bank: plain in an SF2, and compressed in an SF3."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np
import soundfile
from numpy.typing import NDArray

from ...library.soundfont import SoundFont, damaged

Samples = NDArray[np.int16]

_IS_COMPRESSED, _IS_IN_ROM = 0x10, 0x8000
_RATES = range(400, 400_001)
_MOST_COMPRESSED_BYTES = 64 * 10**6
_FRAMES_AT_ONCE = 1 << 16
_CROSSFADE = 128


class StoredSample:
    def __init__(self, file: BinaryIO, font: SoundFont, row: int) -> None:
        _, start, end, loop_start, loop_end, self.rate, key, self.cents, _, kind = font.samples[row].tolist()
        self._file, self._is_compressed = file, bool(kind & _IS_COMPRESSED)
        width, origin = (1, 0) if self._is_compressed else (2, start)
        self._bytes = font.sample_bytes[start * width : end * width]
        if kind & _IS_IN_ROM or self.rate not in _RATES or not 0 <= (end - start) * width <= len(self._bytes):
            raise damaged("a sample is missing")
        self.key = key if key < 128 else 60
        self.loop = loop_start - origin, loop_end - origin
        self.frames: int = end - start
        if self._is_compressed and self.frames:
            with self._decoder() as decoder:
                self.frames = decoder.frames

    def read(self, loops: Iterable[tuple[int, int]]) -> Samples:
        """`loops` are those that will be played."""
        if not self.frames:
            return np.zeros(0, np.int16)
        if not self._is_compressed:
            return np.frombuffer(self._stored(), "<i2")
        samples = np.empty(self.frames, np.int16)
        with self._decoder() as decoder:
            for first in range(0, self.frames, _FRAMES_AT_ONCE):
                part = samples[first : first + _FRAMES_AT_ONCE]
                # Asked for integers, libsndfile wraps the peaks that compression has pushed past full scale.
                decoded = decoder.read(len(part), "float32")
                if len(decoded) < len(part):
                    raise damaged("a sample is cut short")
                part[:] = np.rint(np.clip(np.nan_to_num(decoded), -1, 1) * 32767)
        for start, end in loops:
            _crossfade(samples, start, end)
        return samples

    def _stored(self) -> bytes:
        self._file.seek(self._bytes.start)
        if len(data := self._file.read(len(self._bytes))) < len(self._bytes):
            raise damaged("it is cut short")
        return data

    @contextmanager
    def _decoder(self) -> Iterator[Any]:
        data = self._stored() if len(self._bytes) <= _MOST_COMPRESSED_BYTES else b""
        if not data.startswith((b"OggS", b"fLaC")):
            raise damaged("a sample cannot be decoded")
        try:
            with soundfile.SoundFile(io.BytesIO(data)) as decoder:
                if decoder.channels != 1 or not 0 <= decoder.frames < 1 << 32:
                    raise damaged("a sample cannot be decoded")
                yield decoder
        except soundfile.SoundFileError:
            raise damaged("a sample cannot be decoded") from None


def _crossfade(samples: Samples, start: int, end: int) -> None:
    """Compression leaves a step at the seam. So the loop's end turns into what leads up to its start."""
    length = min(_CROSSFADE, start, (end - start) // 4)
    if length > 0 and end <= len(samples):
        share = np.arange(1, length + 1) / length
        ending, leading = samples[end - length : end], samples[start - length : start]
        ending[:] = np.rint((1 - share) * ending + share * leading)
