"""Decodes WAV, AIFF, CAF, FLAC, Ogg and MP3."""

import io
import mmap
import os
import re
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import soundfile

from .decoding import BLOCK_FRAMES, IncompleteError, SoundBlock, UnknownFormatError
from .streams import Bytes, FileStream, mp3_layout, ogg_layout, plain_layout

_STDERR = 2
_UNKNOWN_FRAMES = 1 << 62
_WRONG_SIZE = re.compile(
    r"^ *(?:RIF[FX]|riff|Riff size|FORM|data|Data Size) *: (\d+) \(should be (\d+)\)", re.M
)
_STREAMED_SIZES = 0x7F000000, 1 << 31, 1 << 32, 1 << 63  # near these, the writer did not know the size
_NEAR = 1 << 16


def decode(path: Path) -> Iterator[SoundBlock]:
    """With a column for each channel."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        mp3 = mp3_layout(data)
        layout = mp3 or ogg_layout(data) or plain_layout(data)
        is_whole, count = layout.is_whole, 0
        for stream in layout.streams:
            try:
                with _without_stderr():
                    sound = _ForwardSoundFile(_StreamFile(data, stream))
            except soundfile.LibsndfileError:
                is_whole = False
                continue
            with sound:
                if sound.subtype.startswith("MPEG") and not mp3:
                    raise UnknownFormatError  # its length would be a guess
                read, has_failed = yield from _blocks(sound)
                count += read
                is_whole &= not (has_failed or _lacks_something(sound, read))
    if not count:
        raise UnknownFormatError
    if not is_whole:
        raise IncompleteError


def _blocks(sound: soundfile.SoundFile) -> Generator[SoundBlock, None, tuple[int, bool]]:
    """Returns how many frames were read, and whether an error ended them."""
    count = 0
    while True:
        try:
            with _without_stderr():
                samples = sound.read(BLOCK_FRAMES, "float32", always_2d=True)
        except soundfile.LibsndfileError:
            return count, True
        if not len(samples):
            return count, False
        count += len(samples)
        yield SoundBlock(samples, sound.samplerate)


def _lacks_something(sound: soundfile.SoundFile, read: int) -> bool:
    """Only its log tells that a header promises more than the file holds. Some count themselves in."""
    for promised, real in (map(int, sizes) for sizes in _WRONG_SIZE.findall(sound.extra_info)):
        is_streamed = any(abs(promised - size) < _NEAR for size in _STREAMED_SIZES)
        if not is_streamed and promised > real + 8:
            return True
    return bool(read + sound.samplerate / 10 < sound.frames < _UNKNOWN_FRAMES)


class _ForwardSoundFile(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """Or soundfile seeks after each read, which upsets MP3 and fails in a FLAC of unknown length."""
        return False


class _StreamFile(io.RawIOBase):
    def __init__(self, data: Bytes, stream: FileStream) -> None:
        self._data, self._stream, self._at = data, stream, 0
        self._size = len(stream.header) + stream.stop - stream.start

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._at = max(0, min(offset + (0, self._at, self._size)[whence], _UNKNOWN_FRAMES))
        return self._at

    def readinto(self, buffer: Any) -> int:
        start, stop, header = self._stream
        found = header[self._at : self._at + len(buffer)]
        start += max(0, self._at - len(header))
        found += self._data[start : min(stop, start + len(buffer) - len(found))]
        buffer[: len(found)] = found
        self._at += len(found)
        return len(found)


@contextmanager
def _without_stderr() -> Iterator[None]:
    """The MP3 decoder inside libsndfile prints its complaints, and cannot be told not to."""
    kept = os.dup(_STDERR)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), _STDERR)
        yield
    finally:
        os.dup2(kept, _STDERR)
        os.close(kept)
