"""Decodes whatever the ffmpeg program can. Its usual builds are under the GPL, so it is never required."""

import shutil
import struct
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from ...installation import is_application
from .decoding import BLOCK_FRAMES, IncompleteError, SoundBlock, UnknownFormatError

HOW_TO_ADD = "install ffmpeg" if is_application() else 'install ffmpeg, or run "pip install imageio-ffmpeg"'

# A playlist in the place of a recording must not send it to the network.
_INPUT = "-nostdin", "-loglevel", "error", "-protocol_whitelist", "file", "-i"
_OUTPUT = "-vn", "-map_metadata", "-1", "-codec:a", "pcm_f32be", "-f", "au", "-"
_AU_HEADER = struct.Struct(">4xI8xII")  # its own size, the rate and the channels


def program() -> str | None:
    """The machine's own, or else that of the `ffmpeg` extra."""
    if found := shutil.which("ffmpeg"):
        return found
    with suppress(ImportError, RuntimeError):
        from imageio_ffmpeg import get_ffmpeg_exe

        return str(get_ffmpeg_exe())
    return None


def decode(path: Path, ffmpeg: str) -> Iterator[SoundBlock]:
    """With a column for each channel."""
    command, count = [ffmpeg, *_INPUT, f"file:{path}", *_OUTPUT], 0
    with tempfile.TemporaryFile() as errors:
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors) as process:
            assert process.stdout
            if len(header := process.stdout.read(_AU_HEADER.size)) == _AU_HEADER.size:
                size, rate, channels = _AU_HEADER.unpack(header)
                process.stdout.read(size - len(header))
                while (
                    frames := len(data := process.stdout.read(4 * channels * BLOCK_FRAMES)) // 4 // channels
                ):
                    count += frames
                    samples = np.frombuffer(data, ">f4", frames * channels).astype(np.float32)
                    yield SoundBlock(samples.reshape(frames, channels), rate)
        if not count:
            raise UnknownFormatError
        if process.returncode or errors.tell():
            raise IncompleteError
