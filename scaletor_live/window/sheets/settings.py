"""The controls that have no place of their own on the console, laid out from their declarations."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...controls.control import Control, Scope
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
from ...controls.declared.sound import PANIC, VOLUME
from ...controls.declared.time import PLAYING, STOP, TAP
from ...controls.kinds import Number, Ranged, Switch
from ...music.console.declarations import groups_for
from ...music.fields.specs import FIELDS, RHYTHMS
from ...music.rhythm.controls import SELECTED_RHYTHM
from ...music.voices import VOICES
from ...music.voices.keys import DAMP
from .. import theme, widgets
from ..canvas import Box
from ..scroll import Scroll
from ..sheet import Sheet
from ..spot import Spot
from ..ui import Ui

_ROW, _COLUMN, _GAP = 27, 205, 24
_BANK_ROWS = 3
_OF_A_FIELD: tuple[Control, ...] = (
    *(MASTER, RUNNING, MAGNETIC, STRIPS, FOCUS, RESET),
    *(SUBSPACE, FREEZE, RELEASE_SUBSPACE, RELEASE_FREEZE),
)
# These are always in view, or have a list of their own.
_ON_PANELS: set[Control] = {
    *(control.under(spec.prefix) for spec in FIELDS for control in _OF_A_FIELD),
    *(BETA, ANNEAL, UNDO, REDO, SELECTED_RHYTHM),
    *(TONIC, SELECTED, ANCHOR, PLAYING, STOP, TAP, VOLUME, PANIC),
    *(SAVE, NEXT_PRESET, PREVIOUS_PRESET, SET_LIST, REREAD, DAMP),
    *(control for voice in VOICES for control in (voice.mute, voice.solo, *voice.sound_controls())),
}


class _Group(NamedTuple):
    """`bank` holds the controls that differ only in their number, which stand side by side."""

    title: str
    rows: list[Control]
    bank: list[Control]

    @property
    def height(self) -> float:
        return _ROW * (1.3 + len(self.rows) + _BANK_ROWS * bool(self.bank))


class SettingsSheet(Sheet):
    """It shows the groups that are declared for its name."""

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.scroll = Scroll()

    def draw(self, box: Box) -> None:
        """Groups flow down the columns, which scroll if there are more than fit."""
        ui = self.ui
        columns = _flowed(list(_groups(ui, self.name)), box.h)
        shown = min(len(columns), int((box.w + _GAP) // (_COLUMN + _GAP)))
        last = len(columns) - shown
        first = min(last, self.scroll.first)
        ui.spots.append(
            Spot(self.name, box, "← → scroll.", wheel=lambda clicks: self.scroll.move(-clicks, 0, last))
        )
        for place, groups in zip(box.columns(max(4, shown), _GAP), columns[first:], strict=False):
            for group in groups:
                _group(ui, place, group)
                place = place._replace(y=place.y + group.height)
        bar = Box(box.x, box.bottom + 4, box.w, 4)
        widgets.scrollbar(ui, bar, self.name, first, shown, len(columns), self.scroll.go_to)


class ChainSheet(SettingsSheet):
    name, title = "chain", "Chain and time"


class RhythmSheet(SettingsSheet):
    name, title = RHYTHMS.name, "Chain of rhythms"


def _groups(ui: Ui, sheet: str) -> Iterator[_Group]:
    for declared in groups_for(ui.console.divisions):
        controls = [
            control
            for control in declared.controls
            if control not in _ON_PANELS and (control.has_value or control.optional or not control.kind)
        ]
        bank = [control for control in controls if control.length]
        if declared.sheet == sheet and controls:
            yield _Group(declared.title, [control for control in controls if control not in bank], bank)


def _flowed(groups: list[_Group], height: float) -> list[list[_Group]]:
    columns: list[list[_Group]] = [[]]
    for group in groups:
        if columns[-1] and sum(each.height for each in (*columns[-1], group)) > height + 0.3 * _ROW:
            columns.append([])
        columns[-1].append(group)
    return columns


def _group(ui: Ui, box: Box, group: _Group) -> None:
    ui.canvas.text(group.title, (box.x, box.y + 10), 13, theme.ON, bold=True)
    row = Box(box.x, box.y + _ROW - 3, box.w, _ROW - 4)
    for control in group.rows:
        _row(ui, row, control, _label(control, group.title))
        row = row._replace(y=row.y + _ROW)
    if group.bank:
        ui.canvas.text(f"{_label(group.bank[0], group.title)}s", (row.x, row.y + 8), 12, theme.QUIET)
        faders = Box(row.x, row.y + 17, row.w, _BANK_ROWS * _ROW - 32).columns(len(group.bank))
        for number, (place, control) in enumerate(zip(faders, group.bank, strict=True), 1):
            widgets.fader(ui, place, control, theme.NEIGHBOUR, cap=min(14, place.w - 2))
            if place.w > 14 or number % 2:
                ui.canvas.text(str(number), (place.centre[0], place.bottom + 7), 10, theme.QUIET, align=0.5)


def _label(control: Control, title: str) -> str:
    words = control.address.removeprefix(RHYTHMS.prefix).removeprefix(title.split()[0].lower() + ".")
    return re.sub(r"[._]", " ", words.removesuffix(f".{control.length}"))


def _row(ui: Ui, row: Box, control: Control, label: str) -> None:
    kind = control.kind
    if control.scope is Scope.ACTION:
        widgets.step_button(
            ui, row, label.capitalize(), control, lit=theme.ON if ui.is_lit(control) else None
        )
        return
    ui.canvas.text(label, (row.x, row.centre[1]), 12, theme.QUIET, room=0.45 * row.w)
    place = Box(row.x + 0.46 * row.w, row.y, 0.54 * row.w, row.h)
    if isinstance(kind, Switch):
        widgets.switch(ui, place, ui.shown(control), control)
    elif isinstance(kind, Number) and not kind.notches:
        widgets.slider(ui, place, control)
    elif isinstance(kind, Ranged):
        widgets.stepper(ui, place, control)
    else:
        ui.canvas.text(ui.shown(control), place.centre, 12, align=0.5, room=place.w)
        ui.spots.append(Spot(control.address, place, ui.help_for(control)))
