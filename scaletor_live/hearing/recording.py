"""Listens to a sound file a block at a time, however long it is."""

import os
from collections.abc import Iterator
from pathlib import Path

import soundfile

from ..errors import UserError, at, reason
from .ear import Ear, Frame

_BLOCK = 1 << 15
_CUT_SHORT = "it is cut short or damaged; copy or export it again"
_OGG_PAGE, _LAST_OGG_PAGE = 1 << 16, 4
_UNKNOWN_SIZES = 0, 0x7FFFFFFF, 0xFFFFFFFF  # as programs write them when they stream


def frames_in(path: Path) -> Iterator[Frame]:
    with at(path), _opened(path) as file:
        ear, count = Ear(file.samplerate), 0
        try:
            while len(block := file.read(_BLOCK, "float32", always_2d=True)):
                count += len(block)
                yield from ear.hear(block)
        except soundfile.LibsndfileError:
            raise UserError(_CUT_SHORT) from None
        if count < 0.98 * file.frames - file.samplerate / 10:  # an MP3 file may only guess its length
            raise UserError(_CUT_SHORT)
        yield from ear.hear(block, is_last=True)


def _opened(path: Path) -> soundfile.SoundFile:
    try:
        if path.exists() and not path.is_file():
            raise UserError("it is not a plain file; name a recording")
        if _is_cut_short(path):
            raise UserError(_CUT_SHORT)
        return soundfile.SoundFile(path)
    except OSError as error:
        raise UserError(f"it cannot be read ({reason(error)}); check the name and the permissions") from None
    except (soundfile.LibsndfileError, TypeError):
        raise UserError(
            "it is not audio that we can read, or it is cut short; use WAV, FLAC, Ogg or MP3"
        ) from None


def _is_cut_short(path: Path) -> bool:
    """libsndfile reads what there is of a WAV or an Ogg file, and says nothing."""
    with path.open("rb") as file:
        head, size = file.read(8), file.seek(0, os.SEEK_END)
        if head.startswith(b"RIFF"):
            promised = int.from_bytes(head[4:], "little")
            return promised not in _UNKNOWN_SIZES and promised > size + 8
        if not head.startswith(b"OggS"):
            return False
        file.seek(max(0, size - _OGG_PAGE))
        _, _, page = file.read().rpartition(b"OggS\0")
        return (
            len(page) < 22
            or not page[0] & _LAST_OGG_PAGE
            or len(page) < 22 + page[21] + sum(page[22 : 22 + page[21]])
        )
