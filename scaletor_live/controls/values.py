"""The values of controls, which code reads by their handles."""

from collections.abc import Mapping
from typing import Any

from .control import Control, Value


class Values:
    """`values` has them by address, for files, OSC and profiles."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values = dict(values)

    def __getitem__(self, control: Control[Value]) -> Value:
        value: Value = self.values[control.address]
        return value

    def __contains__(self, control: Control) -> bool:
        return control.address in self.values


def by_address(values: Mapping[Control, Any]) -> dict[str, Any]:
    return {control.address: value for control, value in values.items()}
