"""Changes to the player's presets other than a save: name, description, slot and earlier versions.

A preset keeps its file through all of them, so whatever names that file goes on finding it.
"""

import re
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import tomlkit
from tomlkit.exceptions import TOMLKitError

from ..errors import UserError, at, printable, quote
from . import deleted, folders, presets, shelf, slots
from .preset_file import read_preset
from .preset_heading import VERSION, heading
from .text import parse_toml, read_text, read_toml


class Earlier(NamedTuple):
    path: Path
    saved: datetime


def rename(path: Path, name: str) -> None:
    name, (before, _) = printable(name).strip(), _heading(path)
    if not name:
        raise UserError("a preset needs a name; type one")
    for item in shelf.listings():
        if item.is_users and item.path != path and item.name.casefold() == name.casefold():
            raise UserError(f"you have a preset called {quote(item.name)} already; choose another name")
    _write(path, with_heading(read_text(path), name=name))
    slots.note_former_name(shelf.file_of(path), before)


def describe(path: Path, about: str) -> None:
    with at(path):
        text = with_heading(read_text(path), about=printable(about).strip())
    _write(path, text)


def delete(path: Path) -> Path:
    """Its slot waits for it."""
    _check_own(path)
    return deleted.delete(path)


def earlier_versions(path: Path) -> list[Earlier]:
    """The latest first."""
    dated = re.compile(re.escape(folders.stem(path)) + r"-([0-9]{8}-[0-9]{6})(?:-([0-9]+))?")
    found = []
    for file in folders.files_in(presets.earlier_folder(), ".toml"):
        if match := dated.fullmatch(file.stem):
            with suppress(ValueError):
                found.append((datetime.strptime(match[1], "%Y%m%d-%H%M%S"), int(match[2] or 1), file))
    return [Earlier(file, saved) for saved, _, file in sorted(found, reverse=True)]


def go_back_to(path: Path, earlier: Path) -> None:
    """The name stays, and the version that is replaced becomes an earlier one in its turn."""
    _check_own(path)
    with at(earlier):
        text = read_text(earlier)
    with suppress(UserError):  # a damaged preset is just what one would go back from
        text = with_heading(text, name=_heading(path)[0])
    presets.write(path, text)


def with_heading(text: str, **lines: str) -> str:
    """A preset's text with another name or description, and with its comments wherever that can be done."""
    table = parse_toml(text, VERSION) | lines
    with suppress(TOMLKitError, UserError):
        (document := tomlkit.parse(text)).update(lines)
        if parse_toml(edited := tomlkit.dumps(document), VERSION) == table:
            return edited
    return tomlkit.dumps({"version": VERSION} | table)


def _heading(path: Path) -> tuple[str, str]:
    with at(path):
        return heading(read_toml(path, VERSION), path)


def _write(path: Path, text: str) -> None:
    _check_own(path)
    read_preset(path)
    heading(parse_toml(text, VERSION), path)
    presets.write(path, text)


def _check_own(path: Path) -> None:
    if path.parent == folders.factory():
        raise UserError("a factory preset cannot be changed; save it under a name of your own first")
