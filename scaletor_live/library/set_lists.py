"""A set list: presets in order, all read and checked before the show."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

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


@dataclass(frozen=True)
class Entry:
    preset: Preset
    bars: int | None = None
    morph_beats: float | None = None
    note: str = ""


@dataclass
class SetList:
    name: str
    path: Path
    entries: list[Entry]

    def take_up(self, saved: Preset) -> bool:
        """Let the entries of that name play a preset that has been saved again. Says whether any do."""
        self.entries = [replace(e, preset=saved) if e.preset.name == saved.name else e for e in self.entries]
        return any(entry.preset is saved for entry in self.entries)


def set_list_files() -> dict[str, Path]:
    places = folders.factory() / "set-lists", folders.home() / "set-lists"
    return {
        folders.stem(path).casefold(): path for place in places for path in folders.files_in(place, _SUFFIXES)
    }


def load_set_list(name: str) -> SetList:
    path = folders.existing(name, Path()) or set_list_files().get(name.casefold().removesuffix(".toml"))
    if path is None:
        remedy = suggest(name, set_list_files(), "name a file, or one that `scaletor-live presets` lists")
        raise UserError(f"there is no set list {quote(name)}; {remedy}")
    with at(path):
        table = read_toml(path, VERSION)
        check_keys(table, ("name", "entry"))
        with at("name"):
            title = printable(Text("some text").read(table.get("name", folders.stem(path))))
        return SetList(title, path.absolute(), _entries(table.get("entry"), path.parent))


def _entries(tables: object, folder: Path) -> list[Entry]:
    if not isinstance(tables, list) or not 1 <= len(tables) <= MOST_ENTRIES:
        raise UserError(f"it needs 1 to {MOST_ENTRIES} [[entry]] tables, each with a preset")
    entries, faults = [], []
    for number, table in enumerate(tables, 1):
        try:
            entries.append(_entry(table, folder))
        except UserError as error:
            faults.append(f"entry {number}: {error}")
    if faults:
        raise UserError("\n  ".join(faults[:10]))
    return entries


def _entry(table: object, folder: Path) -> Entry:
    table = table if isinstance(table, dict) else {}
    check_keys(table, _FIELDS)
    if "preset" not in table:
        raise UserError('it names no preset; add a line such as preset = "first-light"')
    fields: dict[str, Any] = {}
    for key, given in table.items():
        with at(key):
            if (key, given) != ("note", ""):
                fields[key] = _FIELDS[key].read(given)
    preset, note = presets.load(fields["preset"], folder, from_file=True), printable(fields.get("note", ""))
    return Entry(preset, fields.get("bars"), fields.get("morph_beats"), note)
