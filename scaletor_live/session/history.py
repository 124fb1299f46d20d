"""Undo and redo, for recalls and for the operations that lose something."""

from collections import deque

from ..controls.control import Step
from ..errors import UserError
from ..music.cues import Cue, Recall, Refield
from ..music.field_state import FieldState
from ..music.instrument import Instrument

LOSING = {
    "subspace",
    "freeze",
    "release_subspace",
    "release_freeze",
    "freeze_selected",
    "delete_selected",
    "reset",
}
DEPTH = 64

Before = tuple[Recall | Refield, int | None]
"""The cue that brings back an earlier state, and the set list's entry at the time."""


class History:
    def __init__(self) -> None:
        self.stacks: dict[str, deque[Before]] = {"undo": deque(maxlen=DEPTH), "redo": deque(maxlen=DEPTH)}

    def note(self, instrument: Instrument, cue: Cue, entry: int | None) -> None:
        """Keep what this cue is about to lose."""
        self.stacks["undo"].append((_way_back(instrument, cue), entry))
        self.stacks["redo"].clear()

    def retrace(self, way: str, instrument: Instrument, entry: int | None) -> Before:
        if not self.stacks[way]:
            raise UserError(f"there is nothing to {way}")
        before = self.stacks[way].pop()
        self.stacks["redo" if way == "undo" else "undo"].append((_way_back(instrument, before[0]), entry))
        return before


def _way_back(instrument: Instrument, cue: Cue) -> Recall | Refield:
    """Undoing an operation restores only the field, and leaves the faders where the player has put them."""
    if isinstance(cue, Recall) or (isinstance(cue, Step) and cue.address == "divisions"):
        return Recall(instrument.preset(instrument.name))
    moves_chain = isinstance(cue, Refield) and cue.running is not None
    running = instrument.console["running"] if moves_chain else None
    return Refield(instrument.console.divisions, FieldState.of(instrument.chain), running)
