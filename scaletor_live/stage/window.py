"""The window process: shows snapshots, and sends steps back."""

from functools import partial

from ..controls.control import Step
from ..music.fields.field_state import FieldState
from ..session.snapshot import Snapshot
from ..window.app import run_window
from ..window.display import NoDisplayError
from ..wires import Wires
from . import memory
from .child import DONE, NO_DEVICE, Child
from .probes import apart, every_device


class Snapshots:
    """Gives each snapshot the latest field."""

    def __init__(self, wires: Wires) -> None:
        self._wires = wires
        self._field: tuple[int, FieldState] = 0, FieldState()

    def fresh(self) -> Snapshot | None:
        snapshot: Snapshot | None = self._wires.snapshot.fresh()
        if snapshot is None:
            return None
        divisions, snapshot.field = self._field = self._wires.field.fresh() or self._field
        return snapshot if divisions == snapshot.divisions else None


def run(child: Child) -> int:
    def goes_on() -> bool:
        child.beat()
        return not child.ending

    def send(step: Step) -> None:
        child.wires.from_window.put(step)  # if there is no room, the instrument says so

    memory.return_gaps_now_and_then()
    try:
        run_window(Snapshots(child.wires).fresh, send, goes_on, partial(apart, every_device))
    except NoDisplayError:
        return NO_DEVICE
    return DONE
