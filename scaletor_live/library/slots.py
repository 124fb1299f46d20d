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
    was: tuple[str, ...] = ()  # the names that it had before, which still find it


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


def move(file: str, number: int) -> None:
    """Whatever has that number takes the one that is left, so no other preset moves."""
    number = Whole(1, MOST_SLOTS).read(number)
    with _locked():
        slots = _read()
        before, displaced = _number_of(file, slots), slots.get(number)
        slots[number] = slots.pop(before)
        _write(slots | ({before: displaced} if displaced else {}))


def note_former_name(file: str, name: str) -> None:
    """If two presets have had a name, it finds the one that had it last."""
    with _locked():
        slots = {n: slot._replace(was=tuple(w for w in slot.was if w != name)) for n, slot in _read().items()}
        slot = slots[number := _number_of(file, slots)]
        _write(slots | {number: slot._replace(was=(*slot.was, name))})


def former_names() -> dict[str, str]:
    """Each with its file."""
    with suppress(UserError):
        return {name: slot.file for slot in _read().values() for name in slot.was}
    return {}


def _number_of(file: str, slots: Slots) -> int:
    for number, slot in slots.items():
        if slot.file == file:
            return number
    raise UserError(f"{_path()}: {quote(file)} is not in it; check that the data folder can be written")


def _assigned(slots: Slots, names: Mapping[str, str]) -> Slots:
    slots = {number: slot._replace(name=names.get(slot.file, slot.name)) for number, slot in slots.items()}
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
                file, was = Text("a preset's file").read(row.get("file")), row.get("was", [])
                slot = Slot(
                    file, str(row.get("name", "")), tuple(map(str, was if isinstance(was, list) else [was]))
                )
                if number in slots or any(slot.file == other.file for other in slots.values()):
                    raise UserError("its number or its file is given twice; keep one")
                slots[number] = slot
    return slots


def _write(slots: Slots) -> None:
    rows = tomlkit.table()
    for number in sorted(slots):
        (row := tomlkit.inline_table()).update(
            {key: value for key, value in slots[number]._asdict().items() if value != ()}
        )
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
