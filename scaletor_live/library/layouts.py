"""Controller profiles, the user's and the factory's, and what MIDI learn has been taught."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from scaletor_controllers.learn import Binding
from scaletor_controllers.profile import (
    FACTORY,
    VERSION,
    Groups,
    Profile,
    ProfileError,
    TargetList,
    read_profile,
)
from scaletor_engine.scale import MAX_DIVISIONS

from ..controls.control import Step
from ..errors import UserError, at, quote, suggest
from ..music.console.console import Console
from ..music.voices import VOICES
from . import folders
from .text import check_keys, read_text, read_toml

LEARNT_VERSION = 1
SURFACE_ONLY = re.compile(r"strip\.([0-9]{1,2})\.focus|bell\.([0-9]{1,2})=([01](?:\.[0-9]{1,9})?)")
"""Targets that are no step: focus the Nth strip, and a pad that shows part of a column of the bell."""


def profile_files() -> dict[str, Path]:
    """The user's come first, so that an edited copy is the one that connects."""
    files: dict[str, Path] = {}
    for folder in (folders.home() / "profiles", FACTORY):
        for path in sorted(folders.files_in(folder, (".toml", ".toml.txt")), key=lambda path: path.stem):
            files.setdefault(folders.stem(path).casefold(), path)
    return files


def load_profiles(notify: Callable[[str], None]) -> list[Profile]:
    """One that cannot be read is named and left out. The factory's of that name stands in."""
    profiles = []
    for key, path in profile_files().items():
        try:
            profiles.append(_read(key, path))
        except UserError as error:
            notify(str(error))
            if (original := FACTORY / f"{key}.toml").is_file():
                profiles.append(_read(key, original))
    return profiles


def load_profile(name: str) -> Profile:
    files, path = profile_files(), folders.existing(name, Path())
    path = path if path and path.is_file() else files.get(name.casefold().replace(" ", "-"))
    if path is None:
        remedy = suggest(name, files, "`scaletor-live controllers` lists them")
        raise UserError(f"there is no controller profile {quote(name)}; {remedy}")
    return _read(folders.stem(path).casefold(), path)


def copy_to_edit(name: str) -> Path:
    source = profile_files()[load_profile(Path(name).stem).key]
    copy = folders.home() / "profiles" / source.name
    if copy.exists():
        raise UserError(f"{copy}: you have a copy already; edit that one")
    folders.write_whole(copy, source.read_bytes())
    return copy


@cache
def _widest_console() -> Console:
    return Console(MAX_DIVISIONS)


@lru_cache(maxsize=4096)  # the profiles have thousands, and most are alike
def check_target(target: str) -> None:
    if SURFACE_ONLY.fullmatch(target.lower()):
        return
    step = Step.read(target)
    control = _widest_console().control(step.address)
    # A scale depends on the tuning, so it is checked when its button is pressed.
    if step.value is not None and control.address not in ("selected", "sweep"):
        control.read(step.value)


def load_learnt(notify: Callable[[str], None]) -> list[Binding]:
    try:
        return _read_learnt()
    except UserError as error:
        notify(str(error))
        return []


def save_learnt(bindings: list[Binding], known: Collection[Binding] = ()) -> None:
    """What the player wrote stays: comments, keys, and bindings that are not among the `known`."""
    in_file = _read_learnt()  # a file that cannot be read is not written over either
    document, tables = tomlkit.document(), []
    with suppress(TOMLKitError, KeyError):  # slips that we read past cannot be edited in place
        parsed = tomlkit.parse(read_text(_learnt_path()) if in_file else "")
        if isinstance(parsed["binding"], AoT):
            document, tables = parsed, [*zip(in_file, parsed["binding"], strict=True)]
    kept = tomlkit.aot()
    for binding in [*(each for each in in_file if each not in known and each not in bindings), *bindings]:
        same = (pair for pair in tables if replace(pair[0], target=binding.target) == binding)
        if pair := next(same, None):
            tables = [other for other in tables if other is not pair]
            pair[1].update({} if pair[0] == binding else {"target": binding.target})
        kept.append(pair[1] if pair else binding.stored())
    document["version"], document["binding"] = LEARNT_VERSION, kept
    folders.write_whole(_learnt_path(), tomlkit.dumps(document))


def _learnt_path() -> Path:
    return folders.home() / "learnt.toml"


def _read_learnt() -> list[Binding]:
    if not _learnt_path().is_file():
        return []
    with at(_learnt_path()):
        table = read_toml(_learnt_path(), LEARNT_VERSION)
        check_keys(table, ["binding"])
        tables, bindings = table.get("binding", []), []
        for number, stored in enumerate(tables if isinstance(tables, list) else [tables], 1):
            try:
                bindings.append(Binding.read(stored))
                check_target(bindings[-1].target)
            except ValueError as error:
                raise UserError(f"binding {number}: {error}") from None
        return bindings


@cache
def _groups() -> Groups:
    def filled(target: str) -> list[str]:
        return [target.format(voice=voice.name) for voice in VOICES] if "{voice}" in target else [target]

    return {
        name: TargetList([each for target in row for each in filled(target)], "{voice}" in "".join(row))
        for name, row in read_toml(FACTORY.parent / "groups.toml", VERSION).items()
    }


def _read(key: str, path: Path) -> Profile:
    def tables(name: str) -> dict[str, Any]:
        # A profile can be like the factory's, which does not change under it.
        files = {file.stem: file for file in folders.files_in(FACTORY, ".toml")}
        if name not in files:
            raise UserError(
                f"like: there is no factory profile {quote(name)}; {suggest(name, files, 'remove it')}"
            )
        return read_toml(files[name], VERSION)

    with at(path):
        try:
            return read_profile(key, read_toml(path, VERSION), tables, _groups(), check_target)
        except ProfileError as error:
            raise UserError(str(error)) from None
