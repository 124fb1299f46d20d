"""The picture for the audience, in the player's own window."""

from .. import theme
from ..canvas import Box
from ..ui import Ui


def draw(ui: Ui, box: Box) -> None:
    ui.stage_picture.draw(ui.canvas, ui.snapshot, ui.state, ui.order_curve)
    if ui.is_before(ui.state.stage_hint_until):
        hint = "Esc leaves the stage view. I shows the figures, and L the lattice."
        ui.canvas.text(hint, (box.centre[0], box.y + 22), 14, theme.QUIET, align=0.5)
