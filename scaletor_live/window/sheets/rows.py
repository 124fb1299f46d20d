"""Controls in labelled rows under headings, which flow down columns."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

from ...controls.control import Control, Scope
from ...controls.kinds import Number, Ranged, Switch
from .. import theme, widgets
from ..canvas import Box
from ..labels import label_of, under_headings
from ..scroll import Scroll
from ..spot import Spot
from ..ui import Ui

ROW = 25
_BETWEEN, _GAP = 10, 20  # groups, and columns
_BANK_ROWS = 4
_VALUE, _LEAST_LABEL = 112, 0.42


class _Group(NamedTuple):
    """`bank` holds the controls that differ only in their number, which stand side by side."""

    title: str
    rows: list[Control]
    bank: list[Control]

    @property
    def height(self) -> float:
        return ROW * (1 + len(self.rows) + _BANK_ROWS * bool(self.bank)) + _BETWEEN


def can_be_shown(control: Control) -> bool:
    """An action that needs an argument cannot."""
    return control.has_value or (control.scope is Scope.ACTION and (control.optional or not control.kind))


def draw(
    ui: Ui, box: Box, titled: Iterable[tuple[str, Control]], across: int, page: Scroll, name: str
) -> None:
    """What the columns cannot hold goes on further pages, which a button called `name` turns."""
    groups = list(_groups(titled, int(box.h // ROW) - 1))
    # The shortest columns that will do, so that they are about as long as each other.
    heights = (*range(2 * ROW, int(box.h), ROW // 2), box.h)
    tries = (_flowed(groups, height) for height in heights if all(_fits([g], height) for g in groups))
    columns = next((columns for columns in tries if len(columns) <= across), None) or _flowed(groups, box.h)
    pages = -(-len(columns) // across)
    shown = min(page.first, pages - 1)
    for place, column in zip(box.columns(across, _GAP), columns[shown * across :], strict=False):
        for group in column:
            _group(ui, place, group)
            place = place._replace(y=place.y + group.height)
    if pages > 1:
        place, turn = Box(box.right - 70, box.y, 70, ROW - 5), partial(page.go_to, (shown + 1) % pages)
        widgets.button(ui, place, f"{shown + 1} of {pages}  ›", name, turn, "More controls.", lit=theme.ON)


def _groups(titled: Iterable[tuple[str, Control]], most_rows: int) -> Iterator[_Group]:
    for title, controls in under_headings(titled).items():
        rows, bank = [c for c in controls if not c.length], [c for c in controls if c.length]
        while rows and len(rows) + _BANK_ROWS * bool(bank) > most_rows:
            yield _Group(title, rows[:most_rows], [])
            rows = rows[most_rows:]
        yield _Group(title, rows, bank)


def _fits(groups: list[_Group], height: float) -> bool:
    return sum(group.height for group in groups) - _BETWEEN <= height


def _flowed(groups: list[_Group], height: float) -> list[list[_Group]]:
    columns: list[list[_Group]] = [[]]
    for group in groups:
        if columns[-1] and not _fits([*columns[-1], group], height):
            columns.append([])
        columns[-1].append(group)
    return columns


def _group(ui: Ui, box: Box, group: _Group) -> None:
    ui.canvas.text(group.title, (box.x, box.y + 11), 13, theme.ON, bold=True, room=box.w)
    row = Box(box.x, box.y + ROW, box.w, ROW - 3)
    for control in group.rows:
        _row(ui, row, control)
        row = row._replace(y=row.y + ROW)
    if group.bank:
        ui.canvas.text(label_of(group.bank[0]).name, (row.x, row.centre[1]), 12, theme.QUIET, room=row.w)
        faders = Box(row.x, row.y + 22, row.w, _BANK_ROWS * ROW - 38).columns(len(group.bank))
        for number, (place, control) in enumerate(zip(faders, group.bank, strict=True), 1):
            widgets.fader(ui, place, control, theme.NEIGHBOUR, cap=min(14, place.w - 2))
            if place.w > 14 or number % 2:
                ui.canvas.text(str(number), (place.centre[0], place.bottom + 7), 10, theme.QUIET, align=0.5)


def _row(ui: Ui, row: Box, control: Control) -> None:
    kind, label = control.kind, label_of(control)
    if control.scope is Scope.ACTION:
        widgets.step_button(ui, row, label.name, control, lit=theme.ON if ui.is_lit(control) else None)
        return
    width = min(_VALUE, (1 - _LEAST_LABEL) * row.w) / (2 if isinstance(kind, Switch) else 1)
    ui.canvas.text(label.name, (row.x, row.centre[1]), 12, theme.QUIET, room=row.w - width - 4)
    place, text = Box(row.right - width, row.y, width, row.h), label.text_for(ui[control])
    if isinstance(kind, Switch):
        widgets.switch(ui, place, ui.shown(control), control)
    elif isinstance(kind, Number) and not kind.notches and kind.decimals:
        widgets.slider(ui, place, control, text=text)
    elif isinstance(kind, Ranged):
        widgets.stepper(ui, place, control, text)
    else:
        ui.canvas.text(ui.shown(control), place.centre, 12, align=0.5, room=place.w)
        ui.spots.append(Spot(control.address, place, ui.help_for(control)))
