"""A set list as it is written, to be changed and saved. It opens even if one of its presets is missing."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Self

import tomlkit

from ..errors import UserError, printable, quote
from ..music.declarations import MOST_ENTRIES
from . import deleted, folders, presets, shelf
from .set_lists import VERSION, Row, read_rows, set_list_files
from .text import read_text


@dataclass(frozen=True)
class Draft:
    path: Path
    name: str
    rows: tuple[Row, ...]

    @classmethod
    def read(cls, path: Path) -> Self:
        name, rows = read_rows(path)
        return cls(path, name, tuple(rows))

    @property
    def is_users(self) -> bool:
        return not self.path.is_relative_to(folders.factory())

    @property
    def text(self) -> str:
        entries = [
            {key: value for key, value in row._asdict().items() if value not in (None, "")}
            for row in self.rows
        ]
        return tomlkit.dumps({"version": VERSION, "name": self.name, "entry": entries})

    def with_row(self, place: int, row: Row) -> Self:
        return replace(self, rows=(*self.rows[:place], row, *self.rows[place + 1 :]))

    def adding(self, place: int, row: Row) -> Self:
        if len(self.rows) >= MOST_ENTRIES:
            raise UserError(f"a set list holds {MOST_ENTRIES} entries at most; start another")
        return replace(self, rows=(*self.rows[:place], row, *self.rows[place:]))

    def without(self, place: int) -> Self:
        if len(self.rows) == 1:
            raise UserError("a set list needs one entry; add another first, or delete the list")
        return replace(self, rows=self.rows[:place] + self.rows[place + 1 :])

    def moving(self, place: int, to: int) -> Self:
        rows = list(self.rows)
        rows.insert(to, rows.pop(place))
        return replace(self, rows=tuple(rows))

    def named(self, name: str) -> Self:
        if not (name := printable(name).strip()):
            raise UserError("a set list needs a name; type one")
        return replace(self, name=name)


class Listed(NamedTuple):
    path: Path
    name: str
    problem: str = ""


def new(name: str, rows: list[Row]) -> Draft:
    draft = Draft(Path(), "", tuple(rows)).named(name)
    stem, taken = folders.plain_stem(draft.name) or "set-list", set_list_files()
    stems = (stem, *(f"{stem}-{number}" for number in range(2, len(taken) + 3)))
    return replace(draft, path=_folder() / f"{next(each for each in stems if each not in taken)}.toml")


def place_for(draft: Draft) -> Draft:
    """A change to the factory's goes into a copy, which then stands in its place."""
    return draft if draft.is_users else replace(draft, path=_folder() / draft.path.name)


def save(draft: Draft) -> None:
    """A file that was written by hand is kept under `earlier`, since its comments are not written again."""
    if draft.path.exists() and (text := read_text(draft.path)) != _as_we_write(draft.path):
        folders.write_whole(folders.unused(_folder() / "earlier" / draft.path.name), text)
    folders.write_whole(draft.path, draft.text)


def delete(draft: Draft) -> Path:
    if not draft.is_users:
        raise UserError(f"{quote(draft.name)} is the factory's, so it cannot be deleted")
    return deleted.delete(draft.path)


def listed() -> Iterator[Listed]:
    """Those that can be opened by name, and then the deleted."""
    for path in (*set_list_files().values(), *folders.files_in(_folder() / deleted.FOLDER, ".toml")):
        try:
            yield Listed(path, Draft.read(path).name)
        except UserError as error:
            yield Listed(path, printable(folders.stem(path)), str(error))


def reference(file: str) -> str:
    """What an entry writes for a file on the shelf. No renaming, and no other preset, can take it over."""
    return f"{file.partition('/')[0]}/{folders.stem(Path(file))}"


def preset_name(draft: Draft, row: Row) -> str | None:
    """None if the preset is missing."""
    with suppress(UserError, OSError):
        return shelf.listing(presets.locate(row.preset, draft.path.parent, from_file=True)).name
    return None


def _as_we_write(path: Path) -> str:
    with suppress(UserError):
        return Draft.read(path).text
    return ""


def _folder() -> Path:
    return folders.home() / "set-lists"
