"""The tables of a SoundFont, SF2 or SF3, and where its samples lie. What they mean is up to `sound/bank/`."""

import os
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from ..controls.sound_kinds import Program
from ..errors import UserError, at, printable, reason

MOST_BYTES = 2 * 10**9
_MOST_ROWS = 1 << 17  # tables point into each other with 16 bits, and the last zone's rows come after that
_MOST_CHUNKS = 64

Rows = NDArray[Any]
_NAME, _WORD, _LONG = ("name", "S20"), "<u2", "<u4"
_ZONE = [("generator", _WORD), ("modulator", _WORD)]
_GENERATOR = [("kind", _WORD), ("amount", "<i2")]
_MODULATOR = [("source", _WORD), ("target", _WORD), ("amount", "<i2"), ("scale", _WORD), ("shape", _WORD)]
_COLUMNS = {
    b"phdr": [_NAME, ("program", _WORD), ("bank", _WORD), ("zone", _WORD), ("unused", "V12")],
    b"pbag": _ZONE,
    b"pgen": _GENERATOR,
    b"pmod": _MODULATOR,
    b"inst": [_NAME, ("zone", _WORD)],
    b"ibag": _ZONE,
    b"igen": _GENERATOR,
    b"imod": _MODULATOR,
    b"shdr": [
        _NAME,
        *((name, _LONG) for name in ("start", "end", "loop_start", "loop_end", "rate")),
        *(("key", "u1"), ("cents", "i1"), ("link", _WORD), ("kind", _WORD)),
    ],
}


@dataclass(frozen=True)
class Level:
    """The programs, or the instruments that they are made of. A row points to its first in the next table."""

    headers: Rows
    zones: Rows
    generators: Rows
    modulators: Rows


@dataclass(frozen=True)
class SoundFont:
    programs: Level
    instruments: Level
    samples: Rows
    sample_bytes: range  # in the file

    def rows_of_programs(self) -> dict[Program, int]:
        """Of two with one number, the first counts."""
        rows: dict[Program, int] = {}
        for row, (bank, number) in enumerate(self.programs.headers[["bank", "program"]][:-1].tolist()):
            if bank < 1 << 14 and number < 128:
                rows.setdefault(Program(bank, number + 1), row)
        return dict(sorted(rows.items()))

    def name_in(self, row: int) -> str:
        name = self.programs.headers["name"][row].partition(b"\0")[0]
        return printable(name.decode("latin-1")).strip()


def damaged(cause: str) -> UserError:
    return UserError(f"the bank is damaged ({cause}); get another copy")


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    """Any mistake that is found inside names the file."""
    with at(path):
        try:
            if not path.is_file():  # opening a pipe would wait for ever
                raise UserError("there is no such file; name an SF2 or SF3 file")
            with path.open("rb") as file:
                yield file
        except OSError as error:
            raise UserError(f"it cannot be read ({reason(error)}); choose another bank") from None


def read_soundfont(file: BinaryIO) -> SoundFont:
    size = file.seek(0, os.SEEK_END)
    if size > MOST_BYTES:
        raise UserError(f"a bank may have at most {MOST_BYTES // 10**9} GB; choose a smaller one")
    file.seek(0)
    head = file.read(12)
    if (head[:4], head[8:]) != (b"RIFF", b"sfbk"):
        raise UserError("it is not a SoundFont; name an SF2 or SF3 file")
    lists = _chunks(file, range(12, min(size, 8 + int.from_bytes(head[4:8], "little"))))
    places = _chunks(file, _part(lists, b"pdta"))
    tables = [_table(file, name, _part(places, name)) for name in _COLUMNS]
    programs, instruments = Level(*tables[:4]), Level(*tables[4:8])
    for level in (programs, instruments):
        _check_pointers(level.headers["zone"], len(level.zones) - 1)
        _check_pointers(level.zones["generator"], len(level.generators))
        _check_pointers(level.zones["modulator"], len(level.modulators))
    if len(programs.headers) < 2:
        raise damaged("it has no programs")
    return SoundFont(programs, instruments, tables[8], _part(_chunks(file, _part(lists, b"sdta")), b"smpl"))


def _chunks(file: BinaryIO, within: range) -> dict[bytes, range]:
    """A list goes by the name that it begins with."""
    chunks: dict[bytes, range] = {}
    place = within.start
    for _ in range(_MOST_CHUNKS):
        file.seek(place)
        head = file.read(13)
        if head.startswith(b"\0"):  # a chunk of odd length is padded in an SF2, but not in most SF3s
            place, head = place + 1, head[1:]
        if place + 8 > within.stop or len(head) < 8:
            break
        name, size = struct.unpack_from("<4sI", head)
        body = range(place + 8, place + 8 + size)
        if body.stop > within.stop:
            raise damaged("it is cut short")
        chunks |= {head[8:12]: body[4:]} if name == b"LIST" else {name: body}
        place = body.stop
    return chunks


def _part(chunks: dict[bytes, range], name: bytes) -> range:
    if name not in chunks:
        raise damaged(f"its part {name.decode()} is missing")
    return chunks[name]


def _table(file: BinaryIO, name: bytes, place: range) -> Rows:
    columns = np.dtype(_COLUMNS[name])
    file.seek(place.start)
    data = file.read(min(len(place), _MOST_ROWS * columns.itemsize))
    if len(data) != len(place) or len(data) % columns.itemsize:
        raise damaged(f"its part {name.decode()} has the wrong length")
    return np.frombuffer(data, columns)


def _check_pointers(pointers: Rows, most: int) -> None:
    if not len(pointers) or pointers[-1] > most or (pointers[1:] < pointers[:-1]).any():
        raise damaged("its zones are out of order")
