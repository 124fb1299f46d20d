"""Which preset each entry of a set list means.

An entry that only gives a name means the preset that the name first found. That is noted in
`set-list-names.toml`, so that the player's own file need not be rewritten.
"""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import tomlkit

from ...errors import UserError, quote
from .. import folders
from ..names import folded
from ..preset import identities, shelf, slots
from ..preset.shelf import Shelf
from ..text import read_toml
from . import set_list_places
from .set_list_file import Row, read_rows

VERSION = 1
_OFF_THE_SHELF = "file"

_Noted = dict[str, dict[str, str]]  # by a list's reference and a name in it, an identity


class Meaning(NamedTuple):
    identity: str  # empty for a file that is not on the shelf
    name: str
    path: Path | None  # None if it is missing
    doubt: str = ""


class Meanings:
    """Those of one list."""

    def __init__(self, path: Path, on_shelf: Shelf | None = None) -> None:
        self.shelf = on_shelf or shelf.survey()
        self._folder, self._reference = path.parent, set_list_places.reference_to(path)
        self._before = _read().get(self._reference, {})
        self._now: dict[str, str] = {}

    def of(self, row: Row) -> Meaning:
        """A name that has never found anything is refused."""
        if row.name or (identities.is_identity(row.preset) and row.preset in self.shelf.known):
            return self._held(row)
        meaning = self._as_before(row) or self._afresh(row.preset)
        self._now[row.preset] = meaning.identity or _OFF_THE_SHELF
        return meaning

    def holding_identity(self, row: Row) -> Row:
        """The row with its preset's identity and present name, if that is or was on the shelf."""
        with suppress(UserError):
            if identities.is_identity((meaning := self.of(row)).identity):
                return row._replace(preset=meaning.identity, name=meaning.name)
        return row

    def note(self) -> None:
        """Once every entry has been asked for."""
        if self._now != self._before:
            with slots.locked(), suppress(UserError):  # a folder that cannot be written is told of at launch
                _write(_read(strict=True) | {self._reference: self._now})

    def _held(self, row: Row) -> Meaning:
        slot, namesake = self.shelf.known.get(row.preset), self.shelf.find(row.name) if row.name else None
        if slot is None:
            if namesake is None:
                return Meaning(row.preset, row.label, None)
            doubt = (
                f"its own preset is unknown here, so it plays the {quote(namesake.name)} that is; check it"
            )
            return self._known(namesake.identity)._replace(doubt=doubt)
        meaning = self._known(row.preset)
        is_retyped = folded(row.name) not in map(folded, (slot.name, *slot.was))
        if is_retyped and namesake and namesake.identity != slot.identity:
            doubt = f"it plays {quote(slot.name)}; to play {quote(row.name)}, remove its identity line"
            return meaning._replace(doubt=doubt)
        return meaning

    def _as_before(self, row: Row) -> Meaning | None:
        identity = self._before.get(row.preset, "")
        if identity == _OFF_THE_SHELF:
            path = shelf.file_named(row.preset, self._folder, from_file=True)
            return Meaning("", row.label, path or shelf.lead_sheet_named(row.preset, self._folder))
        return self._known(identity) if identity in self.shelf.known else None

    def _afresh(self, name: str) -> Meaning:
        if path := shelf.file_named(name, self._folder, from_file=True):
            identity = self.shelf.identity_at(path)
            return self._known(identity) if identity in self.shelf.known else Meaning("", name, path)
        if found := self.shelf.find(name) or self.shelf.absent(name):
            return self._known(found.identity)
        if path := shelf.lead_sheet_named(name, self._folder):
            return Meaning("", name, path)
        folders.refuse_backslash(name)
        raise self.shelf.no_preset(name)

    def _known(self, identity: str) -> Meaning:
        item = self.shelf.present.get(identity)
        return Meaning(identity, self.shelf.known[identity].name, item.path if item else None)


def note_all(on_shelf: Shelf) -> dict[Path, set[str]]:
    """Before a name changes hands, for lists that were never opened. Returns the identities in each list."""
    used = {}
    for path in set_list_places.set_list_files().values():
        with suppress(UserError):
            rows, meanings = read_rows(path)[1], Meanings(path, on_shelf)
            used[path] = {meanings.holding_identity(row).preset for row in rows}
            meanings.note()
    return used


def _read(*, strict: bool = False) -> _Noted:
    """A file that cannot be read is left as it is, and names are then looked up afresh."""
    try:
        rows = read_toml(_path(), VERSION).get("name", []) if _path().exists() else []
        noted: _Noted = {}
        for row in rows:
            noted.setdefault(str(row["list"]), {})[str(row["written"])] = str(row["means"])
        return noted
    except (UserError, TypeError, KeyError):
        if strict:
            raise UserError(f"{_path()}: it is damaged; remove it") from None
        return {}


def _write(noted: _Noted) -> None:
    rows = [
        {"list": reference, "written": written, "means": means}
        for reference, meanings in noted.items()
        for written, means in meanings.items()
    ]
    with suppress(UnicodeError):  # a path that is not text
        folders.write_whole(_path(), tomlkit.dumps({"version": VERSION, "name": rows}).encode())


def _path() -> Path:
    return folders.home() / "set-list-names.toml"
