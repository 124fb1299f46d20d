"""Retunes the plug-ins on this computer, as their MTS-ESP source."""

import importlib
from collections.abc import Callable
from typing import Any

from ...wires import Wires


class MtsEsp:
    """It registers when the first key is retuned. A flag outlasts a crash, as the registration does."""

    def __init__(self, wires: Wires) -> None:
        self._flags, self._say = wires.flags, wires.to_launcher["ports"].put
        self._library: Any = None
        self._has_tried = False

    def retune(self, key: int, pitch: float) -> None:
        if not self._has_tried:
            self._has_tried = True
            self._register(self._say)
        if self._library:
            self._library.set_note_tuning(440 * 2 ** ((pitch - 69) / 12), key)

    def leave(self) -> None:
        if self._flags.is_mts_source and not self._library:
            self._register(lambda text: None)
        if self._library:
            self._library.set_note_tunings([440 * 2 ** ((key - 69) / 12) for key in range(128)])
            self._library.deregister_master()
        self._library, self._has_tried, self._flags.is_mts_source = None, False, False

    def _register(self, say: Callable[[str], object]) -> None:
        try:
            library = importlib.import_module("mtsespy")
        except ImportError:
            say("MTS-ESP is not installed, so nothing is retuned; run: pip install mtsespy")
            return
        if self._flags.is_mts_source:
            library.reinitialize()
        if not library.can_register_master():
            say(
                "Another program is the MTS-ESP source, so nothing is retuned; close it, and press Reconnect."
            )
            return
        library.register_master()
        self._library, self._flags.is_mts_source = library, True
        if not library.has_ipc():
            say("MTS-ESP cannot reach other programs; install ODDSound's libMTS.")
