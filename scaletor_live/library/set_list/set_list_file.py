"""A set list as TOML."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import tomlkit

from ...controls.declared.ranges import BEATS, MOST_BARS, MOST_ENTRIES
from ...controls.kinds import Kind, Switch, Text, Whole
from ...errors import UserError, at, printable, quote
from .. import folders
from ..preset import identities
from ..text import check_keys, read_toml

VERSION = 2  # which added an entry's identity and its end
_FIELDS: dict[str, Kind] = {
    "preset": Text("a preset's name or file"),
    "identity": Text("a preset's identity"),
    "bars": Whole(1, MOST_BARS),
    "morph_beats": BEATS,
    "note": Text("a line of text"),
    "end": Switch(),
}

_Given = TypeVar("_Given")
_Made = TypeVar("_Made")


class Row(NamedTuple):
    """An entry as it is written."""

    preset: str  # an identity, or else a name or a path
    bars: int | None = None
    morph_beats: float | None = None
    note: str = ""
    name: str = ""  # beside an identity, the last known name of its preset
    end: bool = False  # after its bars it ends, and the next entry waits for Play

    @property
    def label(self) -> str:
        return printable(self.name or self.preset)

    @property
    def table(self) -> dict[str, Any]:
        which = {"preset": self.name, "identity": self.preset} if self.name else {"preset": self.preset}
        rest = {
            "bars": self.bars,
            "morph_beats": self.morph_beats,
            "note": self.note,
            "end": self.end or None,
        }
        return which | {key: value for key, value in rest.items() if value not in (None, "")}


def read_rows(path: Path) -> tuple[str, list[Row]]:
    """The name and the entries, with no preset looked for."""
    with at(path):
        title, tables = read_tables(path)
        return title, rows_from(tables)


def read_tables(path: Path) -> tuple[str, list[object]]:
    table = read_toml(path, VERSION)
    check_keys(table, ("name", "entry"))
    with at("name"):
        title = printable(Text("some text").read(table.get("name", folders.stem(path))))
    return title, _counted(table.get("entry"))


def text_of(title: str, rows: Iterable[Row]) -> str:
    return tomlkit.dumps({"version": VERSION, "name": title, "entry": [row.table for row in rows]})


def rows_from(tables: object) -> list[Row]:
    return each_entry(_counted(tables), row_from)


def each_entry(entries: Iterable[_Given], read: Callable[[_Given], _Made]) -> list[_Made]:
    """The mistakes of all entries are told at once."""
    made, faults = [], []
    for number, entry in enumerate(entries, 1):
        try:
            made.append(read(entry))
        except UserError as error:
            faults.append(f"entry {number}: {error}")
    if faults:
        raise UserError("\n  ".join(faults[:10]))
    return made


def row_from(table: object) -> Row:
    table = table if isinstance(table, dict) else {}
    check_keys(table, _FIELDS)
    if "preset" not in table:
        raise UserError('it names no preset; add a line such as preset = "first-light"')
    fields: dict[str, Any] = {}
    for key, given in table.items():
        with at(key):
            if (key, given) != ("note", ""):
                fields[key] = _FIELDS[key].read(given)
    if identity := fields.pop("identity", None):
        if not identities.is_identity(identity.lower()):
            raise UserError(f"identity: {quote(identity)} is not a preset's; remove the line")
        fields |= {"preset": identity.lower(), "name": printable(fields["preset"])}
    fields["note"] = printable(fields.get("note", ""))
    return Row(**fields)


def _counted(tables: object) -> list[object]:
    if not isinstance(tables, list) or not 1 <= len(tables) <= MOST_ENTRIES:
        raise UserError(f"it needs 1 to {MOST_ENTRIES} [[entry]] tables, each with a preset")
    return tables
