"""A scrolling row of polygons: what is On, the selected one's relatives, favourites or finds."""

from functools import partial

import numpy as np

from scaletor_engine import Scale
from scaletor_engine.space import Indices, Words

from ...controls.declared.scale import SUBSPACE_FAVOURITES
from ...music.fields.field_state import unpack
from ...music.fields.on_scales import candidates
from .. import study, theme, widgets
from ..canvas import Box
from ..sheets.search import ScaleSearch
from ..spot import Spot
from ..ui import Ui, target_of

_OF_BOTH = {
    "On": "The scales that are On, in the paper's order.",
    "Modes": "The modes of the selected scale.   [ ]",
    "Neighbours": "The scales with one note more or one note fewer.",
}
_OF_SCALES = {
    "Favourites": "The scales that you have marked with a star. They are kept across presets and restarts.",
    "Found": "What Find found last.",
}
_WHY_EMPTY = {
    "On": "No scale is On. Try Scramble, or a looser condition.",
    "Favourites": "Press the star beside a scale's name to keep it here.",
    "Found": "Press Find…, and type a name, or conditions such as “5 notes, no half steps”.",
}
_UNSELECTED = "Select a scale in the picture above first."
_SLOT, _BUTTON, _TOOLS = 104, 84, 150


def draw(ui: Ui, box: Box) -> None:
    state, field, collection, scales = ui.state, ui.field, _collection(ui), _scales(ui)
    columns = (_OF_BOTH, _OF_SCALES) if field is ui.scales else (_OF_BOTH,)
    buttons = Box(box.x + 10, box.y + 9, (_BUTTON + 4) * len(columns) - 4, box.h - 18)
    ui.patches.draw(_collections, buttons, columns)
    row = Box(buttons.right + 10, box.y, box.right - buttons.right - 20, box.h)
    if collection in _OF_SCALES and len(scales):
        row = row._replace(w=row.w - _TOOLS - 6)
        _tools(ui, Box(box.right - _TOOLS - 10, box.centre[1] - 14, _TOOLS, 28), collection)
    shown = int(row.w // _SLOT)
    selected = field.selected
    home = 0
    if selected and collection == "On":
        home = int(np.searchsorted(scales, selected.index)) - shown // 2
    elif collection == "Found":
        home = ui.sheet(ScaleSearch).cursor - shown // 2
    last = max(0, len(scales) - shown)
    home = min(last, max(0, home))
    first = min(last, max(0, home + state.gallery_scroll.first))

    def wheel(clicks: float) -> None:
        state.gallery_scroll.move(-3 * clicks, -home, last - home)

    ui.spots.append(Spot("gallery", row, wheel=wheel))
    if not len(scales):
        why = field.worded(_WHY_EMPTY.get(collection, _UNSELECTED))
        ui.canvas.text(why, row.centre, 13, theme.QUIET, align=0.5, room=row.w)
    in_view = enumerate(scales[first : first + shown].tolist(), first)
    for slot, (number, index) in zip(row.columns(shown), in_view, strict=False):
        _card(ui, slot, Scale(field.divisions, index), collection, number)
    bar = Box(row.x, row.bottom - 7, row.w, 3)
    widgets.scrollbar(
        ui, bar, "gallery", first, shown, len(scales), lambda to: state.gallery_scroll.go_to(to - home)
    )


def _collection(ui: Ui) -> str:
    return ui.state.gallery if ui.state.gallery in _OF_BOTH or ui.field is ui.scales else "On"


def _collections(ui: Ui, box: Box, columns: tuple[dict[str, str], ...]) -> None:
    ui.canvas.fill(box, theme.PANEL)
    for column, collections in zip(box.columns(len(columns), 4), columns, strict=True):
        for place, (name, help) in zip(column.rows(3, 4), collections.items(), strict=False):
            label, lit = ui.field.worded("On now" if name == "On" else name), name == _collection(ui)
            press, help = partial(_turn_to, ui, name), ui.field.worded(help)
            widgets.button(
                ui, place, label, f"gallery {name}", press, help, lit=theme.ON if lit else None, faint=True
            )


def _tools(ui: Ui, box: Box, collection: str) -> None:
    if collection == "Found":
        ui.sheet(ScaleSearch).draw_stepper(box)
    else:
        widgets.step_button(ui, box, "Make them the subspace", SUBSPACE_FAVOURITES, size=11.5)


def _turn_to(ui: Ui, collection: str) -> None:
    ui.state.gallery, ui.state.gallery_scroll.first = collection, 0


def _scales(ui: Ui) -> Indices | Words:
    field, selected, collection = ui.field, ui.field.selected, _collection(ui)
    if collection == "Favourites":
        return np.array([scale.index for scale in study.favourites(ui)], np.intp)
    if collection == "Found":
        found = ui.sheet(ScaleSearch).found
        return found.indices[: None if found.divisions == field.divisions else 0]
    if selected is None:
        return np.flatnonzero(unpack(field.gallery_on, field.divisions) if collection == "On" else [])
    if collection == "Modes":
        modes = [mode.index for mode in selected.modes]
        return np.roll(modes, -modes.index(min(modes)))  # so that they keep their places when one is chosen
    if collection == "Neighbours":
        return np.sort(selected.index ^ 1 << np.arange(selected.divisions - 1))
    return candidates(unpack(field.gallery_on, selected.divisions), selected)


def _card(ui: Ui, box: Box, scale: Scale, collection: str, number: int) -> None:
    field, selected, name = ui.field, ui.field.selected, f"card {scale.index}"
    usual = theme.NEIGHBOUR if collection == "Neighbours" else theme.ON
    is_mode = selected and scale in selected.modes
    colour = theme.SELECTED if scale == selected else theme.MODE if is_mode else usual
    if ui.is_hovered(name):
        ui.canvas.rounded(Box(box.x + 2, box.y + 3, box.w - 4, box.h - 12), theme.RAISED)
    ui.canvas.polygon((box.centre[0], box.y + 35), 25, scale, colour)
    if field is ui.scales and study.is_favourite(ui, scale):
        ui.canvas.text("★", (box.centre[0] + 31, box.y + 15), 12, theme.ON, align=0.5)
    label = field.short_name_of(scale)
    label = (
        label.replace(" ", "") if len(label) > 19 and max(scale.steps) < 10 and label == str(scale) else label
    )
    ink = theme.QUIET if colour == usual else colour
    ui.canvas.text(label, (box.centre[0], box.y + 74), 11, ink, align=0.5, room=box.w - 6)

    def select(_: object) -> None:
        if collection == "Found":
            ui.sheet(ScaleSearch).select(number)
        else:
            field.select(scale)
        ui.state.gallery_scroll.first = 0

    help = "  ·  ".join(dict.fromkeys([field.name_of(scale), str(scale), "Click to select it."]))
    target = target_of(field.selector, field.value_of(scale))
    ui.spots.append(Spot(name, box._replace(h=box.h - 10), help, select, target=target))
