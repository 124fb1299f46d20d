"""A scrolling row of polygons: the On scales, or the selected scale's modes or neighbours."""

from functools import partial

import numpy as np

from scaletor_engine import Scale
from scaletor_engine.space import Indices

from ...music.field_state import unpack
from ...music.on_scales import candidates
from ...theory.catalogue import has_common_name, name_of
from .. import theme, widgets
from ..canvas import Box
from ..ui import Spot, Ui

_SHELVES = {
    "On": "The scales that are On, in the paper's order.",
    "Modes": "The modes of the selected scale. Anchor says whether they keep its tonic or its notes.   [ ]",
    "Neighbours": "The scales with one note more or one note fewer.",
}
_SLOT = 104
_REDRAWS_A_SECOND = 3  # a hot field changes faster than anyone could read or click


def shows(ui: Ui) -> object:
    snapshot, look = ui.snapshot, ui.look
    return (
        snapshot.status.tonality,
        look.gallery,
        look.scrolls.get("gallery"),
        int(snapshot.time * _REDRAWS_A_SECOND),
    )


def draw(ui: Ui, box: Box) -> None:
    look, selected = ui.look, ui.status.tonality.scale
    for place, (shelf, help) in zip(
        Box(box.x + 10, box.y + 9, 84, box.h - 18).rows(3, 4), _SHELVES.items(), strict=True
    ):
        lit = theme.ON if look.gallery == shelf else None
        widgets.button(
            ui, place, shelf, f"gallery {shelf}", partial(_turn_to, ui, shelf), help, lit=lit, faint=True
        )
    row, scales = Box(box.x + 104, box.y, box.w - 114, box.h), _scales(ui)
    shown = int(row.w // _SLOT)
    home = int(np.searchsorted(scales, selected.index)) - shown // 2 if look.gallery == "On" else 0
    last = max(0, len(scales) - shown)
    home = min(last, max(0, home))
    first = min(last, max(0, home + look.scrolls.get("gallery", 0)))

    def wheel(clicks: float) -> None:
        ui.scroll("gallery", -3 * clicks, -home, last - home)

    ui.spots.append(Spot("gallery", row, wheel=wheel))
    if not len(scales):
        ui.canvas.text(
            "No scale is On. Try Reset, or a looser condition.", row.centre, 13, theme.QUIET, align=0.5
        )
    for slot, index in zip(row.columns(shown), scales[first : first + shown].tolist(), strict=False):
        _card(ui, slot, Scale(selected.divisions, index))
    bar = Box(row.x, row.bottom - 7, row.w, 3)
    widgets.scrollbar(
        ui, bar, "gallery", first, shown, len(scales), lambda to: look.scrolls.update(gallery=to - home)
    )


def _turn_to(ui: Ui, shelf: str) -> None:
    ui.look.gallery, ui.look.scrolls["gallery"] = shelf, 0


def _scales(ui: Ui) -> Indices:
    snapshot, selected = ui.snapshot, ui.status.tonality.scale
    if ui.look.gallery == "Modes":
        modes = [mode.index for mode in selected.modes]
        return np.roll(modes, -modes.index(min(modes)))  # so that they keep their places when one is chosen
    if ui.look.gallery == "Neighbours":
        return np.sort(selected.index ^ 1 << np.arange(selected.divisions - 1))
    return candidates(unpack(snapshot.field.on or b"", snapshot.divisions), selected)


def _card(ui: Ui, box: Box, scale: Scale) -> None:
    selected, name = ui.status.tonality.scale, f"card {scale.index}"
    usual = theme.NEIGHBOUR if ui.look.gallery == "Neighbours" else theme.ON
    colour = theme.SELECTED if scale == selected else theme.MODE if scale in selected.modes else usual
    if ui.look.hover == name:
        ui.canvas.rounded(Box(box.x + 2, box.y + 3, box.w - 4, box.h - 12), theme.RAISED)
    ui.canvas.polygon((box.centre[0], box.y + 35), 25, scale, colour)
    label = name_of(scale) if has_common_name(scale) else str(scale)
    label = (
        label.replace(" ", "") if len(label) > 19 and max(scale.steps) < 10 and label == str(scale) else label
    )
    ink = theme.QUIET if colour == usual else colour
    ui.canvas.text(label, (box.centre[0], box.y + 74), 11, ink, align=0.5, room=box.w - 6)

    def select(_: object) -> None:
        ui.do("selected", scale)
        ui.look.scrolls["gallery"] = 0

    help = "  ·  ".join(dict.fromkeys([name_of(scale), str(scale), "Click to select it."]))
    ui.spots.append(Spot(name, box._replace(h=box.h - 10), help, select, target=f"selected={scale}"))
