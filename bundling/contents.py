"""What goes into the application, and what is left out of all that PyInstaller finds."""

import re
from collections.abc import Iterable
from importlib.metadata import files
from pathlib import PurePosixPath
from typing import NamedTuple

UNUSED_MODULES = (
    *("readline", "link", "imageio_ffmpeg", "dbm", "_dbm", "_gdbm"),  # under the GPL
    *("ssl", "_ssl", "_hashlib", "sqlite3", "curses", "_curses", "tkinter", "_tkinter"),
    *("setuptools", "pkg_resources", "cffi._shimmed_dist_utils", "numba.pycc", "numba.tests"),
    *("numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool", "pyo._pyo64"),
    *("pygame.mixer", "pygame.mixer_music"),
)
_UNUSED_FILES = re.compile(
    r"(pygame/freesansbold\.ttf"  # under the GPL
    r"|verovio/data/Liberation\.css"
    r"|pygame/(SDL2_mixer|libogg|libopus|libwavpack|libxmp|portmidi)[^/]*\.dll"
    r"|(ucrtbase|api-ms-win-[^/]*)\.dll)$",  # part of Windows
    re.IGNORECASE,
)
# Linux has its own ALSA and JACK, which lead to PipeWire. Its drivers may need a newer C++ library than ours.
_OF_LINUX = re.compile(r"(/usr)?/lib(64)?/(.*/)?lib(?!python|ffi)[^/]*")


class Item(NamedTuple):
    """A file or a module, as PyInstaller lists it."""

    name: str
    source: str
    kind: str

    @property
    def file_name(self) -> str:
        return PurePosixPath(self.name.replace("\\", "/")).name


def wanted(items: Iterable[Item], platform: str) -> list[Item]:
    def is_unused(item: Item) -> bool:
        source = item.source.replace("\\", "/")
        is_of_linux = platform == "linux" and item.kind == "BINARY" and _OF_LINUX.fullmatch(source)
        return bool(is_of_linux or _UNUSED_FILES.search(source))

    return [item for item in items if not is_unused(item)]


def modules_of(distribution: str) -> list[str]:
    """All of them, since processes and sheets are imported by name."""
    paths = (path.with_suffix("") for path in files(distribution) or () if path.suffix == ".py")
    return [".".join(path.parts).removesuffix(".__init__") for path in paths]
