"""What the instrument remembers comes in pieces, each of which captures, stores and restores itself."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from copy import deepcopy
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

from ...controls.control import Undo
from ...controls.values import Values
from .scene import Scene
from .schema import Schema, record

_Kept = TypeVar("_Kept")


class Restoring(NamedTuple):
    """How a capture is brought back."""

    undo: Undo | None = None  # None if a new instrument is to go on exactly from there
    ticks_since: int = 0
    bars_since: int = 0
    has_moved: bool = False  # the place in the music is no longer that of the capture


class Recalling(NamedTuple):
    """A scene whose controls have just been set."""

    scene: Scene
    before: Values
    ticks: int  # of the morph
    glides_tempo: bool = False


class Captured(ABC, Generic[_Kept]):
    """One that is an attribute of `State` is in undo, in the last state and at the head of a take."""

    undone_by: ClassVar[Collection[Undo]] = (Undo.SCENE,)

    @property
    @abstractmethod
    def key(self) -> str:
        """In files."""

    @property
    @abstractmethod
    def schema(self) -> Schema[_Kept]: ...

    @abstractmethod
    def capture(self) -> _Kept:
        """A copy that nothing will change. It is made between two ticks, so it encodes nothing."""

    @abstractmethod
    def restore(self, kept: _Kept, how: Restoring) -> None: ...

    def without_heard(self, kept: _Kept) -> _Kept:
        """With nothing that the input has heard."""
        return kept

    def saved(self, controls: Values) -> dict[str, Any]:
        """What a preset keeps of it under `[state]`, as plain data."""
        return {}

    def check_saved(self, saved: Mapping[str, Any], divisions: int) -> Collection[str]:
        """Refuses what it could not recall, and says which keys are its own."""
        return ()

    def recall(self, how: Recalling) -> None:
        """A preset has been recalled."""

    def retune(self) -> None:
        """The divisions have changed."""

    def relocate(self) -> None:
        """The transport has jumped."""


class CapturedData(Captured[Any]):
    """For a dataclass whose attributes, each declared with `stored`, are all that it remembers."""

    @property
    def schema(self) -> Schema[Self]:
        return record(type(self))

    def capture(self) -> Self:
        return deepcopy(self)

    def restore(self, kept: Self, how: Restoring) -> None:
        vars(self).update(deepcopy(vars(kept)))

    def forget(self) -> None:
        self.restore(type(self)(), Restoring())
