"""The number of each preset, which pads and program changes recall it by. A number never moves by itself.

A slot also remembers enough of its preset's file to know it again, and to list it without parsing it.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from filelock import FileLock

from ...controls.declared.ranges import MOST_SLOTS
from ...controls.kinds import Text, Whole
from ...errors import UserError, at, printable, quote
from .. import folders
from ..text import check_keys, parse_toml, read_text

VERSION = 2
_LOCK_SECONDS = 2
_MOST_BYTES = 64 << 20


class Slot(NamedTuple):
    """It is kept for a file that has gone, which may come back."""

    identity: str
    file: str  # such as yours/dawn.toml
    name: str
    first_file: str = ""  # what stood for it in work that was stored before there were identities
    about: str = ""
    digest: str = ""  # of the file's bytes
    stated: str = ""  # the identity that the file states, which in a copy is the original's
    was: tuple[str, ...] = ()  # the names that it had before, which still find it
    is_damaged: bool = False
    is_gone: bool = False


Slots = dict[int, Slot]

_parsed: dict[str, Slots] = {}  # the text that was last read or written


def move(identity: str, number: int) -> None:
    """Whatever has that number takes the one that is left, so no other preset moves."""
    number = Whole(1, MOST_SLOTS).read(number)
    with locked():
        slots = read()
        before = next((n for n, slot in slots.items() if slot.identity == identity), None)
        if before is None:
            raise UserError(f"{path()}: that preset is not in it; check that the data folder can be written")
        displaced = slots.get(number)
        slots[number] = slots.pop(before)
        write(slots | ({before: displaced} if displaced else {}))


def read() -> Slots:
    if not path().exists():
        return {}
    with at(path()):
        text = read_text(path(), _MOST_BYTES)
        if (slots := _parsed.get(text)) is None:
            _remember(text, slots := _slots_from(parse_toml(text, VERSION)))
    return dict(slots)


def write(slots: Slots) -> None:
    rows = "".join(f"{number} = {_row(slots[number])}\n" for number in sorted(slots))
    folders.write_whole(path(), text := f"version = {VERSION}\n\n[slot]\n{rows}")
    _remember(text, dict(slots))


@contextmanager
def locked() -> Iterator[None]:
    """A command can list the presets while a performance saves one."""
    lock = FileLock(folders.home() / "slots.lock", timeout=_LOCK_SECONDS)
    with suppress(OSError):
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def path() -> Path:
    return folders.home() / "slots.toml"


def _remember(text: str, slots: Slots) -> None:
    _parsed.clear()
    _parsed[text] = slots


def _slots_from(table: dict[str, Any]) -> Slots:
    check_keys(table, ["slot"])
    slots: Slots = {}
    identities = set()
    rows = table.get("slot", {})
    for key, row in rows.items() if isinstance(rows, dict) else [("slot", None)]:
        with at(f"slot {quote(key)}"):
            number, slot = Whole(1, MOST_SLOTS).read(key), _slot_from(row)
            if number in slots or slot.identity in identities:
                raise UserError("its number or its preset is given twice; keep one")
            slots[number] = slot
            identities.add(slot.identity)
    return slots


def _slot_from(row: object) -> Slot:
    if not isinstance(row, dict):
        raise UserError('write it as 1 = { file = "…", name = "…" } under [slot]')
    file, was = printable(Text("a preset's file").read(row.get("file"))), row.get("was", [])
    if "identity" not in row:  # version 1, in which the file stood for the preset
        row = row | {"identity": file, "first_file": file}
    texts = ("identity", "name", "first_file", "about", "digest", "stated")
    identity, name, first_file, about, digest, stated = (printable(str(row.get(key, ""))) for key in texts)
    former = tuple(printable(str(each)) for each in (was if isinstance(was, list) else [was]))
    is_damaged, is_gone = (row.get(key) is True for key in ("is_damaged", "is_gone"))
    return Slot(identity, file, name, first_file, about, digest, stated, former, is_damaged, is_gone)


@lru_cache(maxsize=1 << 14)
def _row(slot: Slot) -> str:
    """For printable text JSON's values are TOML's, and tomlkit takes seconds over thousands of rows."""
    given = ((key, value) for key, value in slot._asdict().items() if value)
    return "{" + ", ".join(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in given) + "}"
