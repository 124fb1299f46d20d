"""A preset as its file gives it, and the scene that it becomes once its steps have run."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...controls.control import Control, Step, Value
from ...controls.declared.field import DIVISIONS
from ..fields.field_state import FieldState


class SetField(NamedTuple):
    """Replaces sets of the main field, as the first symbol rule does."""

    state: FieldState
    running: bool | None = None


@dataclass(frozen=True)
class Preset:
    """`values` holds every control that it sets, checked, defaults included."""

    name: str
    values: dict[str, Any]
    fields: dict[str, FieldState] = field(default_factory=dict)  # by prefix
    script: tuple[Step | SetField, ...] = ()
    about: str = ""
    saved: dict[str, Any] = field(default_factory=dict, kw_only=True)  # such as a riff, as plain data
    identity: str = field(default="", compare=False)  # if it is on the shelf
    notices: tuple[str, ...] = field(default=(), compare=False)  # what is doubtful in its file

    @property
    def divisions(self) -> int:
        return self.get(DIVISIONS, DIVISIONS.default)

    def get(self, control: Control[Value], otherwise: Value) -> Value:
        value: Value = self.values.get(control.address, otherwise)
        return value

    def sets(self, control: Control) -> bool:
        return control.address in self.values

    @property
    def tunings(self) -> set[int]:
        steps = (cue for cue in self.script if isinstance(cue, Step))
        return {self.divisions, *(step.value for step in steps if step.is_for(DIVISIONS))}


@dataclass(frozen=True)
class Scene(Preset):
    """All that is left in its `script` are the steps that need the music's own time."""

    # That each chain had made, so that it does not draw the same luck again.
    visits: dict[str, int] = field(default_factory=dict)

    def as_preset(self, name: str, about: str = "") -> Preset:
        """What a save keeps."""
        return Preset(name, self.values, self.fields, about=about, saved=self.saved)


class Recall(NamedTuple):
    scene: Scene
    beats: float = 0.0
    glides_tempo: bool = False
