"""Snapshots on their way between processes. Their two large parts are sent apart, and less often."""

from dataclasses import replace
from typing import Any

from ..controls.declared.field import DIVISIONS
from ..music.fields.field import Field
from ..music.fields.field_state import FieldState
from ..session.snapshot import Snapshot
from ..wires import Wires

_SCALES_SHOWN_A_SECOND = 1 << 26  # eight pictures of the largest field


class SnapshotSender:
    def __init__(self, wires: Wires) -> None:
        self._wires = wires
        self._values: dict[str, Any] = {}
        self._field_shown = 0, 0.0

    def show_field(self, field: Field, now: float) -> None:
        divisions, then = self._field_shown
        if divisions != field.divisions or now - then > field.size / _SCALES_SHOWN_A_SECOND:
            self._field_shown = field.divisions, now
            self._wires.field.put(field.heard_state)

    def send(self, snapshot: Snapshot) -> None:
        if snapshot.values != self._values:
            self._values = snapshot.values
            self._wires.values.put(snapshot.values)
        self._wires.snapshot.put(replace(snapshot, values={}))


class Snapshots:
    """Gives each snapshot the latest values and, if it is wanted, the latest field."""

    def __init__(self, wires: Wires, with_field: bool = True) -> None:
        self._wires, self._with_field = wires, with_field
        self._values: dict[str, Any] = {}
        self._field = FieldState()

    def fresh(self) -> Snapshot | None:
        """None too while its parts are of different tunings."""
        snapshot: Snapshot | None = self._wires.snapshot.fresh()
        if snapshot is None:
            return None
        snapshot.values = self._values = self._wires.values.fresh() or self._values
        if self._with_field:
            snapshot.field = self._field = self._wires.field.fresh() or self._field
            if self._field.divisions != snapshot.divisions:
                return None
        return snapshot if self._values.get(DIVISIONS.address) == snapshot.divisions else None
