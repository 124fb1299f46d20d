"""Where every process of the application begins, whichever of its two programs was started."""

import multiprocessing
import os
import runpy
import sys
import traceback
from collections.abc import MutableMapping
from pathlib import Path

from ..cli import main as command_line
from ..installation import ICON, KERNELS, is_opened_by_icon, resources
from . import kernel_cache


def main() -> None:
    _give_streams()
    if sys.platform == "linux":
        restore_library_path(os.environ)
    multiprocessing.freeze_support()  # in a process of a performance, this never returns
    if sys.argv[1:2] == ["-m"]:  # as exports and the bank's decoder are started
        del sys.argv[:2]
        _run_module(sys.argv[0])
    elif is_opened_by_icon():
        from .opening import run_without_terminal

        sys.exit(run_without_terminal(_open))
    else:
        _run()


def restore_library_path(environment: MutableMapping[str, str]) -> None:
    """With our libraries in their path, a browser or `pw-dump` may not start. This process has read it."""
    environment.pop("LD_LIBRARY_PATH", None)
    if players_own := environment.pop("LD_LIBRARY_PATH_ORIG", None):
        environment["LD_LIBRARY_PATH"] = players_own
    environment["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # so that our own processes each set it again


def _run_module(name: str) -> None:
    try:
        runpy.run_module(name, run_name="__main__", alter_sys=True)
    except Exception:  # or PyInstaller would show a box, while whoever started us waits
        traceback.print_exc()
        sys.exit(1)


def _open() -> None:
    if sys.platform == "linux":
        from .menu_entry import add_to_menu

        add_to_menu(Path(sys.executable), resources() / ICON)
    if len(sys.argv) == 2 and Path(sys.argv[1]).is_absolute():  # a file that was dropped on the icon
        sys.argv.insert(1, "play")
    _run()


def _run() -> None:
    """The processes that this one starts inherit its choice of kernels."""
    os.environ.update(kernel_cache.prepare(resources() / KERNELS))
    command_line()


def _give_streams() -> None:
    """On Windows, a program without a console has none, and libraries take them for granted."""
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open(mode, encoding="utf-8"))  # noqa: SIM115
