"""The presets that there are, the player's and the factory's, and the names that find them."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path

from ..errors import UserError, printable, quote, suggest
from . import deleted, folders, slots
from .preset_heading import VERSION, heading
from .text import read_toml

FACTORY, YOURS = "factory", "yours"
_SUFFIXES = ".toml", ".toml.txt"  # Notepad adds the second
# The first release had no slots, and numbered these as it listed them. Later factory presets follow them.
_FIRST_RELEASE = re.compile(
    "first-light|balanced-rhythms|blue-hour|cathedral-of-modes|five-whole-tones|follow-the-pianist|night-caravan"
    "|nineteen|pentatonic-garden|phase-transition|slow-thaw|thue-morse|ising-(anti)?ferromagnet|paper-.*"
)


@dataclass(frozen=True)
class Listing:
    path: Path
    name: str
    about: str
    changed: int
    readable: bool = True
    slot: int = 0
    is_hidden: bool = False  # its plain name or its file's would find another preset

    @cached_property
    def is_users(self) -> bool:
        return self.path.parent != folders.factory()

    @property
    def owner(self) -> str:
        return YOURS if self.is_users else FACTORY

    @property
    def file(self) -> str:
        return f"{self.owner}/{printable(self.path.name)}"

    @cached_property
    def stem(self) -> str:
        return printable(folders.stem(self.path))

    @property
    def key(self) -> str:
        """What to type for this very preset."""
        return f"{self.owner}/{self.stem}" if self.is_hidden else self.stem


def listings(notify: Callable[[str], None] = lambda text: None) -> list[Listing]:
    """By slot. A preset that has no number yet is given one."""
    found = _unnumbered()
    numbers, problem = slots.numbered({item.file: item.name for item in found})
    if problem:
        notify(problem)
    by_name: dict[str, list[Listing]] = {}
    for item in found:
        for name in _names(item):
            by_name.setdefault(name, []).append(item)
    listed = (
        replace(
            item,
            slot=numbers[item.file],
            is_hidden=any(_best(by_name[_folded(name)], name) is not item for name in (item.stem, item.name)),
        )
        for item in found
    )
    return sorted(listed, key=lambda item: item.slot)


def in_slot(number: int) -> Listing:
    shelf = listings()
    for item in shelf:
        if item.slot == number:
            return item
    raise UserError(
        f"there is no preset number {number}; `scaletor-live presets` lists 1 to {shelf[-1].slot}"
    )


def named(name: str) -> Listing:
    """The player's before the factory's, unless the name starts with `factory/` or `yours/`."""
    shelf, (owner, _, rest) = _unnumbered(), name.partition("/")
    matches = [item for item in shelf if _folded(name) in _names(item)]
    owned = [item for item in shelf if item.owner == _folded(owner) and _folded(rest) in _names(item)]
    if not any(item.is_users and _folded(item.name) == _folded(name) for item in matches):
        renamed = {file for was, file in slots.former_names().items() if _folded(was) == _folded(name)}
        matches += [item for item in shelf if item.file in renamed]
    if matches:
        return _best(matches, name)
    if owned:
        return max(owned, key=lambda item: (item.stem == rest, item.changed))
    known = [text for item in shelf for text in (item.name, item.stem)]
    raise UserError(
        f"there is no preset {quote(name)}; {suggest(name, known, '`scaletor-live presets` lists them')}"
    )


def beside(name: str, folder: Path) -> Path | None:
    """The preset in a folder that goes by this name, however its file's name is spelt."""
    items = [item for item in _listed_in(folder) if _dashed(name) in map(_dashed, _names(item))]
    presets = [item for item in items if not is_set_list(item.path)]
    return max(presets, key=lambda item: _dashed(item.stem) == _dashed(name)).path if presets else None


def listing(path: Path) -> Listing:
    return _listing(path, (stat := path.stat()).st_mtime_ns, stat.st_size)


def deleted_listings() -> list[Listing]:
    return _listed_in(folders.home() / "presets" / deleted.FOLDER)


def file_of(path: Path) -> str:
    """How the slots know a preset, if it is on the shelf."""
    owners = {folders.factory().resolve(): FACTORY, (folders.home() / "presets").resolve(): YOURS}
    owner = owners.get(path.parent.resolve())
    return f"{owner}/{printable(path.name)}" if owner else ""


def _unnumbered() -> list[Listing]:
    """In the order of the first release, and then whatever it would not have listed."""
    found = [*_listed_in(folders.home() / "presets"), *_listed_in(folders.factory())]
    return sorted(found, key=_is_newer)


def _is_newer(item: Listing) -> bool:
    return item.path.suffix.lower() != ".toml" if item.is_users else not _FIRST_RELEASE.fullmatch(item.stem)


def _listed_in(folder: Path) -> list[Listing]:
    found = []
    for path in sorted(folders.files_in(folder, _SUFFIXES), key=_order):
        try:
            found.append(listing(path))
        except OSError:  # removed since the folder was read
            continue
    return found


@lru_cache(maxsize=4096)
def _listing(path: Path, changed: int, _size: int) -> Listing:
    try:
        return Listing(path, *heading(read_toml(path, VERSION), path), changed)
    except UserError as error:
        return Listing(
            path, printable(folders.stem(path)), f"Cannot be read: {error}", changed, readable=False
        )


def is_set_list(path: Path) -> bool:
    try:
        return "entry" in read_toml(path, VERSION)
    except UserError:
        return False


def _order(path: Path) -> tuple[bool, bool, list[str]]:
    """The paper's presets are for study, so they follow those for performance."""
    stem = path.stem.casefold()
    numbers_aligned = [part.zfill(8) if part.isdigit() else part for part in re.split("([0-9]+)", stem)]
    return stem != "first-light", stem.startswith(("paper-", "ising-")), numbers_aligned


def _names(item: Listing) -> set[str]:
    return {_folded(name) for name in (item.name, item.stem, f"{item.stem}.toml", item.path.name)}


def _best(matches: list[Listing], name: str) -> Listing:
    return max(matches, key=lambda item: (item.is_users, item.name == name, item.changed))


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name.strip()).casefold()


def _dashed(name: str) -> str:
    return re.sub(r"[\s_]+", "-", _folded(name))
