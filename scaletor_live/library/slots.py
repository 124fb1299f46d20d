"""The number of each preset, which pads and program changes recall it by. A number never moves by itself."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

import tomlkit
from filelock import FileLock

from ..controls.kinds import Text, Whole
from ..errors import UserError, at, quote
from ..music.declarations import MOST_SLOTS
from . import folders
from .text import check_keys, read_toml

VERSION = 1
_LOCK_SECONDS = 2


class Slot(NamedTuple):
    """It is kept for a file that has gone, which may come back."""

    file: str
    name: str


Slots = dict[int, Slot]


def numbered(names: Mapping[str, str]) -> tuple[dict[str, int], str]:
    """The number of each file, given with its preset's name, and what is wrong if they cannot be read.

    New files take the free numbers in the order given.
    """
    with _locked():
        try:
            slots, problem = _read(), ""
        except UserError as error:
            slots, problem = (
                {},
                f"{error}. Until it is mended or removed, presets are numbered as they are listed.",
            )
        assigned = _assigned(slots, names)
        if assigned != slots and not problem:
            with suppress(UserError):  # a data folder that cannot be written is reported at the launch
                _write(assigned)
    return {slot.file: number for number, slot in assigned.items() if slot.file in names}, problem


def _assigned(slots: Slots, names: Mapping[str, str]) -> Slots:
    slots = {number: Slot(file, names.get(file, name)) for number, (file, name) in slots.items()}
    placed = {slot.file for slot in slots.values()}
    free = (number for number in count(1) if number not in slots)
    for file, name in names.items():
        if file not in placed:
            # A file that the player has renamed keeps its preset's number.
            left = (number for number, slot in slots.items() if slot.file not in names and slot.name == name)
            slots[next(left, None) or next(free)] = Slot(file, name)
    return slots


def _read() -> Slots:
    if not _path().exists():
        return {}
    slots: Slots = {}
    with at(_path()):
        table = read_toml(_path(), VERSION)
        check_keys(table, ["slot"])
        rows = table.get("slot", {})
        for key, row in rows.items() if isinstance(rows, dict) else [("slot", None)]:
            with at(f"slot {quote(key)}"):
                if not isinstance(row, dict):
                    raise UserError('write it as 1 = { file = "…", name = "…" } under [slot]')
                number = Whole(1, MOST_SLOTS).read(key)
                slot = Slot(Text("a preset's file").read(row.get("file")), str(row.get("name", "")))
                if number in slots or any(slot.file == other.file for other in slots.values()):
                    raise UserError("its number or its file is given twice; keep one")
                slots[number] = slot
    return slots


def _write(slots: Slots) -> None:
    rows = tomlkit.table()
    for number in sorted(slots):
        (row := tomlkit.inline_table()).update(slots[number]._asdict())
        rows[str(number)] = row
    folders.write_whole(_path(), tomlkit.dumps({"version": VERSION, "slot": rows}))


@contextmanager
def _locked() -> Iterator[None]:
    """A command can list the presets while a performance saves one."""
    lock = FileLock(folders.home() / "slots.lock", timeout=_LOCK_SECONDS)
    with suppress(OSError):
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _path() -> Path:
    return folders.home() / "slots.toml"
