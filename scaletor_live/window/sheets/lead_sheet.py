"""A lead sheet that is dropped on the window, and what of it is not played as it is written."""

from functools import partial
from pathlib import Path

from ...controls.declared.presets import RECALL, REREAD
from ...library.preset import imports
from ...music.moments.scene import Preset
from .. import theme
from ..canvas import Box
from ..scroll import Scroll
from ..sheet import Sheet
from ..spot import Spot
from ..tune.editor import scroll_mark
from ..ui import Ui
from .parts import Action, buttons, paragraph
from .tune import TuneSheet

_ROW = 42


class LeadSheetNotices(Sheet):
    name, title = "lead_sheet", "Not played as it is written"

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.notices: tuple[str, ...] = ()
        self.scroll = Scroll()

    def take_in(self, path: Path) -> None:
        self.ui.files.run(partial(imports.take_in_lead_sheet, path), self._play)

    def _play(self, preset: Preset) -> None:
        ui, self.notices, self.scroll = self.ui, preset.notices, Scroll()
        ui.do(REREAD)
        ui.do(RECALL, preset.identity)
        ui.say(f"“{preset.name}” is now among your presets.")
        if self.notices:
            self.open()
        else:
            self._show_chart()

    def _show_chart(self) -> None:
        self.ui.sheet(TuneSheet).open()
        self.ui.sheet(TuneSheet).leave_text()

    def draw(self, box: Box) -> None:
        ui, shown, first = self.ui, int((box.h - 34) // _ROW), self.scroll.first
        last = max(0, len(self.notices) - shown)
        ui.spots.append(Spot(self.name, box, wheel=lambda by: self.scroll.move(-by, 0, last), is_stop=False))
        for number, notice in enumerate(self.notices[first : first + shown]):
            paragraph(ui, Box(box.x, box.y + number * _ROW, box.w - 12, _ROW), notice, theme.TEXT)
        scroll_mark(ui, Box(box.right - 3, box.y, 3, shown * _ROW), first, shown, len(self.notices))
        ui.sheet_keys["return"] = self._show_chart
        go_on = Action("Show the chart", "Enter", self._show_chart, theme.SELECTED)
        buttons(ui, box._replace(y=box.bottom - 26), [go_on])
