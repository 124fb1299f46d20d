"""pyo, imported without the advice about GUI toolkits that it prints."""

import contextlib
import io
import os
from typing import Any

os.environ.setdefault("PYO_GUI_WX", "0")
with contextlib.redirect_stdout(io.StringIO()):
    import pyo

__all__ = ["BLOCK", "Node", "new_server", "pyo"]

BLOCK = 256
Node = Any
"""Any pyo object. pyo has no type annotations."""


def new_server(audio: str, rate: int, **options: object) -> Node:
    """A stereo server, not yet booted, with no input and none of pyo's own MIDI."""
    server = pyo.Server(rate, 2, BLOCK, duplex=0, audio=audio, jackname="scaletor", verbosity=0, **options)
    server.deactivateMidi()
    return server
