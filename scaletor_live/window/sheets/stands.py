"""The music stands: who can reach them, their address, and cues for the band."""

from functools import partial

from ...controls.declared.presets import RECALL_QUANTIZE, WITH_WARNING
from ...controls.declared.rig import PHONES, STAND_CUE, STANDS
from ...session.rig_state import RigPart
from .. import theme, widgets
from ..canvas import Box
from ..sheet import Sheet
from ..ui import Ui
from .parts import ask_for_text, paragraph

_ABOUT = "A stand shows a player the chart, the scale and what comes next, transposed for their instrument."
_OPEN = (
    "The room's network can now reach the stands. "
    "Anyone on it who has this code can read them, but cannot change "
    "the music, and OSC is not opened by it. Scan the code with a phone on the same Wi-Fi."
)
_CLOSED = "Only this computer can reach the stands. Switch on Phones to open them to the room's network."
_UNWARNED = "Next changes the piece with less than a bar's warning."
_WARNED = "Next gives the band a whole bar's warning. A second press goes at once."
_CUES = "Solos", "Head", "Last time", "Softer", "Build", "Watch me"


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
        ui.canvas.text(address or "Starting…", (box.x, y + 20), 17, theme.ON, room=words.w)
        if address:
            ui.canvas.text(ui.rig.lamp(RigPart.STANDS).state, (box.x, y + 44), 13.5, theme.QUIET)
        _cues(ui, Box(box.x, y + 64, words.w, 28))
        if is_open:
            _offer_warning(ui, Box(box.x, y + 104, words.w, 28))
        if is_open and "key=" in address:
            ui.canvas.qr_code(Box(box.right - side, box.y, side, side), address)


def _cues(ui: Ui, box: Box) -> None:
    *ready, own = box.columns(len(_CUES) + 1, 6)
    for place, text in zip(ready, _CUES, strict=True):
        widgets.step_button(ui, place, text, STAND_CUE, text)
    about = "Every stand shows it for a few seconds."
    ask = partial(ask_for_text, ui, "A cue for the band", about, "", partial(_send_cue, ui), "Send")
    widgets.button(ui, own, "Cue…", "own cue", ask, "Type a few words for every stand.")


def _send_cue(ui: Ui, text: str) -> None:
    ui.do(STAND_CUE, STAND_CUE.read(text.strip() or None))


def _offer_warning(ui: Ui, box: Box) -> None:
    is_warned = ui[RECALL_QUANTIZE] == WITH_WARNING
    widgets.button(
        ui,
        box._replace(w=146),
        "Warning: on" if is_warned else "Give a bar's warning",
        "warning",
        partial(ui.do, RECALL_QUANTIZE, RECALL_QUANTIZE.default if is_warned else WITH_WARNING),
        ui.help_for(RECALL_QUANTIZE),
        lit=theme.SELECTED if is_warned else None,
    )
    colour = theme.QUIET if is_warned else theme.WARNING
    text = _WARNED if is_warned else _UNWARNED
    ui.canvas.text(text, (box.x + 158, box.centre[1]), 13.5, colour, room=box.w - 158)


def _open_to_phones(ui: Ui, is_open: bool) -> None:
    ui.do(PHONES, is_open)
    ui.do(STANDS, True)
