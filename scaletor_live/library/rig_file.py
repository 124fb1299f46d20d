"""The rig as the player last set it: devices, ports, and the controls that belong to no preset."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import tomlkit

from ..controls.control import Control, Scope
from ..errors import UserError, at, quote, suggest
from ..music.console.declarations import controls_for
from . import folders
from .text import flatten, nest, read_toml

VERSION = 1


def rig_controls() -> dict[str, Control]:
    return {address: control for address, control in controls_for(12).items() if control.scope is Scope.RIG}


def load_rig(notify: Callable[[str], None]) -> dict[str, Any]:
    """What the player has set. A file that cannot be read is named, and put where no save will replace it."""
    try:
        return _read() if _path().exists() else {}
    except UserError as error:
        notify(f"{error}. It is kept as {folders.set_aside(_path()).name}, and the rig starts afresh.")
        return {}


def save_rig(changes: Mapping[str, Any], notify: Callable[[str], None]) -> None:
    controls, rig = rig_controls(), load_rig(notify) | dict(changes)
    stored = {address: control.store(rig[address]) for address, control in controls.items() if address in rig}
    folders.write_whole(_path(), tomlkit.dumps({"version": VERSION} | nest(stored)))


def _read() -> dict[str, Any]:
    controls, rig = rig_controls(), {}
    with at(_path()):
        for address, given in flatten(read_toml(_path(), VERSION)).items():
            if address not in controls:
                raise UserError(
                    f"{quote(address)} is no part of the rig; {suggest(address, controls, 'remove it')}"
                )
            rig[address] = controls[address].read(given)
    return rig


def _path() -> Path:
    return folders.home() / "rig.toml"
