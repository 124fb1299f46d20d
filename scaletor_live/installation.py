"""Whether this is the application, which holds its own Python, or a package that pip has installed."""

import sys
from pathlib import Path

TITLE, COMMAND = "Scaletor Live", "scaletor-live"
"""The application's two programs: the one with the icon, and the command line."""
RESOURCES = "resources"
BANKS, KERNELS, ICON = "banks", "kernels", "icon.png"
"""What the build adds to the resources."""


def is_application() -> bool:
    return bool(getattr(sys, "frozen", False))


def is_opened_by_icon() -> bool:
    """There is then no terminal in which to say anything."""
    return is_application() and Path(sys.executable).stem != COMMAND


def resources() -> Path:
    """The application's own files. They are never written to, since they may be read-only or signed."""
    return resources_of(Path(sys.executable))


def resources_of(program: Path) -> Path:
    return program.parent.with_name("Resources") if sys.platform == "darwin" else program.with_name(RESOURCES)


def how_to_add(package: str) -> str:
    command = f"run: pip install {package}"
    return (
        f"use {TITLE} with Python in place of the application, and {command}" if is_application() else command
    )
