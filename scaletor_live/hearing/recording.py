"""Listens to a sound file a block at a time, however long it is."""

from collections.abc import Callable, Iterator
from pathlib import Path

from ..errors import UserError, at, printable, reason
from .ear import Ear, Frame
from .files import ffmpeg, libsndfile
from .files.decoding import IncompleteError, SoundBlock, UnknownFormatError
from .files.mono import at_one_rate, mixed_down

_RATES = range(1000, 1_000_000)


def frames_in(path: Path, warn: Callable[[str], None] | None = None) -> Iterator[Frame]:
    ear = None
    for samples, rate in blocks_in(path, warn):
        ear = ear or Ear(rate)
        yield from ear.hear(samples)
    if ear:
        yield from ear.hear(samples[:0], is_last=True)


def blocks_in(path: Path, warn: Callable[[str], None] | None = None) -> Iterator[SoundBlock]:
    """In mono, and all at one rate. A file that is cut short is refused if there is no way to `warn`."""
    return at_one_rate(mixed_down(_checked(path, warn)))


def _checked(path: Path, warn: Callable[[str], None] | None) -> Iterator[SoundBlock]:
    seconds = 0.0
    with at(path):
        try:
            for block in _decoded(path):
                if block.rate not in _RATES:
                    raise UserError(f"it claims {block.rate} samples a second; export it again")
                seconds += len(block.samples) / block.rate
                yield block
        except OSError as error:
            raise UserError(
                f"it cannot be read ({reason(error)}); check the name and the permissions"
            ) from None
        except IncompleteError:
            fault = f"it is cut short or damaged, and {seconds:.1f} s could be read; copy or export it again"
            if not warn:
                raise UserError(fault) from None
            warn(f"{printable(str(path))}: {fault}")


def _decoded(path: Path) -> Iterator[SoundBlock]:
    if path.exists() and not path.is_file():
        raise UserError("it is not a plain file; name a recording")
    if not path.stat().st_size:
        raise UserError("it is empty; copy or export it again")
    try:
        yield from libsndfile.decode(path)
    except UnknownFormatError:
        if not (program := ffmpeg.program()):
            raise UserError(
                f"it is not audio that we can read without ffmpeg; {ffmpeg.HOW_TO_ADD}, or export it as WAV"
            ) from None
        try:
            yield from ffmpeg.decode(path, program)
        except UnknownFormatError:
            raise UserError("it is not audio, or too little of it is left; copy or export it again") from None
