"""On Windows, closing the console sends no signal: it calls each process, and ends it when that returns."""

import ctypes
import sys
import time
from collections.abc import Callable

from ..wires import Wires

_CLOSE, _LOG_OFF, _SHUT_DOWN = 2, 5, 6
_ALLOWED_SECONDS = 5.0  # after which Windows ends the process anyway

_kept: list[object] = []  # Windows holds only the handlers' addresses


def stop_when_the_console_closes(wires: Wires) -> None:
    """For every process of a performance, since any of them may be called first."""
    if sys.platform == "win32":
        _kept.append(handler := ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_uint)(console_handler(wires)))
        ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, True)


def console_handler(wires: Wires, wait: Callable[[float], None] = time.sleep) -> Callable[[int], bool]:
    def handle(event: int) -> bool:
        """It runs on a thread of its own, and keeps the process alive while the performance ends in order."""
        if event not in (_CLOSE, _LOG_OFF, _SHUT_DOWN):
            return False
        wires.flags.stopping = True
        wait(_ALLOWED_SECONDS)
        return True

    return handle
