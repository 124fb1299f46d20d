"""pyo, on the system's own ALSA and JACK, and without the advice about GUI toolkits that it prints.

pyo's Linux wheel brings copies of both libraries. Its ALSA finds no plugins, so it cannot reach PipeWire, and
its JACK ignores `pw-jack`. A library that is loaded globally before pyo answers in the copy's place.
"""

import contextlib
import ctypes
import io
import os
import sys
from typing import Any

from ..library.wav import STEREO

_SYSTEM_FILES: dict[str, str] = {}
for _name, _file in (("alsa", "libasound.so.2"), ("jack", "libjack.so.0")) * (sys.platform == "linux"):
    with contextlib.suppress(OSError):
        ctypes.CDLL(_file, ctypes.RTLD_GLOBAL)
        _SYSTEM_FILES[_name] = _file

os.environ.setdefault("PYO_GUI_WX", "0")
with contextlib.redirect_stdout(io.StringIO()):
    import pyo

__all__ = ["BLOCK", "Node", "library_file", "new_server", "pyo"]

BLOCK = 256
Node = Any
"""Any pyo object. pyo has no type annotations."""


def new_server(
    audio: str, rate: int, block: int = BLOCK, name: str = "scaletor", outputs: int = STEREO
) -> Node:
    """A server, not yet booted, with no input and none of pyo's own MIDI."""
    server = pyo.Server(
        rate, outputs, block, duplex=0, audio=audio, jackname=name, verbosity=0, winhost="wasapi"
    )
    server.deactivateMidi()
    return server


def library_file(name: str) -> str:
    """What to load for the very copy of `jack` or `portaudio` that pyo calls."""
    return _SYSTEM_FILES.get(name) or (f"{name}.dll" if sys.platform == "win32" else pyo._pyo.__file__)
