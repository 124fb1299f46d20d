"""A set list with its presets and their sequences in one file, to carry to another machine."""

import hashlib
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import tomlkit

from ..controls.control import Step
from ..errors import UserError, at
from ..music.scene import Preset
from . import folders, preset_file, preset_heading, presets, sequences, set_list_edits, shelf, stored_json
from .preset_edits import with_heading
from .set_list_edits import Draft
from .set_lists import rows_from
from .text import check_version, parse_toml, read_text

VERSION = 1
SUFFIX = ".scaletor-set"
_MOST_BYTES = 256 << 20
_SEQUENCE_NAME = re.compile("[a-z0-9-]{1,80}")


def export(draft: Draft) -> Path:
    texts: dict[Path, str] = {}
    carried: dict[str, str] = {}
    entries = []
    for number, row in enumerate(draft.rows, 1):
        with at(f"entry {number}"):
            path = presets.locate(row.preset, draft.path.parent, from_file=True)
            texts[path] = _self_contained(path, carried)
        given = {key: value for key, value in row._asdict().items() if value is not None}
        entries.append(given | {"preset": [*texts].index(path)})
    table = {
        "version": VERSION,
        "name": draft.name,
        "entry": entries,
        "presets": [*texts.values()],
        "sequences": carried,
    }
    path = folders.unused(folders.exports() / f"{folders.plain_stem(draft.name) or 'set-list'}{SUFFIX}")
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
        draft = set_list_edits.new(str(table["name"]), [])
    for name, text in carried.items():
        if not (file := folders.home() / "sequences" / f"{name}.txt").exists():
            folders.write_whole(file, text)
    files = [shelf.file_of(_shelved(preset, text)) for preset, text in zip(found, texts, strict=True)]
    shelf.listings()
    draft = replace(
        draft,
        rows=tuple(row._replace(preset=set_list_edits.reference(files[int(row.preset)])) for row in rows),
    )
    set_list_edits.save(draft)
    return draft


def _self_contained(path: Path, carried: dict[str, str]) -> str:
    """The preset's text. Its sequences go into `carried`, under names that no other sequence can have."""
    text = with_heading(read_text(path), name=preset_file.read_preset(path).name)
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


def _shelved(preset: Preset, text: str) -> Path:
    """One that is here already is used. Another of the same name keeps the name, and ours gets a number."""
    listed, numbered = shelf.listings(), re.compile(re.escape(preset.name) + r"( \([0-9]+\))?")
    for item in listed:
        with suppress(UserError):
            if (
                numbered.fullmatch(item.name)
                and replace(presets.load_file(item.path), name=preset.name) == preset
            ):
                return item.path
    taken = {item.name.casefold() for item in listed}
    names = (preset.name, *(f"{preset.name} ({number})" for number in range(2, len(taken) + 3)))
    name = next(name for name in names if name.casefold() not in taken)
    presets.write(path := presets.path_for(name), with_heading(text, name=name))
    return path
