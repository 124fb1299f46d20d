"""Where an overlay stands, and its ground."""

from .. import theme
from ..canvas import Box
from ..sheets.parts import paragraph
from ..spot import Spot
from ..ui import Ui

MARGIN = 6
"""The least room between an overlay and the edge of the window."""


def beside(ui: Ui, anchor: Box, width: float, height: float) -> Box:
    """Under what opened it, or else over it, and always within the window."""
    room = ui.canvas.box.inset(MARGIN)
    y = anchor.bottom + 3 if anchor.bottom + 3 + height <= room.bottom else anchor.y - 3 - height
    return Box(max(room.x, min(anchor.x, room.right - width)), max(room.y, y), width, height)


def framed(ui: Ui, box: Box) -> Box:
    """Nothing of the overlay may be drawn before this, or outside the box."""
    ui.covered.keep(ui.canvas, box.inset(-4))
    ui.canvas.rounded(box.inset(-3), theme.BACKDROP, 10)
    ui.canvas.rounded(box, theme.MUTED, 8)
    ui.canvas.rounded(box.inset(1), theme.RAISED, 7)
    ui.spots.append(Spot("overlay", box, wheel=lambda _: None, is_stop=False))
    return box


def height_of(ui: Ui, width: float, text: str, gap: float, size: float = 13.5) -> float:
    """Of a paragraph and the gap after it."""
    with ui.canvas.within(Box(0, 0, 0, 0)):
        return paragraph(ui, Box(0, 0, width, 0), text, size=size) + gap if text else 0
