"""The two pages under Sound: how the voices play, and what each of them sounds like."""

from functools import partial
from pathlib import Path

from ...controls.declared.rig import BANK
from ...music.voices import VOICES, Voice
from .. import theme, widgets
from ..canvas import Box
from ..sheet import Sheet
from ..ui import Ui
from .bank import BankChooser, ProgramChooser
from .parts import tabs
from .settings import SettingsSheet

_ROW, _LABELS = 29, 78


class SoundSheet(SettingsSheet):
    name, title = "sound", "Sound"

    @property
    def is_in_view(self) -> bool:
        return self.is_open or self.ui.sheet(MixSheet).is_open

    def draw(self, box: Box) -> None:
        _heading(self.ui, box)
        super().draw(box)


class MixSheet(Sheet):
    name, title = "mix", "Sound"

    def draw(self, box: Box) -> None:
        ui = self.ui
        _heading(ui, box)
        for row, control in enumerate(VOICES[0].sound_controls(), 1):
            ui.canvas.text(
                control.address.partition(".")[2], (box.x, box.y + _ROW * row + 8), 12, theme.QUIET
            )
        columns = Box(box.x + _LABELS, box.y, box.w - _LABELS, box.h).columns(len(VOICES), 8)
        for column, voice in zip(columns, VOICES, strict=True):
            _voice(ui, column, voice)
        place, bank = Box(box.right - 330, box.y - 40, 250, 26), f"Bank: {Path(ui[BANK]).stem}"
        widgets.opener(ui, place, bank, ui.sheet(BankChooser), "Play sampled instruments from a SoundFont.")


def _heading(ui: Ui, body: Box) -> None:
    pages = {ui.sheet(SoundSheet): "Playing and effects", ui.sheet(MixSheet): "Instruments and mix"}
    tabs(ui, Box(body.x + 80, body.y - 40, 300, 26).columns(2, 4), pages)


def _voice(ui: Ui, column: Box, voice: type[Voice]) -> None:
    ui.canvas.text(voice.title, (column.centre[0], column.y + 10), 13, theme.ON, align=0.5, bold=True)
    for row, control in enumerate(voice.sound_controls(), 1):
        place = Box(column.x, column.y + _ROW * row - 4, column.w, _ROW - 5)
        if control is voice.timbre:
            widgets.stepper(ui, place, control)
        elif control is voice.program:
            choose = partial(ui.sheet(ProgramChooser).open_for, control)
            widgets.button(ui, place, ui.shown(control), control.address, choose, ui.help_for(control))
        else:
            widgets.slider(ui, place, control)
