"""A set list with its presets and their sequences in one file, to carry to another machine."""

import hashlib
import json
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import tomlkit

from ...controls.control import Step
from ...errors import UserError, at, quote
from ...music.moments.scene import Preset
from .. import folders, names, sequences, stored_json
from ..preset import identities, imports, preset_file, preset_heading, shelf, sources
from ..preset.preset_edits import with_heading
from ..text import check_version, parse_toml, read_text
from . import meanings, set_list_edits
from .set_list_edits import Draft
from .set_list_file import rows_from

VERSION = 2  # in which the player's presets state their identities
SUFFIX = ".scaletor-set"
_MOST_BYTES = 256 << 20
_SEQUENCE_NAME = re.compile("[a-z0-9-]{1,80}")


def export(draft: Draft) -> Path:
    texts: dict[Path, str] = {}
    carried: dict[str, str] = {}
    entries, meant = [], meanings.Meanings(draft.path)
    for number, row in enumerate(draft.rows, 1):
        with at(f"entry {number}"):
            identity, name, path, _ = meant.of(row)
            if path is None:
                raise UserError(f"{quote(name)} is missing; bring it back, or remove the entry")
            texts[path] = _self_contained(path, identity, carried)
        entries.append(row._replace(name="").table | {"preset": [*texts].index(path)})
    table = {
        "version": VERSION,
        "name": draft.name,
        "entry": entries,
        "presets": [*texts.values()],
        "sequences": carried,
    }
    path = folders.unused(folders.exports() / f"{folders.readable_stem(draft.name) or 'set-list'}{SUFFIX}")
    folders.write_whole(path, json.dumps(table, indent=1, ensure_ascii=False))
    return path


def take_in(path: Path) -> Draft:
    """Nothing is written until all has been checked, and nothing of the player's is written over."""
    with at(path), stored_json.undamaged("export it again"):
        table = stored_json.loads(read_text(path, _MOST_BYTES).encode())
        check_version(table["version"], VERSION)
        texts, carried = [*map(str, table["presets"])], {**table["sequences"]}
        rows, found = rows_from(table["entry"]), [*_checked(texts, carried)]
        if not {row.preset for row in rows} <= {*map(str, range(len(texts)))}:
            raise UserError("an entry's preset is not in it; export it again")
        draft = set_list_edits.new(names.without_owner(str(table["name"])), [])
    for name, text in carried.items():
        if not (file := folders.home() / "sequences" / f"{name}.txt").exists():
            folders.write_whole(file, text)
    meanings.note_all(shelf.survey(numbering=True))
    held = [imports.shelve(preset, text) for preset, text in zip(found, texts, strict=True)]
    draft = replace(draft, rows=tuple(row._replace(preset=held[int(row.preset)], name="") for row in rows))
    set_list_edits.save(draft)
    return draft


def _self_contained(path: Path, identity: str, carried: dict[str, str]) -> str:
    """The preset's text. Its sequences go into `carried`, under names that no other sequence can have."""
    name = sources.read_source(path).name
    stated = {"identity": identity} if identities.is_users(identity) else {}
    text = with_heading(sources.toml_of(path), name=name, **stated)
    table = parse_toml(text, preset_heading.VERSION)
    steps = [*table.get("steps", [])]
    for place, step in enumerate(map(Step.read, steps)):
        if step.address == "first_symbol_rule" and (file := sequences.file_of(step.value, path.parent)):
            symbols = read_text(file, sequences.MOST_BYTES)
            digest = hashlib.sha256(symbols.encode()).hexdigest()[:8]
            name = f"{folders.plain_stem(folders.stem(file)).removesuffix('-' + digest)}-{digest}"
            carried[name], steps[place] = symbols, f"first_symbol_rule={name}"
    if steps == table.get("steps", []):
        return text
    return tomlkit.dumps({"version": preset_heading.VERSION} | table | {"steps": steps})


def _checked(texts: list[str], carried: dict[str, Any]) -> Iterator[Preset]:
    with TemporaryDirectory() as folder:
        for name, symbols in carried.items():
            if not _SEQUENCE_NAME.fullmatch(name):
                raise UserError("a sequence in it has a name that we never write; export it again")
            Path(folder, name).write_text(symbols, encoding="utf-8")
        for number, text in enumerate(texts, 1):
            with at(f"preset {number}"):
                yield preset_file.preset_from(
                    parse_toml(text, preset_heading.VERSION), Path(folder, "preset")
                )
