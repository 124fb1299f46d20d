"""The shelf of presets: the user's, then the factory's. Finds them by name, and saves safely."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from pathlib import Path

from ..errors import UserError, printable, quote, suggest
from ..music.cues import Preset
from . import folders
from .preset_file import VERSION, heading, preset_text, read_preset
from .text import read_toml

_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9]")
_LONGEST_STEM = 60


@dataclass(frozen=True)
class Listing:
    path: Path
    name: str
    about: str
    changed: int
    readable: bool = True

    @property
    def is_users(self) -> bool:
        return self.path.parent != folders.factory()

    @property
    def key(self) -> str:
        return printable(self.path.stem)


def listings() -> list[Listing]:
    found = []
    for folder in (folders.home() / "presets", folders.factory()):
        # The paper's presets are for study, so they follow those for performance.
        for path in sorted(folders.files_in(folder, ".toml"), key=_shelf_order):
            try:
                found.append(_listing(path, (stat := path.stat()).st_mtime_ns, stat.st_size))
            except OSError:  # removed since the folder was read
                continue
    return found


def locate(name: str, folder: Path | None = None) -> Path:
    """With `folder`, a file there comes first; without, only names are allowed."""
    path = folder and folders.existing(name, folder)
    if path and not path.is_dir():
        return path
    shelf, wanted = listings(), _folded(name)
    matches = [item for item in shelf if wanted in map(_folded, (item.name, item.key, item.path.name))]
    if not matches:
        known = [text for item in shelf for text in (item.name, item.key)]
        remedy = suggest(name, known, "`scaletor-live presets` lists them")
        raise UserError(f"there is no preset {quote(name)}; {remedy}")
    return max(matches, key=lambda item: (item.is_users, item.name == name, item.changed)).path


def load(name: str, folder: Path | None = None) -> Preset:
    return read_preset(locate(name, folder))


def save(preset: Preset) -> Path:
    """Write into the user's folder, and keep the version that is replaced under `earlier`."""
    path, text = _path_for(preset.name), preset_text(preset)
    if path.exists():
        with folders.writing(path):
            changed, replaced = datetime.fromtimestamp(path.stat().st_mtime), path.read_bytes()
        _keep_earlier(path.stem, changed, replaced)
    folders.write_whole(path, text)
    return path


def rescue(preset: Preset) -> Path:
    """Keep unsaved work under `earlier`, where it does not renumber the shelf."""
    return _keep_earlier("rescued", datetime.now(), preset_text(preset))


def fresh_name(name: str) -> str:
    """A name for a save that was given none: the present one with the next free number."""
    stem = re.sub(r" [0-9]+$", "", name) or "Preset"
    taken = {_folded(item.name) for item in listings()}
    return next(new for number in range(2, len(taken) + 3) if _folded(new := f"{stem} {number}") not in taken)


def _keep_earlier(stem: str, time: datetime, content: str | bytes) -> Path:
    path = folders.unused(folders.home() / "presets" / "earlier" / f"{stem}-{time:%Y%m%d-%H%M%S}.toml")
    folders.write_whole(path, content)
    return path


def _path_for(name: str) -> Path:
    for item in listings():
        if item.is_users and item.readable and item.name == name:
            return item.path
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    stem = re.sub(r"[^a-z0-9]+", "-", plain).strip("-")[:_LONGEST_STEM]
    path = folders.home() / "presets" / f"{stem}.toml"
    if (
        stem == name.lower().replace(" ", "-")
        and not _RESERVED_ON_WINDOWS.fullmatch(stem)
        and not path.exists()
    ):
        return path
    digest = hashlib.sha256(name.encode()).hexdigest()[:8]
    return folders.unused(path.with_name(f"{stem or 'preset'}-{digest}.toml"))


@lru_cache(maxsize=4096)
def _listing(path: Path, changed: int, _size: int) -> Listing:
    try:
        return Listing(path, *heading(read_toml(path, VERSION), path), changed)
    except UserError as error:
        return Listing(path, printable(path.stem), f"Cannot be read: {error}", changed, readable=False)


def _shelf_order(path: Path) -> tuple[bool, bool, list[str]]:
    stem = path.stem.casefold()
    numbers_aligned = [part.zfill(8) if part.isdigit() else part for part in re.split("([0-9]+)", stem)]
    return stem != "first-light", stem.startswith(("paper-", "ising-")), numbers_aligned


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name.strip()).casefold()
