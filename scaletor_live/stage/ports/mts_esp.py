"""Retunes the plug-ins on this computer, as their MTS-ESP source."""

import importlib
from collections.abc import Callable
from typing import Any

from ...installation import how_to_add
from ...wires import Wires
from ..messages import MTS_IS_TAKEN


class MtsEsp:
    """It registers when the first key is retuned. A flag outlasts a crash, as the registration does."""

    def __init__(self, wires: Wires) -> None:
        self._flags, self._say = wires.flags, wires.to_launcher["ports"].put
        self._library: Any = None
        self._has_tried = False
        self._pitches: dict[int, float] = {}  # by key

    def retune(self, key: int, pitch: float) -> None:
        if not self._has_tried:
            self._has_tried = True
            self._register(self._say)
        self._pitches[key] = pitch
        if self._library:
            self._library.set_note_tuning(_hertz(pitch), key)

    def take_over(self) -> None:
        """A source that was killed looks like a living one, so only the player can ask for this."""
        if self._flags.mts_is_taken:
            self._register(self._say, takes_over=True)
            self._tune_all_keys()

    def leave(self) -> None:
        if self._flags.is_mts_source and not self._library:
            self._register(lambda text: None)
        self._pitches = {}
        self._tune_all_keys()
        if self._library:
            self._library.deregister_master()
        self._library, self._has_tried = None, False
        self._flags.is_mts_source = self._flags.mts_is_taken = False

    def _tune_all_keys(self) -> None:
        if self._library:
            self._library.set_note_tunings([_hertz(self._pitches.get(key, key)) for key in range(128)])

    def _register(self, say: Callable[[str], object], *, takes_over: bool = False) -> None:
        try:
            library = importlib.import_module("mtsespy")
        except ImportError:
            say(f"MTS-ESP is not installed, so nothing is retuned; {how_to_add('mtsespy')}")
            return
        if (takes_over or self._flags.is_mts_source) and not library.can_register_master():
            library.reinitialize()
        self._flags.mts_is_taken = not library.can_register_master()
        if self._flags.mts_is_taken:
            say(MTS_IS_TAKEN)
            return
        library.register_master()
        self._library, self._flags.is_mts_source = library, True
        if not library.has_ipc():
            say("MTS-ESP cannot reach other programs; install ODDSound's libMTS.")


def _hertz(pitch: float) -> float:
    return float(440 * 2 ** ((pitch - 69) / 12))
