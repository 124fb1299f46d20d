"""Saves the state every few seconds, and keeps the lists of presets and sequences up to date."""

from collections.abc import Callable
from functools import partial

from ..errors import UserError
from ..library import presets
from ..library.last_state import save_last_state
from ..library.sequences import sequence_names
from ..music.memory import remember
from ..session.session import Session
from ..wires import Wires
from .errands import Errands
from .opening import place_of

_SAVE_SECONDS = 2.0
_SHELF_SECONDS = 10.0


class Housekeeper:
    """It has a thread of its own, so that a recall never queues behind a slow disk."""

    def __init__(self, wires: Wires, notify: Callable[[str], None], saves: bool) -> None:
        self._wires, self._notify, self._saves = wires, notify, saves
        self._errands = Errands()
        self.presets, self.sequences = _read_shelf()
        self.shelf_is_stale = False
        self._saved, self._shelved = float("-inf"), wires.now()
        self._complained = False

    def preset_names(self) -> list[str]:
        return [name for name, _ in self.presets]

    def tend(self, session: Session, horizon: float, saves_are_done: bool) -> None:
        self._errands.collect()
        if not self._errands.idle:
            return
        now, flags = self._wires.now(), self._wires.flags
        if self._saves and now - self._saved > _SAVE_SECONDS:
            self._saved = now
            save = partial(save_last_state, remember(session.instrument), place_of(session, horizon))
            self._errands.send(self._complain, save, lambda _: setattr(flags, "state_is_saved", True))
        elif saves_are_done and (self.shelf_is_stale or now - self._shelved > _SHELF_SECONDS):
            self._shelved, self.shelf_is_stale = now, False
            self._errands.send(self._complain, _read_shelf, self._keep_shelf)

    def finish(self, session: Session, horizon: float, ended: bool) -> None:
        self._errands.finish()
        try:
            if self._saves:
                save_last_state(remember(session.instrument), place_of(session, horizon, ended))
        except UserError as error:
            self._complain(str(error))

    def _keep_shelf(self, shelf: tuple[list[tuple[str, str]], list[str]]) -> None:
        self.presets, self.sequences = shelf

    def _complain(self, text: str) -> None:
        if not self._complained:
            self._complained = True
            self._notify(text)


def _read_shelf() -> tuple[list[tuple[str, str]], list[str]]:
    return [(item.name, item.about) for item in presets.listings()], sequence_names()
