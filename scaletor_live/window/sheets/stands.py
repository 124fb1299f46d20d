"""The music stands: who can reach them, and their address."""

from functools import partial

from ...controls.declared.rig import PHONES, STANDS
from ...session.rig_state import RigPart
from .. import theme, widgets
from ..canvas import Box
from ..sheet import Sheet
from ..ui import Ui
from .parts import paragraph

_ABOUT = (
    "A stand shows a player the scale, the next change and the countdown, transposed for their instrument."
)
_OPEN = (
    "The room's network can now reach the stands. "
    "Anyone on it who has this code can read them, but cannot change "
    "the music, and OSC is not opened by it. Scan the code with a phone on the same Wi-Fi."
)
_CLOSED = "Only this computer can reach the stands. Switch on Phones to open them to the room's network."


class StandsSheet(Sheet):
    name, title, tab_label = "stands", "Music stands", "Stands"
    tab_help = "Show the band the scale on their phones."

    def draw(self, box: Box) -> None:
        ui = self.ui
        address, side = ui.rig.stands_address, min(box.h, 340)
        words = box._replace(w=box.w - side - 30)
        y = paragraph(ui, words, _ABOUT, theme.TEXT) + 14
        serving, phones = Box(box.x, y, 300, 30).columns(2, 8)
        widgets.switch(ui, serving, "Stands: on" if ui[STANDS] else "Stands: off", STANDS)
        is_open = ui[STANDS] and ui[PHONES]
        label, lit = "Phones: on" if is_open else "Phones: off", theme.WARNING if is_open else None
        widgets.button(
            ui,
            phones,
            label,
            "phones",
            partial(_open_to_phones, ui, not is_open),
            ui.help_for(PHONES),
            lit=lit,
        )
        if not ui[STANDS]:
            return
        y = paragraph(
            ui,
            words._replace(y=y + 46),
            _OPEN if is_open else _CLOSED,
            theme.WARNING if is_open else theme.QUIET,
        )
        ui.canvas.text(address or "Starting…", (box.x, y + 30), 17, theme.ON, room=words.w)
        if address:
            ui.canvas.text(ui.rig.lamp(RigPart.STANDS).state, (box.x, y + 60), 13.5, theme.QUIET)
        if is_open and "key=" in address:
            ui.canvas.qr_code(Box(box.right - side, box.y, side, side), address)


def _open_to_phones(ui: Ui, is_open: bool) -> None:
    ui.do(PHONES, is_open)
    ui.do(STANDS, True)
