"""Loads presets by name or path, and saves them safely."""

import hashlib
import re
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from ..errors import UserError
from ..music.scene import Preset
from . import folders, shelf
from .preset_file import preset_text, read_preset


def locate(name: str, folder: Path | None = None, *, from_file: bool = False) -> Path:
    """With `folder`, a file there comes first; without, only names are allowed.

    A name that is written in a file also finds a preset that lies beside that file.
    """
    if folder:
        path = folders.existing(name, folder)
        if path and not path.is_dir():
            return path
        if from_file and (path := shelf.beside(name, folder)):
            return path
    try:
        return shelf.named(name).path
    except UserError:
        if folder:
            folders.refuse_backslash(name)
        raise


def load(name: str, folder: Path | None = None, *, from_file: bool = False) -> Preset:
    return load_file(locate(name, folder, from_file=from_file))


def load_file(path: Path) -> Preset:
    return replace(read_preset(path), file=shelf.file_of(path))


def save(preset: Preset) -> Path:
    write(path := path_for(preset.name), preset_text(preset))
    return path


def write(path: Path, text: str) -> None:
    """Keep the version that is replaced under `earlier`."""
    if path.exists():
        with folders.writing(path):
            changed, replaced = datetime.fromtimestamp(path.stat().st_mtime), path.read_bytes()
        _keep_earlier(folders.stem(path), changed, replaced)
    folders.write_whole(path, text)


def earlier_folder() -> Path:
    return folders.home() / "presets" / "earlier"


def rescue(preset: Preset) -> Path:
    """Keep unsaved work under `earlier`, where it takes no slot."""
    return _keep_earlier("rescued", datetime.now(), preset_text(preset))


def fresh_name(name: str) -> str:
    """A name for a save that was given none: the present one with the next free number."""
    stem = re.sub(r" [0-9]+$", "", name) or "Preset"
    taken = {item.name.casefold() for item in shelf.listings()}
    return next(new for n in range(2, len(taken) + 3) if (new := f"{stem} {n}").casefold() not in taken)


def _keep_earlier(stem: str, time: datetime, content: str | bytes) -> Path:
    path = folders.unused(earlier_folder() / f"{stem}-{time:%Y%m%d-%H%M%S}.toml")
    folders.write_whole(path, content)
    return path


def path_for(name: str) -> Path:
    """The file of the player's preset of that name, or else a new one."""
    # Listing gives every preset its slot, which must be done before there is a new one.
    for item in shelf.listings():
        if item.is_users and item.readable and item.name == name:
            return item.path
    stem = folders.plain_stem(name)
    path = folders.home() / "presets" / f"{stem}.toml"
    if stem == name.lower().replace(" ", "-") and not path.exists():
        return path
    digest = hashlib.sha256(name.encode()).hexdigest()[:8]
    return folders.unused(path.with_name(f"{stem or 'preset'}-{digest}.toml"))
