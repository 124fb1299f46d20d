"""The presets that there are, the player's and the factory's, and the names that find them."""

import re
from collections.abc import Callable, Hashable
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path

from ...errors import UserError, printable, quote, suggest
from .. import folders, names
from ..names import folded
from ..text import read_toml
from . import identities, shelf_files, slots, sources
from .identities import Seen
from .preset_heading import VERSION
from .shelf_files import DELETED, File
from .slots import Slot, Slots

FACTORY, YOURS = names.FACTORY, names.YOURS


@dataclass(frozen=True)
class Listing:
    identity: str
    path: Path
    name: str
    about: str
    changed: int
    is_users: bool
    readable: bool = True
    slot: int = 0  # none while it is deleted
    is_hidden: bool = False  # its plain name or its file's would find another preset

    @property
    def owner(self) -> str:
        return YOURS if self.is_users else FACTORY

    @cached_property
    def stem(self) -> str:
        return printable(folders.stem(self.path))

    @cached_property
    def answers_to(self) -> frozenset[str]:
        return _answers_to(self.name, self.path)

    @property
    def key(self) -> str:
        """What to type for this very preset."""
        return f"{self.owner}/{self.stem}" if self.is_hidden else self.stem


class Shelf:
    """The presets as they stood at one moment."""

    def __init__(self, listed: list[Listing], numbered: Slots, problem: str) -> None:
        self.problem = problem
        self.present = {item.identity: item for item in sorted(listed, key=lambda i: i.slot) if item.slot}
        self.deleted = {item.identity: item for item in listed if not item.slot}
        self.known = {slot.identity: slot for slot in numbered.values()}  # also those that have gone

    @cached_property
    def listings(self) -> list[Listing]:
        return [replace(i, is_hidden=True) if self._is_hidden(i) else i for i in self.present.values()]

    def find(self, name: str) -> Listing | None:
        """The player's before the factory's, unless the name starts with `factory/` or `yours/`."""
        if name in self.present:
            return self.present[name]
        owner, rest = names.split_owner(name)

        def fit(item: Listing) -> tuple[int, ...]:
            is_key = bool(owner) and item.stem == rest
            is_called = folded(item.name) == folded(rest)
            return item.is_users, is_key, item.name == rest, is_called, item.changed

        return max(
            (item for item in self._found_by(rest) if owner in ("", item.owner)), key=fit, default=None
        )

    def no_preset(self, name: str) -> UserError:
        known = [text for item in self.present.values() for text in (item.name, item.stem)]
        remedy = suggest(name, known, "`scaletor-live presets` lists them")
        return UserError(f"there is no preset {quote(name)}; {remedy}")

    def own(self, name: str) -> Listing | None:
        """The player's preset that has this name now."""
        found = (item for item in self._by_name.get(folded(name), ()) if item.is_users and item.readable)
        called = (item for item in found if folded(item.name) == folded(name))
        return max(called, key=lambda item: (item.name == name, item.changed), default=None)

    def absent(self, name: str) -> Slot | None:
        """A preset that this name found until it was deleted or its file was removed."""
        owner, rest = names.split_owner(name)
        for slot in self.known.values():
            if slot.identity not in self.present and slot.file.startswith(owner):
                files = (Path(file) for file in (slot.file, slot.first_file) if file)
                called = {*map(folded, slot.was)}.union(*(_answers_to(slot.name, file) for file in files))
                if folded(rest) in called:
                    return slot
        return None

    def identity_at(self, path: Path) -> str:
        """Empty for a file that is not on the shelf."""
        if fixed := _factory_identity(path):
            return fixed
        if not _is_in_own_folder(path):
            return ""
        found = [item for item in self._by_name.get(folded(path.name), ()) if item.is_users]
        return max(found, key=lambda item: item.path.name == path.name).identity if found else ""

    @cached_property
    def _by_name(self) -> dict[str, list[Listing]]:
        by_name: dict[str, list[Listing]] = {}
        for item in self.present.values():
            for name in item.answers_to:
                by_name.setdefault(name, []).append(item)
        return by_name

    @cached_property
    def _by_former_name(self) -> dict[str, list[Listing]]:
        return {
            folded(was): [item] for item in self.present.values() for was in self.known[item.identity].was
        }

    def _found_by(self, name: str) -> list[Listing]:
        return [*self._by_name.get(folded(name), ()), *self._by_former_name.get(folded(name), ())]

    def _is_hidden(self, item: Listing) -> bool:
        shared = (name for name in (item.stem, item.name) if len(self._found_by(name)) > 1)
        return any(self.find(name) is not item for name in shared)


_last: list[tuple[Hashable, list[File], Shelf]] = []


