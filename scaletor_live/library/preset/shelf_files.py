"""The files that hold the shelf's presets, and what their headings say."""

import hashlib
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ...errors import UserError, printable
from .. import deleted, folders
from ..names import FACTORY, YOURS
from ..text import MOST_BYTES
from . import sources
from .identities import Seen
from .preset_heading import heading, stated_identity
from .slots import Slot

_MOST_CACHED = 1 << 14
# The first release had no slots, and numbered these as it listed them. Later factory presets follow them.
_FIRST_RELEASE = re.compile(
    "first-light|balanced-rhythms|blue-hour|cathedral-of-modes|five-whole-tones|follow-the-pianist|night-caravan"
    "|nineteen|pentatonic-garden|phase-transition|slow-thaw|thue-morse|ising-(anti)?ferromagnet|paper-.*"
)
# Newer ones are numbered by name, but for these, whose names would move a released preset.
_ADDED_LAST = ("basement",)
DELETED = f"{YOURS}/{deleted.FOLDER}"


class File(NamedTuple):
    """It is equal to itself for as long as nothing touches it."""

    location: str
    place: str  # YOURS, FACTORY or DELETED
    changed: int
    size: int
    inode: int


_seen: dict[File, Seen] = {}


def folder() -> Path:
    return folders.home() / "presets"


def on_the_shelf() -> list[File]:
    places = {YOURS: folder(), FACTORY: folders.factory(), DELETED: folder() / deleted.FOLDER}
    return [file for place, path in places.items() for file in files_in(path, place)]


def files_in(path: Path, place: str = YOURS) -> Iterator[File]:
    with suppress(OSError), os.scandir(path) as entries:
        for entry in entries:
            if entry.name.lower().endswith(sources.SUFFIXES) and not entry.name.startswith("."):
                try:
                    if entry.is_file():
                        stat = entry.stat()
                        yield File(entry.path, place, stat.st_mtime_ns, stat.st_size, stat.st_ino)
                except OSError:  # removed since the folder was read
                    continue


def see(file: File, by_digest: Mapping[str, Slot]) -> Seen:
    """A file is parsed only if no slot has its very bytes."""
    if (seen := _seen.get(file)) is None:
        if len(_seen) >= _MOST_CACHED:
            _seen.clear()
        seen = _look_at(file, by_digest)
        if not seen.is_damaged:  # another program may only have been holding it
            _seen[file] = seen
    return seen


@lru_cache(maxsize=_MOST_CACHED)
def order(file: File) -> tuple[object, ...]:
    """That of the first release, and then whatever it would not have listed.

    The paper's presets are for study, so they follow those for performance.
    """
    path = Path(file.location)
    stem, is_factorys = path.stem.casefold(), file.place == FACTORY
    is_newer = not _FIRST_RELEASE.fullmatch(stem) if is_factorys else path.suffix.lower() != ".toml"
    numbers_aligned = [part.zfill(8) if part.isdigit() else part for part in re.split("([0-9]+)", stem)]
    in_folder = stem != "first-light", stem.startswith(("paper-", "ising-")), numbers_aligned, path.name
    return file.place == DELETED, is_newer, is_factorys, is_factorys and stem in _ADDED_LAST, *in_folder


def _look_at(file: File, by_digest: Mapping[str, Slot]) -> Seen:
    path = Path(file.location)
    name, stem = f"{file.place}/{printable(path.name)}", printable(folders.stem(path))
    fixed = f"{FACTORY}/{stem}" if file.place == FACTORY else ""
    digest = _digest(path, fixed)
    if (slot := by_digest.get(digest)) and slot.file == name and not slot.is_damaged:
        return Seen(name, slot.name, slot.about, digest, slot.stated)
    try:
        table = sources.table_of(path)
        return Seen(name, *heading(table, path), digest, fixed or stated_identity(table))
    except UserError as error:
        return Seen(name, stem, f"Cannot be read: {error}", digest, fixed, is_damaged=True)


def _digest(path: Path, fixed_identity: str) -> str:
    """A copy of a factory preset does not have the original's."""
    try:
        with path.open("rb") as file:
            content = file.read(min(MOST_BYTES, path.stat().st_size))
    except OSError:
        content = os.fsencode(path.name)
    return hashlib.sha256(fixed_identity.encode() + content).hexdigest()[:16]
