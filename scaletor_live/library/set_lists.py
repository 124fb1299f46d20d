"""A set list: presets in order, all read and checked before the show."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ..controls.kinds import Kind, Text, Whole
from ..errors import UserError, at, printable, quote, suggest
from ..music.declarations import BEATS, MOST_BARS, MOST_ENTRIES
from ..music.scene import Preset
from . import folders, presets
from .text import check_keys, read_toml

VERSION = 1
_SUFFIXES = ".toml.txt", ".toml"
_FIELDS: dict[str, Kind] = {
    "preset": Text("a preset's name or file"),
    "bars": Whole(1, MOST_BARS),
    "morph_beats": BEATS,
    "note": Text("a line of text"),
}


_Made = TypeVar("_Made")


class Row(NamedTuple):
    """An entry as it is written."""

    preset: str
    bars: int | None = None
    morph_beats: float | None = None
    note: str = ""


@dataclass(frozen=True)
class Entry:
    preset: Preset
    bars: int | None = None
    morph_beats: float | None = None
    note: str = ""

    @property
    def identity(self) -> tuple[object, ...]:
        return self.preset.file or self.preset.name, self.bars, self.morph_beats, self.note


@dataclass
class SetList:
    name: str
    path: Path
    entries: list[Entry]

    def take_up(self, saved: Preset) -> bool:
        """Let the entries of that name play a preset that has been saved again. Says whether any do."""
        self.entries = [replace(e, preset=saved) if e.preset.name == saved.name else e for e in self.entries]
        return any(entry.preset is saved for entry in self.entries)

    def place_of(self, before: "SetList", number: int | None) -> int | None:
        """Where an entry of this list as it was `before` now stands, if it is still there."""
        if number is None or number >= len(before.entries):
            return None
        wanted, (old, new) = (
            before.entries[number].identity,
            ([e.identity for e in s.entries] for s in (before, self)),
        )
        same = [place for place, identity in enumerate(new) if identity == wanted]
        if len(same) == old.count(wanted):
            return same[old[:number].count(wanted)]
        if len(old) == len(new) and new[number][0] == wanted[0]:  # its bars, morph or note were changed
            return number
        return min(same, key=lambda place: abs(place - number), default=None)


def set_list_files() -> dict[str, Path]:
    places = folders.factory() / "set-lists", folders.home() / "set-lists"
    return {
        folders.stem(path).casefold(): path for place in places for path in folders.files_in(place, _SUFFIXES)
    }


def load_set_list(name: str, folder: Path | None = Path()) -> SetList:
    """A path counts from `folder`; without one, only names are allowed."""
    path = (folder and folders.existing(name, folder)) or set_list_files().get(
        name.casefold().removesuffix(".toml")
    )
    if path is None:
        remedy = suggest(name, set_list_files(), "name a file, or one that `scaletor-live presets` lists")
        raise UserError(f"there is no set list {quote(name)}; {remedy}")

    def entry(table: object) -> Entry:
        row = _row(table)
        return Entry(
            presets.load(row.preset, path.parent, from_file=True), row.bars, row.morph_beats, row.note
        )

    with at(path):
        title, tables = _read(path)
        return SetList(title, path.absolute(), _entries(tables, entry))


def read_rows(path: Path) -> tuple[str, list[Row]]:
    """The name and the entries, with no preset looked for."""
    with at(path):
        title, tables = _read(path)
        return title, rows_from(tables)


def rows_from(tables: object) -> list[Row]:
    return _entries(tables, _row)


def _read(path: Path) -> tuple[str, object]:
    table = read_toml(path, VERSION)
    check_keys(table, ("name", "entry"))
    with at("name"):
        return printable(Text("some text").read(table.get("name", folders.stem(path)))), table.get("entry")


def _entries(tables: object, read: Callable[[object], _Made]) -> list[_Made]:
    if not isinstance(tables, list) or not 1 <= len(tables) <= MOST_ENTRIES:
        raise UserError(f"it needs 1 to {MOST_ENTRIES} [[entry]] tables, each with a preset")
    entries, faults = [], []
    for number, table in enumerate(tables, 1):
        try:
            entries.append(read(table))
        except UserError as error:
            faults.append(f"entry {number}: {error}")
    if faults:
        raise UserError("\n  ".join(faults[:10]))
    return entries


def _row(table: object) -> Row:
    table = table if isinstance(table, dict) else {}
    check_keys(table, _FIELDS)
    if "preset" not in table:
        raise UserError('it names no preset; add a line such as preset = "first-light"')
    fields: dict[str, Any] = {}
    for key, given in table.items():
        with at(key):
            if (key, given) != ("note", ""):
                fields[key] = _FIELDS[key].read(given)
    fields["note"] = printable(fields.get("note", ""))
    return Row(**fields)
