"""The banks of sampled instruments that are on this machine, and the programs in one."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path

from ..controls.declared.rig import NO_PORT
from ..controls.sound_kinds import Program
from ..installation import BANKS, is_application, resources
from . import folders
from .soundfont import opened, read_soundfont

SUFFIXES = (".sf2", ".sf3")


def own_folder() -> Path:
    return folders.home() / "banks"


def found() -> list[Path]:
    """The player's own come first. A file with several names is given once, by one that is not a link."""
    banks: dict[str, Path] = {}
    for path in (path for folder in _folders() for path in folders.files_in(folder, SUFFIXES)):
        real = os.path.realpath(path)
        if real not in banks or (banks[real].is_symlink() and not path.is_symlink()):
            banks[real] = path
    return list(banks.values())


def named(choice: str) -> Path | None:
    """The file that the rig's `bank` means, which may be missing. A bare name may be any that is found."""
    if choice.casefold() in (NO_PORT, ""):
        return None
    same_name = (bank for bank in found() if bank.name.casefold() == choice.casefold())
    # The application's own bank is still meant after the application has been moved or replaced.
    shipped = (bank for folder in _shipped_folders() for bank in folders.files_in(folder, SUFFIXES))
    moved = (bank for bank in shipped if bank.name == Path(choice).name)
    return folders.existing(choice, Path()) or next(chain(same_name, moved), Path(choice))


def programs_of(path: Path) -> dict[Program, str]:
    """Their names, in the order of their numbers. No sample is read."""
    with opened(path) as file:
        font = read_soundfont(file)
    return {program: font.name_in(row) for program, row in font.rows_of_programs().items()}


def _folders() -> Iterator[Path]:
    yield own_folder()
    yield from _shipped_folders()
    for root, pattern in _places(sys.platform):
        with suppress(OSError, RuntimeError):
            yield from sorted(Path(root).expanduser().glob(pattern))


def _shipped_folders() -> list[Path]:
    return [resources() / BANKS] if is_application() else []


def _places(platform: str) -> list[tuple[str, str]]:
    """Each is a folder, and a pattern for those in it that hold banks."""
    places = [("~/Documents", "MuseScore*/Sound[Ff]onts")]
    if platform == "darwin":
        places += [(root, "Audio/Sounds/Banks") for root in ("~/Library", "/Library")]
        places += [("/Applications", "MuseScore*.app/Contents/Resources/sound")]
        return places + [(root, "share/soundfonts") for root in ("/opt/homebrew", "/usr/local")]
    if platform == "win32":
        roots = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)")))
        return [*places, *((root, "MuseScore*/sound") for root in roots), ("C:/", "soundfonts")]
    return places + [
        (root, pattern)
        for root in ("~/.local/share", "/usr/local/share", "/usr/share")
        for pattern in ("sounds/sf[23]", "soundfonts", "mscore*/sound")
    ]
