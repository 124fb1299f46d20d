"""Where each voice goes on MIDI out, what goes with its notes, and how other tunings are sent."""

from functools import partial

from ...controls.declared.rig import MAIN_PORT, MIDI_HEAT, MIDI_ON_SHARE, MIDI_PROGRAMS, MIDI_TUNING
from ...music.voices import VOICES
from .. import theme, widgets
from ..canvas import Box
from ..sheet import Sheet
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
            following = ports[(ports.index(chosen) + 1) % len(ports) if chosen in ports else 0]
            label = (
                "The port of MIDI out"
                if chosen == MAIN_PORT
                else chosen + " (waited for)" * (chosen not in ports)
            )
            press = partial(ui.do, voice.port, following)
            widgets.button(
                ui,
                row._replace(x=row.x + 230, w=420),
                label,
                voice.port.address,
                press,
                "Click for the next port.",
            )
        y = box.y + 32 * len(VOICES) + 20
        widgets.switch(ui, Box(box.x, y, 220, 26), "Send programs", MIDI_PROGRAMS)
        widgets.stepper(ui, Box(box.x + 230, y, 205, 26), MIDI_HEAT, "Heat as CC: {}")
        widgets.stepper(ui, Box(box.x + 445, y, 205, 26), MIDI_ON_SHARE, "Share On as CC: {}")
        y += 46
        widgets.stepper(ui, Box(box.x, y, 220, 26), MIDI_TUNING, "Other tunings: {}")
        paragraph(ui, Box(box.x, y + 36, 650, box.h), _TUNINGS)

    def close(self) -> None:
        self.ui.sheets["setup"].open()