def survey(*, numbering: bool = False) -> Shelf:
    """The shelf as it is now. A preset that is new gets its identity and its slot.

    Without `numbering`, a data folder that holds no preset is not written to.
    """
    files = shelf_files.on_the_shelf()
    is_kept = numbering or any(file.place != FACTORY for file in files)
    for state, files_then, shelf in _last[:]:
        if state == _state(is_kept) and files_then == files:
            return shelf
    with slots.locked() if is_kept else nullcontext():
        files = shelf_files.on_the_shelf()  # another process may have saved before it let go of the lock
        shelf = _shelf_of(sorted(files, key=shelf_files.order), is_kept)
        is_whole = all(item.readable for item in shelf.present.values())
        _last[:] = [(_state(is_kept), files, shelf)] if is_whole else []
    return shelf


def listings(notify: Callable[[str], None] = lambda text: None) -> list[Listing]:
    """By slot."""
    shelf = survey(numbering=True)
    if shelf.problem:
        notify(shelf.problem)
    return [*shelf.listings]


def deleted_listings() -> list[Listing]:
    return [*survey().deleted.values()]


def in_slot(number: int) -> Listing:
    shelf = listings()
    for item in shelf:
        if item.slot == number:
            return item
    raise UserError(
        f"there is no preset number {number}; `scaletor-live presets` lists 1 to {shelf[-1].slot}"
    )


def file_named(name: str, folder: Path, *, from_file: bool) -> Path | None:
    """The file that a name points to from a folder.

    A name that is written in a file also finds a preset beside that file, however its file's name is spelt.
    """
    if (path := folders.existing(name, folder)) and not path.is_dir():
        return path
    files = sorted(shelf_files.files_in(folder), key=shelf_files.order) if from_file else []
    files = [file for file in files if not sources.is_lead_sheet(Path(file.location))]
    beside = (_listing(file, shelf_files.see(file, {}), "", 0) for file in files)
    items = [item for item in beside if _dashed(name) in map(_dashed, item.answers_to)]
    presets = [item for item in items if not is_set_list(item.path)]
    return max(presets, key=lambda item: _dashed(item.stem) == _dashed(name)).path if presets else None


def lead_sheet_named(name: str, folder: Path) -> Path | None:
    """By its file's name without the ending.

    It is looked for last, since a score that was exported from a preset often bears the preset's name.
    """
    sheets = filter(sources.is_lead_sheet, folders.files_in(folder))
    return next((path for path in sheets if _dashed(path.stem) == _dashed(name)), None)


def identity_at(path: Path) -> str:
    """Empty for a file that is not on the shelf."""
    return survey().identity_at(path) if _is_in_own_folder(path) else _factory_identity(path)


def todays_identity(stored: str) -> str:
    """The identity of what older work stored as `yours/dawn.toml`. Anything else is left as it is."""
    if not stored or identities.is_identity(stored):
        return stored
    if stored.startswith(f"{FACTORY}/"):
        return stored.removesuffix(".toml")
    return next((slot.identity for slot in survey().known.values() if slot.first_file == stored), stored)


def is_set_list(path: Path) -> bool:
    try:
        return "entry" in read_toml(path, VERSION)
    except UserError:
        return False


def _state(is_kept: bool) -> Hashable:
    with suppress(OSError):
        return slots.path(), is_kept, slots.path().read_bytes() if slots.path().is_file() else None
    return object()


def _shelf_of(files: list[File], is_kept: bool) -> Shelf:
    try:
        before, problem = slots.read(), ""
    except UserError as error:
        before = {}
        problem = f"{error}. Until it is mended or removed, presets are numbered as they are listed."
    by_digest = {slot.digest: slot for slot in before.values()}
    seen = [shelf_files.see(file, by_digest) for file in files]
    now, numbers = identities.recognise(before, seen)
    if is_kept and now != before and not problem:
        with suppress(UserError):  # a data folder that cannot be written is reported at the launch
            slots.write(now)
    each = zip(files, seen, numbers, strict=True)
    return Shelf(
        [_listing(file, it, now[number].identity, number) for file, it, number in each], now, problem
    )


@lru_cache(maxsize=1 << 14)
def _listing(file: File, seen: Seen, identity: str, number: int) -> Listing:
    path, is_users, slot = Path(file.location), file.place != FACTORY, 0 if file.place == DELETED else number
    return Listing(identity, path, seen.name, seen.about, file.changed, is_users, not seen.is_damaged, slot)


def _factory_identity(path: Path) -> str:
    return f"{FACTORY}/{folders.stem(path)}" if path.parent.resolve() == folders.factory().resolve() else ""


def _is_in_own_folder(path: Path) -> bool:
    return path.parent.resolve() == shelf_files.folder().resolve()


def _answers_to(name: str, path: Path) -> frozenset[str]:
    stem = printable(folders.stem(path))
    return frozenset(map(folded, (name, stem, f"{stem}.toml", path.name)))


def _dashed(name: str) -> str:
    return re.sub(r"[\s_]+", "-", folded(name))
