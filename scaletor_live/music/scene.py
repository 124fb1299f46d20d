"""A preset as its file gives it, and the scene that it becomes once its steps have run."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..controls.control import Step
from .field_state import FieldState


class SetField(NamedTuple):
    """Replaces sets of the field, as the first symbol rule does."""

    divisions: int
    state: FieldState
    running: bool | None = None


@dataclass(frozen=True)
class Preset:
    """`values` holds every control that it sets, checked, defaults included."""

    name: str
    values: dict[str, Any]
    state: FieldState | None = None
    script: tuple[Step | SetField, ...] = ()
    about: str = ""
    file: str = field(default="", compare=False)  # where it stands on the shelf, if it does
    notices: tuple[str, ...] = field(default=(), compare=False)  # what is doubtful in its file

    @property
    def divisions(self) -> int:
        return int(self.values["divisions"])

    @property
    def tunings(self) -> set[int]:
        steps = (cue for cue in self.script if isinstance(cue, Step))
        return {self.divisions, *(step.value for step in steps if step.address == "divisions")}


@dataclass(frozen=True)
class Scene(Preset):
    """All that is left in its `script` are the steps that need the music's own time."""

    visits: int = 0  # that the chain had made, so that it does not draw the same luck again

    def as_preset(self, name: str, about: str = "") -> Preset:
        """What a save keeps."""
        return Preset(name, self.values, self.state, about=about)


class Recall(NamedTuple):
    scene: Scene
    beats: float = 0.0
