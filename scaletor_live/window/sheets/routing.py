"""Where each voice goes on MIDI out, what goes with its notes, and how other tunings are sent."""

from functools import partial

from ...controls.declared.rig import MAIN_PORT, MIDI_HEAT, MIDI_ON_SHARE, MIDI_PROGRAMS, MIDI_TUNING
from ...music.voices import VOICES
from .. import theme, widgets
from ..canvas import Box
from ..sheet import Sheet
from ..state import MenuItem
from .parts import paragraph

_TUNINGS = (
    "Outside 12 divisions, mpe gives each note a channel and a bend, "
    "so the channels above do not count. With sysex the "
    "synth is retuned by the MIDI Tuning Standard, and with mts-esp the plug-ins on this computer are."
)


class RoutingSheet(Sheet):
    name, title = "routing", "Voices on MIDI out"

    def draw(self, box: Box) -> None:
        ui = self.ui
        ports = [MAIN_PORT, *ui.rig.outputs]
        for number, voice in enumerate(VOICES):
            row = Box(box.x, box.y + 32 * number, box.w, 26)
            ui.canvas.text(voice.title, (row.x, row.centre[1]), 13.5, theme.TEXT)
            widgets.stepper(ui, row._replace(x=row.x + 80, w=140), voice.midi_channel, "Channel {}")
            chosen = ui[voice.port]
            items = [
                MenuItem(_port_in_words(port, ports), partial(ui.do, voice.port, port), port == chosen)
                for port in dict.fromkeys([*ports, chosen])
            ]
            place, label = row._replace(x=row.x + 230, w=420), _port_in_words(chosen, ports)
            widgets.menu(ui, place, label, voice.port.address, items, ui.help_for(voice.port))
        y = box.y + 32 * len(VOICES) + 20
        widgets.switch(ui, Box(box.x, y, 220, 26), "Send programs", MIDI_PROGRAMS)
        widgets.stepper(ui, Box(box.x + 230, y, 205, 26), MIDI_HEAT, "Heat as CC: {}")
        widgets.stepper(ui, Box(box.x + 445, y, 205, 26), MIDI_ON_SHARE, "Share On as CC: {}")
        y += 46
        widgets.stepper(ui, Box(box.x, y, 220, 26), MIDI_TUNING, "Other tunings: {}")
        paragraph(ui, Box(box.x, y + 36, 650, box.h), _TUNINGS)

    def close(self) -> None:
        self.ui.sheets["setup"].open()


def _port_in_words(port: str, present: list[str]) -> str:
    return "The port of MIDI out" if port == MAIN_PORT else port + " (waited for)" * (port not in present)
