"""The frame of whatever is open in place of the bell."""

from .. import widgets
from ..canvas import Box
from ..ui import Ui


def draw(ui: Ui, box: Box) -> None:
    inner = box.inset(20, 14)
    ui.sheet_keys, ui.typing, ui.sheet_spots = {}, None, ui.spots
    if sheet := ui.state.sheet:
        ui.canvas.text(sheet.title, (inner.x, inner.y + 13), 18, bold=True)
        sheet.draw(Box(inner.x, inner.y + 40, inner.w, inner.h - 40))
        widgets.button(ui, Box(inner.right - 64, inner.y, 64, 26), "Close", "close", sheet.close, "Esc")
