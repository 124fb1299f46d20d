"""Loads presets by name or path, and saves them safely."""

import hashlib
import re
from dataclasses import replace
from datetime import datetime
from itertools import count
from pathlib import Path

from ...errors import printable
from ...music.moments.scene import Preset
from .. import folders, names
from ..names import folded
from ..set_list import meanings
from . import identities, shelf, shelf_files, sources
from .preset_file import preset_text


def locate(name: str, folder: Path | None = None, *, from_file: bool = False) -> Path:
    """With `folder`, a file there comes first; without, only names and identities are allowed.

    A name that is written in a file also finds a preset that lies beside that file.
    """
    if folder and (path := shelf.file_named(name, folder, from_file=from_file)):
        return path
    if item := (on_shelf := shelf.survey()).find(name):
        return item.path
    if folder and from_file and (path := shelf.lead_sheet_named(name, folder)):
        return path
    if folder:
        folders.refuse_backslash(name)
    raise on_shelf.no_preset(name)


def load(name: str, folder: Path | None = None, *, from_file: bool = False) -> Preset:
    return load_file(locate(name, folder, from_file=from_file))


def load_file(path: Path) -> Preset:
    return replace(sources.read_source(path), identity=shelf.identity_at(path))


def save_as(preset: Preset, name: str | None) -> Preset:
    """Save it over the player's preset of that name, or else as a new one. No name means a fresh one.

    The description and the identity belong to the preset that is written over, not to the one that plays.
    """
    on_shelf = shelf.survey(numbering=True)
    name = names.checked(printable(name or "").strip() or _fresh_name(preset.name, on_shelf), "preset")
    about = own.about if (own := on_shelf.own(name)) else ""
    return _save(Preset(name, preset.values, preset.fields, about=about, saved=preset.saved), on_shelf)


def write(path: Path, text: str, identity: str) -> None:
    """Keep the version that is replaced under `earlier`. A lead sheet gives way to TOML of the same name."""
    is_lead_sheet = sources.is_lead_sheet(path)
    if path.exists():
        with folders.writing(path):
            changed, replaced = datetime.fromtimestamp(path.stat().st_mtime), path.read_bytes()
        stem = f"{folders.stem(path)}-{identities.digits(identity)}"
        _keep_earlier(stem, changed, replaced, path.suffix if is_lead_sheet else ".toml")
    if is_lead_sheet:
        _replace_lead_sheet(path, text)
    else:
        folders.write_whole(path, text)


def earlier_folder() -> Path:
    return shelf_files.folder() / "earlier"


def rescue(preset: Preset) -> Path:
    """Keep unsaved work under `earlier`, where it takes no slot."""
    return _keep_earlier("rescued", datetime.now(), preset_text(replace(preset, identity="")))


def new_path(name: str) -> Path:
    stem = folders.readable_stem(name)
    path = shelf_files.folder() / f"{stem}.toml"
    if stem == folded(name).replace(" ", "-") and not path.exists():
        return path
    # The file's name finds the preset too, so it must not be one that another preset is likely to be given.
    digest = hashlib.sha256(name.encode()).hexdigest()[:8]
    return folders.unused(path.with_name(f"{stem or 'preset'}-{digest}.toml"))


def _save(preset: Preset, on_shelf: shelf.Shelf) -> Preset:
    if own := on_shelf.own(preset.name):
        identity, path = own.identity, own.path
    else:
        meanings.note_all(on_shelf)
        identity = identities.fresh(preset_text(replace(preset, identity="")), on_shelf.known)
        path = new_path(preset.name)
    write(path, preset_text(preset := replace(preset, identity=identity)), identity)
    shelf.survey()  # at once, so that the slots know the original from any copy that is made of it
    return preset


def _replace_lead_sheet(path: Path, text: str) -> None:
    meanings.note_all(shelf.survey())  # a set list may name the sheet's file
    folders.write_whole(successor := folders.unused(path.with_suffix(".toml")), text)
    with folders.writing(path):
        try:
            path.unlink(missing_ok=True)
        except OSError:
            successor.unlink()
            raise


def _fresh_name(name: str, on_shelf: shelf.Shelf) -> str:
    stem = re.sub(r" [0-9]+$", "", names.without_owner(name)) or "Preset"
    taken = {folded(item.name) for item in on_shelf.present.values()}
    return next(new for number in count(2) if folded(new := f"{stem} {number}") not in taken)


def _keep_earlier(stem: str, time: datetime, content: str | bytes, suffix: str = ".toml") -> Path:
    path = folders.unused(earlier_folder() / f"{stem}-{time:%Y%m%d-%H%M%S}{suffix}")
    folders.write_whole(path, content)
    return path
