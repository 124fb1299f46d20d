"""A set list as it is written, to be changed and saved. It opens even if one of its presets is missing."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Self

from ...controls.declared.ranges import MOST_ENTRIES
from ...errors import UserError, printable, quote
from .. import deleted, folders, names
from ..names import YOURS, folded
from ..preset import shelf
from ..preset.sources import read_source
from ..text import read_text
from . import set_list_places
from .meanings import Meanings
from .set_list_file import Row, read_rows, text_of
from .set_list_places import set_list_files


@dataclass(frozen=True)
class Draft:
    path: Path
    name: str
    rows: tuple[Row, ...]

    @classmethod
    def read(cls, path: Path) -> Self:
        name, rows = read_rows(path)
        return cls(path, name, _holding_identities(path, rows))

    @property
    def is_users(self) -> bool:
        return not self.path.is_relative_to(folders.factory())

    @property
    def text(self) -> str:
        return text_of(self.name, self.rows)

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
        name = names.checked(name, "set list")
        if folded(name) != folded(self.name) and folded(name) in map(folded, _own_titles()):
            raise UserError(f"you have a set list called {quote(name)} already; choose another name")
        return replace(self, name=name)


class Listed(NamedTuple):
    path: Path
    name: str
    problem: str = ""


def new(name: str, rows: list[Row]) -> Draft:
    """If the player has a list of that name, this one gets a number."""
    draft = Draft(Path(), names.unused(names.checked(name, "set list"), _own_titles()), tuple(rows))
    stem, taken = folders.readable_stem(draft.name) or "set-list", set_list_files()
    stems = (stem, *(f"{stem}-{number}" for number in range(2, len(taken) + 3)))
    return replace(
        draft,
        path=set_list_places.folder() / f"{next(each for each in stems if folded(each) not in taken)}.toml",
    )


def place_for(draft: Draft) -> Draft:
    """A change to the factory's goes into a copy, which then stands in its place."""
    return draft if draft.is_users else replace(draft, path=set_list_places.folder() / draft.path.name)


def save(draft: Draft) -> None:
    """A file that was written by hand is kept under `earlier`, since its comments are not written again."""
    if draft.path.exists() and (text := read_text(draft.path)) != _as_we_write(draft.path):
        folders.write_whole(folders.unused(set_list_places.folder() / "earlier" / draft.path.name), text)
    folders.write_whole(draft.path, text_of(draft.name, _holding_identities(draft.path, draft.rows)))


def delete(draft: Draft) -> Path:
    if not draft.is_users:
        raise UserError(f"{quote(draft.name)} is the factory's, so it cannot be deleted")
    return deleted.delete(draft.path)


def listed() -> Iterator[Listed]:
    """Those that can be opened by name, and then the deleted."""
    for path in (
        *set_list_files().values(),
        *folders.files_in(set_list_places.folder() / deleted.FOLDER, ".toml"),
    ):
        try:
            yield Listed(path, read_rows(path)[0])
        except UserError as error:
            yield Listed(path, printable(folders.stem(path)), str(error))


def reference(identity: str) -> str:
    """What a new row holds."""
    return shelf.todays_identity(identity)


def preset_names(draft: Draft) -> dict[str, str | None]:
    """By what each row holds, the name of its preset, or None if that is missing."""
    meanings, found = Meanings(draft.path), dict[str, str | None]()
    for row in draft.rows:
        found[row.preset] = None
        with suppress(UserError):
            if (meaning := meanings.of(row)).path:
                found[row.preset] = meaning.name if meaning.identity else read_source(meaning.path).name
    return found


def _holding_identities(path: Path, rows: Iterable[Row]) -> tuple[Row, ...]:
    meanings = Meanings(path)
    held = tuple(map(meanings.holding_identity, rows))
    meanings.note()
    return held


def _own_titles() -> list[str]:
    return [*map(set_list_places.title_of, set_list_places.files_of(YOURS))]


def _as_we_write(path: Path) -> str:
    with suppress(UserError):
        return text_of(*read_rows(path))
    return ""
