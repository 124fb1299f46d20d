"""Decodes a program in a process of its own, which needs no GIL of ours and may crash on a damaged file.

It sends the tables and the number of frames, and then each sample after its length. Text is a complaint.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BufferedReader
from pathlib import Path
from typing import Any, cast

from ...controls.sound_kinds import Program
from ...errors import UserError, printable, reason
from .program import ProgramTables, stored_program

_NICENESS = 10
_PATIENCE_SECONDS = 120


class Decoding:
    def __init__(self, pipe: BufferedReader, place: str) -> None:
        self._pipe, self._place = pipe, place
        self.tables: ProgramTables
        self.size: int  # of the samples, in bytes
        self.tables, self.size = self._message()

    def read_into(self, memory: memoryview) -> Iterator[None]:
        """It pauses before each sample, so that it can be given up."""
        filled = 0
        while filled < self.size:
            yield
            length = self._message()
            if self._pipe.readinto(memory[filled : filled + length]) < length:
                raise self._broken_off()
            filled += length

    def _message(self) -> Any:
        try:
            message = pickle.load(self._pipe)
        except (EOFError, pickle.UnpicklingError):
            raise self._broken_off() from None
        if isinstance(message, str):
            raise UserError(message)
        return message

    def _broken_off(self) -> UserError:
        return UserError(f"{self._place}: it could not be decoded; get another copy of the bank")


@contextmanager
def decoding(path: Path, program: Program) -> Iterator[Decoding]:
    command = [sys.executable, "-m", __name__, str(path), *map(str, program)]
    flags = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0) | getattr(subprocess, "CREATE_NO_WINDOW", 0)
    place = f"{printable(str(path))}: program {program}"
    try:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, creationflags=flags
        )
    except OSError as error:
        raise UserError(f"{place}: it could not be loaded ({reason(error)}); close other programs") from None
    timer = threading.Timer(_PATIENCE_SECONDS, process.kill)
    timer.daemon = True
    with process:
        try:
            timer.start()
            yield Decoding(cast(BufferedReader, process.stdout), place)
        finally:
            timer.cancel()
            process.kill()


def _send(path: Path, program: Program) -> None:
    if sys.platform != "win32":
        os.nice(_NICENESS)
    pipe = sys.stdout.buffer
    try:
        with stored_program(path, program) as stored:
            pickle.dump((stored.tables, 2 * stored.frames), pipe)
            pipe.flush()
            for sample in stored.samples():
                pickle.dump(sample.nbytes, pipe)
                pipe.write(sample.data)
    except UserError as error:
        pickle.dump(str(error), pipe)


if __name__ == "__main__":
    with suppress(OSError):  # the sound process has ended, as it does for a change of device
        _send(Path(sys.argv[1]), Program(*map(int, sys.argv[2:])))
        sys.stdout.flush()
    os._exit(0)  # or Python would try the pipe once more, and complain
