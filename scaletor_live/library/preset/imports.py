"""Puts presets from elsewhere on the shelf, and never writes over one that is there."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...errors import UserError, at
from ...music.moments.scene import Preset
from .. import deleted, names
from ..set_list import meanings
from ..text import parse_toml
from . import identities, preset_heading, presets, shelf, sources
from .preset_edits import with_heading


def take_in_lead_sheet(path: Path) -> Preset:
    """The player's own preset of it, with notices of what is not played. The file is left as it is."""
    preset = sources.read_source(path)
    with at(path):
        text = sources.toml_of(path)
    meanings.note_all(shelf.survey(numbering=True))
    identity = shelve(preset, text)
    return replace(presets.load(identity), notices=preset.notices)


def shelve(preset: Preset, text: str) -> str:
    """Its identity here. One that is here already is used, and a deleted one is brought back.

    A different preset keeps its name and its identity, and ours then gets a number or a new identity.
    """
    on_shelf, name = shelf.survey(numbering=True), names.without_owner(preset.name) or "Preset"
    identity = preset_heading.stated_identity(parse_toml(text, preset_heading.VERSION))
    itself = on_shelf.present.get(identity) or on_shelf.deleted.get(identity)
    numbered = re.compile(re.escape(names.folded(name)) + r"( \([0-9]+\))?")
    namesakes = [item for item in on_shelf.present.values() if numbered.fullmatch(names.folded(item.name))]
    for item in filter(None, (itself, *namesakes)):
        if _plays_as(item.path, preset):
            if not item.slot:
                deleted.bring_back(item.path)
            return item.identity
    if itself or not identity:
        identity = identities.fresh(text, on_shelf.known)
    name = names.unused(name, (item.name for item in on_shelf.present.values()))
    presets.write(presets.new_path(name), with_heading(text, identity=identity, name=name), identity)
    return identity


def _plays_as(path: Path, preset: Preset) -> bool:
    with suppress(UserError):
        return replace(sources.read_source(path), name=preset.name) == preset
    return False
