"""The two kinds of file that give a preset: its own TOML, and a lead sheet in MusicXML."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import tomlkit

from ...errors import at, printable
from ...music.moments.scene import Preset
from ..lead_sheet import document
from ..lead_sheet.reading import read_lead_sheet
from ..text import read_text, read_toml
from .preset_file import preset_from, read_preset
from .preset_heading import VERSION

SUFFIXES = ".toml", ".toml.txt", *document.SUFFIXES  # Notepad adds the second


def is_lead_sheet(path: Path) -> bool:
    return path.name.lower().endswith(document.SUFFIXES)


def read_source(path: Path) -> Preset:
    """The preset that a file of either kind gives."""
    if not is_lead_sheet(path):
        return read_preset(path)
    with at(path):
        table, notices = read_lead_sheet(path)
        preset = preset_from(table, path)
    return replace(preset, notices=tuple(f"{printable(path.name)}: {notice}." for notice in notices))


def table_of(path: Path) -> dict[str, Any]:
    """Its controls are not yet checked."""
    return read_lead_sheet(path).table if is_lead_sheet(path) else read_toml(path, VERSION)


def toml_of(path: Path) -> str:
    """What a lead sheet has that is not played stands at the top, in comments."""
    if not is_lead_sheet(path):
        return read_text(path)
    table, notices = read_lead_sheet(path)
    comments = "".join(f"# {printable(line)}\n" for line in (f"From {path.name}", *notices))
    chart = tomlkit.string(f"{table['chart']}", multiline=True)
    return comments + tomlkit.dumps({"version": VERSION} | table | {"chart": chart})
