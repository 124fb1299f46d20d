"""All that can be done to the instrument. A cue needs no file, so a take can hold every one."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ..controls.control import Step
from ..errors import UserError
from .console import Console
from .field_state import FieldState


class Key(NamedTuple):
    """A key of the keyboard; a velocity of 0 lets it go.

    Live, the instrument works ahead of what is heard, so the key went down some ticks `ago`.
    """

    number: int
    velocity: int
    ago: int = 0


class Refield(NamedTuple):
    """Replaces sets of the field: the first symbol rule, or an undo."""

    divisions: int
    state: FieldState
    running: bool | None = None


@dataclass(frozen=True)
class Preset:
    """`values` holds every control that the preset sets, checked, defaults included."""

    name: str
    values: dict[str, Any]
    state: FieldState | None = None
    script: tuple["Cue", ...] = ()
    about: str = ""

    @property
    def divisions(self) -> int:
        return int(self.values["divisions"])

    @property
    def tunings(self) -> set[int]:
        steps = (cue for cue in self.script if isinstance(cue, Step))
        return {self.divisions, *(step.value for step in steps if step.address == "divisions")}


class Recall(NamedTuple):
    preset: Preset
    beats: float = 0.0


Cue = Step | Key | Refield | Recall


def store_cue(cue: Cue) -> dict[str, Any]:
    """The cue as JSON holds it."""
    match cue:
        case Step(address, value):
            return {"step": address, "value": _plain(value)}
        case Key():
            return {"key": list(cue)}
        case Refield(divisions, state, running):
            return {"field": state.stored(divisions), "divisions": divisions, "running": running}
        case Recall(preset, beats):
            return {
                "recall": preset.name,
                "about": preset.about,
                "beats": beats,
                "values": {address: _plain(value) for address, value in preset.values.items()},
                "state": preset.state and preset.state.stored(preset.divisions),
                "script": list(map(store_cue, preset.script)),
            }


def read_cue(stored: dict[str, Any]) -> Cue:
    if "step" in stored:
        return Step(str(stored["step"]), stored["value"])
    if "key" in stored:
        return Key(*map(int, stored["key"]))
    if "field" in stored:
        divisions = _console_for(stored).divisions
        return Refield(divisions, FieldState.read(stored["field"], divisions), stored["running"])
    if "recall" not in stored:
        raise UserError("it holds a cue of an unknown kind; restore it from a copy")
    values = read_values(stored["values"])
    state = None if stored["state"] is None else FieldState.read(stored["state"], values["divisions"])
    script = tuple(map(read_cue, stored["script"]))
    preset = Preset(str(stored["recall"]), values, state, script, str(stored["about"]))
    return Recall(preset, float(stored["beats"]))


def read_values(stored: dict[str, Any]) -> dict[str, Any]:
    console = _console_for(stored)
    return dict(console.check(Step(*pair)) for pair in stored.items())


def _console_for(stored: dict[str, Any]) -> Console:
    return Console(Console().check(Step("divisions", stored["divisions"])).value)


def _plain(value: object) -> object:
    if isinstance(value, frozenset | tuple):
        return sorted(value) if isinstance(value, frozenset) else list(value)
    return value if value is None or isinstance(value, str | int | float | list) else str(value)
