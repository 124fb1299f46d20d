"""The way to each sheet, and a status light for each part of the rig."""

from functools import partial

from ...controls.declared.rig import MIDI_KEYS
from ...session.rig_state import RigPart
from .. import theme, widgets
from ..canvas import Box
from ..sheets import setup
from ..sheets.controllers import SurfaceSheet
from ..sheets.stands import StandsSheet
from ..spot import Spot
from ..ui import Ui


def draw(ui: Ui, box: Box) -> None:
    x, row = box.x + 4, box._replace(h=24)
    for number, sheet in enumerate(ui.tabs, 1):
        label = sheet.tab_label or sheet.title
        place = row._replace(x=x, w=ui.canvas.width(label, 12) + 16)
        widgets.opener(ui, place, label, sheet, f"{sheet.tab_help}   Ctrl+{number}")
        x = place.right + 4
    right, keyboard = row.right, ui.rig.keyboard_on_offer
    for part in reversed(RigPart):
        if not (keyboard and part is RigPart.KEYS):  # the offer takes the place of its light
            right = _lamp(ui, row, right, part)
    if keyboard:
        label = f"Play {keyboard.partition(':')[0]}"
        width = min(right - x - 20, ui.canvas.width(label, 12) + 24)
        press, help = partial(ui.do, MIDI_KEYS, keyboard), f"Play the Keys voice from {keyboard}."
        widgets.button(
            ui,
            row._replace(x=right - width - 8, w=width),
            label,
            "play keyboard",
            press,
            help,
            lit=theme.WARNING,
        )


def _lamp(ui: Ui, row: Box, right: float, part: RigPart) -> float:
    """It is named for its part and not for its device, so there is always room. Returns where it starts."""
    rig, name = ui.rig, f"lamp {part.value}"
    lamp, pages = rig.lamp(part), [surface.page for surface in rig.surfaces if part is RigPart.SURFACE]
    label = (
        f"{part.value}: {pages[0]}"
        if len(pages) == 1
        else f"{len(pages)} controllers"
        if pages
        else part.value
    )
    label = f"Link: {lamp.state}" if part is RigPart.LINK and lamp.well else label
    width = min(170, ui.canvas.width(label, 12)) + 25
    box = row._replace(x=right - width, w=width)
    if ui.is_hovered(name):
        ui.canvas.rounded(box, theme.BUTTON)
    widgets.lamp(ui, (box.x + 9, box.centre[1]), lamp)
    colour = theme.QUIET if lamp.well is None else theme.TEXT
    ui.canvas.text(label, (box.x + 19, box.centre[1]), 12, colour, room=width - 23)
    ui.spots.append(
        Spot(
            name,
            box,
            f"{part.value}: {lamp.state}. {lamp.remedy or 'Click to set it up.'}",
            partial(_open, ui, part),
        )
    )
    return box.x


def _open(ui: Ui, part: RigPart, _: object) -> None:
    if part in setup.CONTROLS:
        ui.sheet(setup.SetupSheet).show(part)
    else:
        (ui.sheet(SurfaceSheet) if part is RigPart.SURFACE else ui.sheet(StandsSheet)).open()
