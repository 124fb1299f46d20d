"""Puts the application in a Linux desktop's menu.

There a program's file can have no icon. The menu, the dock and, on Wayland, the window take it from a desktop
entry, which must give whole paths, and so cannot be written until the application has been unpacked.
"""

import re
from contextlib import suppress
from pathlib import Path

import platformdirs

from ..errors import UserError
from ..installation import COMMAND, TITLE
from ..library import folders

_ESCAPES = str.maketrans({"\\": r"\\", "\n": r"\n", "\r": r"\r", "\t": r"\t"})


def add_to_menu(program: Path, icon: Path) -> None:
    """The entry follows the application when that is moved, and is hidden once that is deleted."""
    path = platformdirs.user_data_path() / "applications" / f"{COMMAND}.desktop"
    with suppress(OSError, UnicodeError, UserError):  # it plays as well without
        entry = desktop_entry(program, icon).encode()
        if not path.exists() or path.read_bytes() != entry:
            folders.write_whole(path, entry)


def desktop_entry(program: Path, icon: Path) -> str:
    quoted = re.sub(r'["`$\\]', r"\\\g<0>", str(program)).replace("%", "%%")
    keys = {
        "Type": "Application",
        "Name": TITLE,
        "Comment": "Cool noise into music",
        "Categories": "AudioVideo;Audio;Music;",
        "Exec": f'"{quoted}"',
        "TryExec": str(program),
        "Icon": str(icon),
        "Terminal": "false",
        "StartupWMClass": COMMAND,
    }
    return "[Desktop Entry]\n" + "".join(f"{key}={text.translate(_ESCAPES)}\n" for key, text in keys.items())
