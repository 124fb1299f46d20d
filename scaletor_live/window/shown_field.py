"""The two fields as the panels see them, so that the same panels serve both."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Protocol

from scaletor_engine import Scale

from ..controls.control import Control, Value
from ..controls.declared.field import FOCUS, STRIPS
from ..controls.declared.scale import SELECTED
from ..controls.status import Status
from ..music.console.console import Console
from ..music.fields.field_state import FieldState
from ..music.fields.specs import RHYTHMS, SCALES, FieldSpec
from ..music.fields.tracks import Strip
from ..music.rhythm.controls import SELECTED_RHYTHM
from ..session.snapshot import Snapshot
from ..theory.catalogue import has_common_name, name_of
from ..theory.rhythm_names import rhythm_name
from .scroll import Scroll
from .watching import Watched, by_outcome


class _Window(Protocol):
    snapshot: Snapshot
    status: Status
    console: Console

    def do(self, control: Control[Value], value: Value | None = None) -> None: ...


class ShownField(Watched, ABC):
    """A rhythm is a `Scale` here, whose steps are its gaps."""

    spec: ClassVar[FieldSpec]
    selector: ClassVar[Control]
    played: ClassVar[str]  # what a white dot means
    search_sheet: ClassVar[str]
    settings_sheet: ClassVar[str]
    _words: ClassVar[Mapping[str, str]] = {}
    _ui: _Window

    def __init__(self, ui: _Window) -> None:
        vars(self).update(_ui=ui)  # not watched itself, since all that changes in it is
        usual_order, usual_focus = self.own(STRIPS).default, self.own(FOCUS).default
        self.strips_scroll = Scroll(usual_order.index(usual_focus))
        self.gallery_on = b""  # what is On as the gallery has it, a little behind the field

    @property
    @abstractmethod
    def state(self) -> FieldState: ...

    @property
    @abstractmethod
    def divisions(self) -> int: ...

    @property
    @abstractmethod
    def on_count(self) -> int: ...

    @property
    @abstractmethod
    def heat(self) -> float: ...

    @property
    @abstractmethod
    def matches(self) -> int: ...

    @property
    @abstractmethod
    def players(self) -> Sequence[int]: ...

    @property
    @abstractmethod
    def selected(self) -> Scale | None: ...

    @abstractmethod
    def name_of(self, scale: Scale) -> str: ...

    @abstractmethod
    def short_name_of(self, scale: Scale) -> str:
        """Its steps, unless it has a name that players know."""

    @abstractmethod
    def value_of(self, scale: Scale) -> Any:
        """As `selector` takes it."""

    def select(self, scale: Scale) -> None:
        self._ui.do(self.selector, self.value_of(scale))

    def own(self, control: Control[Value]) -> Control[Value]:
        """This field's, for a control of the main one."""
        return self._ui.console.controls[self.spec.prefix + control.address]

    def worded(self, text: str) -> str:
        """A text about scales, in this field's words."""
        words = self._words
        return re.sub(r"\w+", lambda word: words.get(word[0], word[0]), text) if words else text

    @property
    def strips(self) -> list[Strip]:
        """In their order on the console."""
        strips = self.spec.strips(self._ui.console.divisions)
        return [strips[name] for name in self._ui.console[self.own(STRIPS)]]

    @property
    def focused_strip(self) -> Strip:
        return self.spec.strips(self._ui.console.divisions)[self._ui.console[self.own(FOCUS)]]


class ShownScales(ShownField):
    spec, selector, played = SCALES, SELECTED, "Field is playing it"
    search_sheet, settings_sheet = "search", "chain"

    @property
    def state(self) -> FieldState:
        return self._ui.snapshot.field

    @property
    def divisions(self) -> int:
        return self._ui.snapshot.divisions

    @property
    def on_count(self) -> int:
        return self._ui.snapshot.on_count

    @property
    def heat(self) -> float:
        return self._ui.snapshot.heat

    @property
    def matches(self) -> int:
        return self._ui.snapshot.matches

    @property
    def players(self) -> Sequence[int]:
        return self._ui.snapshot.players

    @property
    def selected(self) -> Scale:
        return self._ui.status.tonality.scale

    def name_of(self, scale: Scale) -> str:
        return name_of(scale)

    def short_name_of(self, scale: Scale) -> str:
        return name_of(scale) if has_common_name(scale) else str(scale)

    def value_of(self, scale: Scale) -> Scale:
        return scale


class ShownRhythms(ShownField):
    """What comes from the groove is noted by its outcome, since the groove's beat moves on every frame."""

    spec, selector, played = RHYTHMS, SELECTED_RHYTHM, "A drum is playing it"
    search_sheet, settings_sheet = "rhythms", RHYTHMS.name
    _words: ClassVar[Mapping[str, str]] = {
        **RHYTHMS.words,
        "Scales": "Rhythms",
        "note": "stroke",
        "modes": "turns",
        "Modes": "Turns",
    }

    @property
    def state(self) -> FieldState:
        return self._ui.snapshot.rhythms

    @property
    @by_outcome
    def divisions(self) -> int:
        return self.state.divisions

    @property
    def on_count(self) -> int:
        return self._ui.snapshot.rhythm_count

    @property
    def heat(self) -> float:
        return self._ui.snapshot.rhythm_heat

    @property
    def matches(self) -> int:
        return self._ui.snapshot.rhythm_matches

    @property
    @by_outcome
    def players(self) -> Sequence[int]:
        groove = self._ui.status.groove
        return groove.playing if groove.pulses == self.divisions else ()

    @property
    @by_outcome
    def selected(self) -> Scale | None:
        """One that is spread over a cycle of another length has no cell."""
        gaps = self._ui.status.groove.gaps
        return Scale.from_steps(gaps) if sum(gaps) == self.divisions else None

    def name_of(self, scale: Scale) -> str:
        return rhythm_name(scale.steps) or str(scale)

    def short_name_of(self, scale: Scale) -> str:
        return self.name_of(scale)

    def value_of(self, scale: Scale) -> tuple[int, ...]:
        return scale.steps
