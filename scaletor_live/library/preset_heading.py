"""The lines of a preset's file that say which preset it is, and not what it plays."""

from pathlib import Path
from typing import Any

from ..controls.kinds import Text
from ..errors import at, printable
from ..music.scene import Preset
from . import folders

VERSION = 1
KEYS = "version", "name", "about"


def heading(table: dict[str, Any], path: Path) -> tuple[str, str]:
    """The name and the line about it."""
    with at("name"):
        name = Text("some text").read(table.get("name", folders.stem(path)))
    with at("about"):
        about = Text("a line of text").read(table["about"]) if table.get("about") else ""
    return printable(name), printable(about)


def heading_of(preset: Preset) -> dict[str, Any]:
    return {"version": VERSION, "name": preset.name} | ({"about": preset.about} if preset.about else {})
