"""A scrolling row of polygons: what is On, or the modes or neighbours of what is selected."""

from functools import partial

import numpy as np

from scaletor_engine import Scale
from scaletor_engine.space import Indices

from ...music.fields.field_state import unpack
from ...music.fields.on_scales import candidates
from .. import theme, widgets
from ..canvas import Box
from ..spot import Spot
from ..ui import Ui, target_of

_COLLECTIONS = {
    "On": "The scales that are On, in the paper's order.",
    "Modes": "The modes of the selected scale.   [ ]",
    "Neighbours": "The scales with one note more or one note fewer.",
}
_UNSELECTED = "Select a scale of this bell first."
_SLOT = 104


def draw(ui: Ui, box: Box) -> None:
    state, field = ui.state, ui.field
    for place, (collection, help) in zip(
        Box(box.x + 10, box.y + 9, 84, box.h - 18).rows(3, 4), _COLLECTIONS.items(), strict=True
    ):
        lit = theme.ON if state.gallery == collection else None
        widgets.button(
            ui,
            place,
            field.worded(collection),
            f"gallery {collection}",
            partial(_turn_to, ui, collection),
            field.worded(help),
            lit=lit,
            faint=True,
        )
    row, scales = Box(box.x + 104, box.y, box.w - 114, box.h), _scales(ui)
    shown = int(row.w // _SLOT)
    selected = field.selected
    home = (
        int(np.searchsorted(scales, selected.index)) - shown // 2 if selected and state.gallery == "On" else 0
    )
    last = max(0, len(scales) - shown)
    home = min(last, max(0, home))
    first = min(last, max(0, home + state.gallery_scroll.first))

    def wheel(clicks: float) -> None:
        state.gallery_scroll.move(-3 * clicks, -home, last - home)

    ui.spots.append(Spot("gallery", row, wheel=wheel))
    if not len(scales):
        why = "No scale is On. Try Reset, or a looser condition." if state.gallery == "On" else _UNSELECTED
        ui.canvas.text(field.worded(why), row.centre, 13, theme.QUIET, align=0.5)
    for slot, index in zip(row.columns(shown), scales[first : first + shown].tolist(), strict=False):
        _card(ui, slot, Scale(field.divisions, index))
    bar = Box(row.x, row.bottom - 7, row.w, 3)
    widgets.scrollbar(
        ui, bar, "gallery", first, shown, len(scales), lambda to: state.gallery_scroll.go_to(to - home)
    )


def _turn_to(ui: Ui, collection: str) -> None:
    ui.state.gallery, ui.state.gallery_scroll.first = collection, 0


def _scales(ui: Ui) -> Indices:
    field, selected = ui.field, ui.field.selected
    if selected is None:
        return np.flatnonzero(unpack(field.gallery_on, field.divisions) if ui.state.gallery == "On" else [])
    if ui.state.gallery == "Modes":
        modes = [mode.index for mode in selected.modes]
        return np.roll(modes, -modes.index(min(modes)))  # so that they keep their places when one is chosen
    if ui.state.gallery == "Neighbours":
        return np.sort(selected.index ^ 1 << np.arange(selected.divisions - 1))
    return candidates(unpack(field.gallery_on, selected.divisions), selected)


def _card(ui: Ui, box: Box, scale: Scale) -> None:
    field, selected, name = ui.field, ui.field.selected, f"card {scale.index}"
    usual = theme.NEIGHBOUR if ui.state.gallery == "Neighbours" else theme.ON
    is_mode = selected and scale in selected.modes
    colour = theme.SELECTED if scale == selected else theme.MODE if is_mode else usual
    if ui.is_hovered(name):
        ui.canvas.rounded(Box(box.x + 2, box.y + 3, box.w - 4, box.h - 12), theme.RAISED)
    ui.canvas.polygon((box.centre[0], box.y + 35), 25, scale, colour)
    label = field.short_name_of(scale)
    label = (
        label.replace(" ", "") if len(label) > 19 and max(scale.steps) < 10 and label == str(scale) else label
    )
    ink = theme.QUIET if colour == usual else colour
    ui.canvas.text(label, (box.centre[0], box.y + 74), 11, ink, align=0.5, room=box.w - 6)

    def select(_: object) -> None:
        field.select(scale)
        ui.state.gallery_scroll.first = 0

    help = "  ·  ".join(dict.fromkeys([field.name_of(scale), str(scale), "Click to select it."]))
    target = target_of(field.selector, field.value_of(scale))
    ui.spots.append(Spot(name, box._replace(h=box.h - 10), help, select, target=target))
