"""The controls that belong to no preset. A show has one rig, whatever it is playing."""

from collections.abc import Mapping
from typing import Any

from ..controls.control import Control, Scope, Value
from ..controls.values import Values
from ..music.console.declarations import controls_for


class Rig(Values):
    def __init__(self, given: Mapping[str, Any] | None = None) -> None:
        own = {address: control for address, control in controls_for(12).items() if control.in_rig}
        super().__init__({address: (given or {}).get(address, each.default) for address, each in own.items()})
        self.revision = 0
        self.unsaved: dict[str, Any] = {}  # what the player has changed, for the stage to store
        self.heard = [control for control in own.values() if control.in_takes]  # by the instrument

    def set(self, control: Control[Value], value: Value) -> None:
        self.values[control.address] = value
        self.revision += 1
        if control.scope is Scope.RIG:
            self.unsaved[control.address] = value
