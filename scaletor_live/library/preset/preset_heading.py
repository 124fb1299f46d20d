"""The lines of a preset's file that say which preset it is, and not what it plays."""

from pathlib import Path
from typing import Any

from ...controls.kinds import Text
from ...errors import at, printable
from ...music.moments.scene import Preset
from .. import folders
from . import identities

VERSION = 2  # which added the identity
KEYS = "version", "identity", "name", "about"


def heading(table: dict[str, Any], path: Path) -> tuple[str, str]:
    """The name and the line about it."""
    with at("name"):
        name = Text("some text").read(table.get("name", folders.stem(path)))
    with at("about"):
        about = Text("a line of text").read(table["about"]) if table.get("about") else ""
    return printable(name), printable(about)


def stated_identity(table: dict[str, Any]) -> str:
    """Empty unless it is one that we could have written, so no file can pass for a factory preset."""
    stated = str(table.get("identity", "")).strip().lower()
    return stated if identities.is_users(stated) else ""


def heading_of(preset: Preset) -> dict[str, Any]:
    identity = preset.identity if identities.is_users(preset.identity) else ""
    lines = {"identity": identity, "name": preset.name, "about": preset.about}
    return {"version": VERSION} | {key: line for key, line in lines.items() if line or key == "name"}
