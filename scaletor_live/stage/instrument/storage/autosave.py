"""Saves the state and the rig as they change, and keeps the lists of presets and sequences up to date."""

from functools import partial
from queue import SimpleQueue

from ....library.last_state import save_last_state
from ....library.preset import shelf
from ....library.preset.shelf import Listing
from ....library.rig_file import save_rig
from ....library.sequences import sequence_names
from ....session.edits import Edits
from ....session.show import Show
from ....wires import Wires
from ..jobs import BackgroundJobs
from .opening import last_state_of

_SAVE_SECONDS = 2.0
_SOONEST_SECONDS = 0.25  # after a recall, an operation or a change of the rig
_SHELF_SECONDS = 10.0


class Autosave:
    """It has a thread of its own, so that a recall never queues behind a slow disk."""

    def __init__(self, show: Show, wires: Wires) -> None:
        self._live, self._around, self._wires = show.live, show.around, wires
        self._problems: SimpleQueue[str] = SimpleQueue()
        self._said: set[str] = set()
        self._jobs = BackgroundJobs(self._problems.put)
        self.sequences: list[str] = []
        self._keep_shelf(self._around.presets.by_identity, self._read_shelf())
        self._saved, self._shelved = float("-inf"), wires.now()
        self._saved_changes: object = None

    def tend(self, horizon: float) -> None:
        self._jobs.collect()
        self._say_problems()
        now = self._wires.now()
        if not self._jobs.idle or now - self._saved < _SOONEST_SECONDS:
            return
        changes = self._live and _changes(self._live.edits)
        if self._around.rig.unsaved or changes != self._saved_changes or now - self._saved > _SAVE_SECONDS:
            self._saved, self._saved_changes = now, changes
            self._save(horizon, ended=False)
        elif now - self._shelved > _SHELF_SECONDS:
            self._shelved = now
            self._jobs.run(self._read_shelf, partial(self._keep_shelf, self._around.presets.by_identity))

    def finish(self, horizon: float, ended: bool) -> None:
        self._save(horizon, ended)
        self._jobs.finish()
        self._say_problems()

    def _save(self, horizon: float, ended: bool) -> None:
        rig, flags = self._around.rig, self._wires.flags
        if changes := rig.unsaved:
            rig.unsaved = {}
            self._jobs.run(partial(save_rig, changes, self._problems.put), lambda _: None)
        if self._live:
            save = partial(save_last_state, last_state_of(self._live, horizon, ended))
            self._jobs.run(save, lambda _: setattr(flags, "state_is_saved", True))

    def _read_shelf(self) -> tuple[list[Listing], list[str]]:
        return shelf.listings(self._problems.put), sequence_names()

    def _keep_shelf(self, before: object, lists: tuple[list[Listing], list[str]]) -> None:
        if self._around.presets.by_identity is before:  # or a save has brought a newer one meanwhile
            self._around.presets.see(lists[0])
            self.sequences = lists[1]

    def _say_problems(self) -> None:
        """Each once, since the next save would meet it again."""
        while not self._problems.empty():
            problem = self._problems.get()
            if (cause := problem.rpartition(": ")[2]) not in self._said:
                self._said.add(cause)
                self._around.notify(problem)


def _changes(edits: Edits) -> object:
    """What is worth a save at once."""
    history = edits.history
    return [change.key for stack in (history.undo, history.redo) for change in stack], edits.place.waiting
