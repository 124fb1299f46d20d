"""The controls that have no place of their own on the console, laid out from their declarations."""

from typing import ClassVar

from ...controls.control import Control
from ...controls.declared.field import (
    ANNEAL,
    BETA,
    FOCUS,
    FREEZE,
    MAGNETIC,
    MASTER,
    RELEASE_FREEZE,
    RELEASE_SUBSPACE,
    RESET,
    RUNNING,
    STRIPS,
    SUBSPACE,
)
from ...controls.declared.presets import NEXT_PRESET, PREVIOUS_PRESET, REDO, REREAD, SAVE, SET_LIST, UNDO
from ...controls.declared.scale import ANCHOR, SELECTED, TONIC
from ...controls.declared.time import BEAT_GROUPS, BEAT_UNIT, BEATS_PER_BAR, PLAYING, STOP, TAP, TEMPO
from ...music.console.declarations import groups_for
from ...music.fields.specs import FIELDS, RHYTHMS
from ...music.rhythm.controls import SELECTED_RHYTHM, STYLE, SWING, SWING_UNIT
from ..canvas import Box
from ..scroll import Scroll
from ..sheet import Sheet
from ..ui import Ui
from . import rows

_COLUMNS = 4
_OF_A_FIELD: tuple[Control, ...] = (
    *(MASTER, RUNNING, MAGNETIC, STRIPS, FOCUS, RESET),
    *(SUBSPACE, FREEZE, RELEASE_SUBSPACE, RELEASE_FREEZE),
)
# These are always in view, or have a list of their own.
_ON_PANELS: set[Control] = {
    *(control.under(spec.prefix) for spec in FIELDS for control in _OF_A_FIELD),
    *(BETA, ANNEAL, UNDO, REDO, SELECTED_RHYTHM),
    *(TONIC, SELECTED, ANCHOR, PLAYING, STOP, TAP),
    *(SAVE, NEXT_PRESET, PREVIOUS_PRESET, SET_LIST, REREAD),
}


class SettingsSheet(Sheet):
    """It shows the groups that are declared for its name."""

    borrowed: ClassVar[tuple[Control, ...]] = ()  # from other sheets

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.page = Scroll()

    def draw(self, box: Box) -> None:
        titled = [
            (group.title, control)
            for group in groups_for(self.ui.console.divisions)
            for control in group.controls
            if group.sheet == self.name or control in self.borrowed
            if control not in _ON_PANELS and rows.can_be_shown(control)
        ]
        rows.draw(self.ui, box, titled, _COLUMNS, self.page, "more")


class ChainSheet(SettingsSheet):
    name, title = "chain", "Chain and time"


class RhythmSheet(SettingsSheet):
    name, title = RHYTHMS.name, "Chain of rhythms"
    borrowed = TEMPO, BEATS_PER_BAR, BEAT_UNIT, BEAT_GROUPS, STYLE, SWING, SWING_UNIT
