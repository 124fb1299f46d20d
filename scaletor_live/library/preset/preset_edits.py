"""Changes to the player's presets other than a save: name, description, slot and earlier versions.

A preset keeps its identity through all of them.
"""

import re
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import tomlkit
from tomlkit.exceptions import TOMLKitError

from ...errors import UserError, at, printable, quote
from .. import deleted, folders, names
from ..set_list import meanings
from ..text import parse_toml
from . import identities, presets, shelf, sources
from .preset_heading import VERSION, heading


class Earlier(NamedTuple):
    path: Path
    saved: datetime


def rename(path: Path, name: str) -> None:
    name, on_shelf = names.checked(name, "preset"), shelf.survey()
    if (other := on_shelf.own(name)) and other.path != path:
        raise UserError(f"you have a preset called {quote(other.name)} already; choose another name")
    meanings.note_all(on_shelf)
    _edit(path, name=name)


def describe(path: Path, about: str) -> None:
    _edit(path, about=printable(about).strip())


def delete(path: Path) -> Path:
    """Its slot waits for it."""
    _check_own(path)
    meanings.note_all(shelf.survey())
    moved = deleted.delete(path)
    shelf.survey()  # before another file can take its name
    return moved


def earlier_versions(path: Path) -> list[Earlier]:
    """The latest first."""
    on_shelf = shelf.survey()
    if not (slot := on_shelf.known.get(on_shelf.identity_at(path))) or not identities.is_users(slot.identity):
        return []
    stems = [f".*-{identities.digits(slot.identity)}"]
    if slot.first_file:  # versions from before there were identities go by the file's name alone
        stems.append(re.escape(folders.stem(Path(slot.first_file))))
    dated = re.compile(f"(?:{'|'.join(stems)})" + r"-([0-9]{8}-[0-9]{6})(?:-([0-9]+))?")
    found = []
    for file in folders.files_in(presets.earlier_folder(), sources.SUFFIXES):
        if match := dated.fullmatch(file.stem):
            with suppress(ValueError):
                found.append((datetime.strptime(match[1], "%Y%m%d-%H%M%S"), int(match[2] or 1), file))
    return [Earlier(file, saved) for saved, _, file in sorted(found, reverse=True)]


def go_back_to(path: Path, earlier: Path) -> None:
    """The name stays, and the version that is replaced becomes an earlier one in its turn."""
    _check_own(path)
    with at(earlier):
        text = sources.toml_of(earlier)
    on_shelf = shelf.survey()
    identity = on_shelf.identity_at(path)
    # The slots know the name even of a damaged preset, which is just what one would go back from.
    with suppress(UserError, KeyError):
        text = with_heading(text, identity=identity, name=on_shelf.known[identity].name)
    presets.write(path, text, identity)
    shelf.survey()


def with_heading(text: str, **lines: str) -> str:
    """A preset's text with other lines in its heading, and with its comments wherever that can be done."""
    table = parse_toml(text, VERSION) | lines
    with suppress(TOMLKitError, UserError):
        (document := tomlkit.parse(text)).update({"version": VERSION} | lines)
        if parse_toml(edited := tomlkit.dumps(document), VERSION) == table:
            return edited
    return tomlkit.dumps({"version": VERSION} | table)


def _edit(path: Path, **lines: str) -> None:
    _check_own(path)
    sources.read_source(path)
    identity = shelf.identity_at(path)
    with at(path):
        text = with_heading(sources.toml_of(path), identity=identity, **lines)
    heading(parse_toml(text, VERSION), path)
    presets.write(path, text, identity)
    shelf.survey()  # which notes the former name


def _check_own(path: Path) -> None:
    if path.parent == folders.factory():
        raise UserError("a factory preset cannot be changed; save it under a name of your own first")
