"""One line: a notice, help for what is under the mouse, or what the preset has to say."""

from .. import theme
from ..canvas import Box
from ..ui import Ui


def texts(ui: Ui) -> tuple[str, str]:
    """The help, and the notice."""
    rig = ui.rig
    own, until = ui.state.notice
    notice = own if ui.is_before(until) else rig.notice
    if ui.state.choosing:
        notice = "Click the control that the knob or pad is to move. Esc cancels."
    elif rig.learning:
        notice = (
            f"Learning {rig.learning}: move a fader, turn a knob to the right, or press a pad. Esc cancels."
        )
    elif not notice:
        moved, until = ui.state.moved
        reason = ui.why_idle(ui.state.pointed_at) or (ui.why_idle(moved) if ui.is_before(until) else "")
        notice = reason and f"This fader can do nothing now. {reason}"
    return ui.state.help or ui.status.about, notice


def draw(ui: Ui, box: Box) -> None:
    (help, notice), y = texts(ui), box.centre[1]
    used = ui.canvas.text(notice, (box.right - 6, y), 12.5, theme.WARNING, align=1, room=box.w - 12)
    if used < box.w - 200:
        ui.canvas.text(help, (box.x + 6, y), 12.5, theme.QUIET, room=box.w - used - 40)
