"""A scrolling row of polygons: the On scales, or the selected scale's modes or neighbours."""

from functools import partial

import numpy as np

from scaletor_engine import Scale
from scaletor_engine.space import Indices

from ...controls.declared.scale import SELECTED
from ...music.fields.field_state import unpack
from ...music.fields.on_scales import candidates
from ...theory.catalogue import has_common_name, name_of
from .. import theme, widgets
from ..canvas import Box
from ..spot import Spot
from ..ui import Ui, target_of

_COLLECTIONS = {
    "On": "The scales that are On, in the paper's order.",
    "Modes": "The modes of the selected scale. Anchor says whether they keep its tonic or its notes.   [ ]",
    "Neighbours": "The scales with one note more or one note fewer.",
}
_SLOT = 104


def draw(ui: Ui, box: Box) -> None:
    state, selected = ui.state, ui.status.tonality.scale
    for place, (collection, help) in zip(
        Box(box.x + 10, box.y + 9, 84, box.h - 18).rows(3, 4), _COLLECTIONS.items(), strict=True
    ):
        lit = theme.ON if state.gallery == collection else None
        widgets.button(
            ui,
            place,
            collection,
            f"gallery {collection}",
            partial(_turn_to, ui, collection),
            help,
            lit=lit,
            faint=True,
        )
    row, scales = Box(box.x + 104, box.y, box.w - 114, box.h), _scales(ui)
    shown = int(row.w // _SLOT)
    home = int(np.searchsorted(scales, selected.index)) - shown // 2 if state.gallery == "On" else 0
    last = max(0, len(scales) - shown)
    home = min(last, max(0, home))
    first = min(last, max(0, home + state.gallery_scroll.first))

    def wheel(clicks: float) -> None:
        state.gallery_scroll.move(-3 * clicks, -home, last - home)

    ui.spots.append(Spot("gallery", row, wheel=wheel))
    if not len(scales):
        ui.canvas.text(
            "No scale is On. Try Reset, or a looser condition.", row.centre, 13, theme.QUIET, align=0.5
        )
    for slot, index in zip(row.columns(shown), scales[first : first + shown].tolist(), strict=False):
        _card(ui, slot, Scale(selected.divisions, index))
    bar = Box(row.x, row.bottom - 7, row.w, 3)
    widgets.scrollbar(
        ui, bar, "gallery", first, shown, len(scales), lambda to: state.gallery_scroll.go_to(to - home)
    )


def _turn_to(ui: Ui, collection: str) -> None:
    ui.state.gallery, ui.state.gallery_scroll.first = collection, 0


def _scales(ui: Ui) -> Indices:
    selected = ui.status.tonality.scale
    if ui.state.gallery == "Modes":
        modes = [mode.index for mode in selected.modes]
        return np.roll(modes, -modes.index(min(modes)))  # so that they keep their places when one is chosen
    if ui.state.gallery == "Neighbours":
        return np.sort(selected.index ^ 1 << np.arange(selected.divisions - 1))
    return candidates(unpack(ui.state.gallery_on, selected.divisions), selected)


def _card(ui: Ui, box: Box, scale: Scale) -> None:
    selected, name = ui.status.tonality.scale, f"card {scale.index}"
    usual = theme.NEIGHBOUR if ui.state.gallery == "Neighbours" else theme.ON
    colour = theme.SELECTED if scale == selected else theme.MODE if scale in selected.modes else usual
    if ui.is_hovered(name):
        ui.canvas.rounded(Box(box.x + 2, box.y + 3, box.w - 4, box.h - 12), theme.RAISED)
    ui.canvas.polygon((box.centre[0], box.y + 35), 25, scale, colour)
    label = name_of(scale) if has_common_name(scale) else str(scale)
    label = (
        label.replace(" ", "") if len(label) > 19 and max(scale.steps) < 10 and label == str(scale) else label
    )
    ink = theme.QUIET if colour == usual else colour
    ui.canvas.text(label, (box.centre[0], box.y + 74), 11, ink, align=0.5, room=box.w - 6)

    def select(_: object) -> None:
        ui.do(SELECTED, scale)
        ui.state.gallery_scroll.first = 0

    help = "  ·  ".join(dict.fromkeys([name_of(scale), str(scale), "Click to select it."]))
    ui.spots.append(Spot(name, box._replace(h=box.h - 10), help, select, target=target_of(SELECTED, scale)))
