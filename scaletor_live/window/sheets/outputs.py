"""Which outputs of the sound device each voice and the click are heard on."""

from ...controls.declared.rig import CLICK_OUTPUT
from ...controls.sound_kinds import channels_in
from ...music.voices import VOICES
from .. import theme, widgets
from ..canvas import Box
from ..sheet import Sheet
from .parts import paragraph

_ABOUT = (
    "The main mix is on outputs 1 and 2. A voice that has outputs of its own leaves that mix, "
    "and goes out with no echo, reverb or filter."
)


class OutputsSheet(Sheet):
    name, title = "outputs", "Outputs for a desk"

    def draw(self, box: Box) -> None:
        ui, count = self.ui, self.ui.rig.sound_channels
        rows = [(voice.title, voice.output, "it stays in the mix") for voice in VOICES]
        rows.append(("Click", CLICK_OUTPUT, "it is not heard"))
        for number, (title, control, otherwise) in enumerate(rows):
            row = Box(box.x, box.y + 32 * number, box.w, 26)
            ui.canvas.text(title, (row.x, row.centre[1]), 13.5, theme.TEXT)
            widgets.stepper(ui, row._replace(x=row.x + 80, w=140), control)
            if count and max(channels_in(ui[control]), default=0) >= count:
                warning = f"This device has {count} outputs, so {otherwise}."
                ui.canvas.text(warning, (row.x + 232, row.centre[1]), 12, theme.WARNING)
        paragraph(ui, Box(box.x, box.y + 32 * len(rows) + 8, box.w, box.h), _ABOUT)

    def close(self) -> None:
        self.ui.sheets["setup"].open()
