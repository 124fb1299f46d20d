"""One line: a notice, help for what is under the mouse, or what the preset has to say."""

from .. import theme
from ..canvas import Box
from ..ui import Ui


def shows(ui: Ui) -> tuple[str, str]:
    snapshot, rig = ui.snapshot, ui.snapshot.rig
    own, until = ui.look.notice
    notice = own if snapshot.time < until else rig.notice
    if ui.look.choosing:
        notice = "Click the control that the knob or pad is to move. Esc cancels."
    elif rig.learning:
        notice = (
            f"Learning {rig.learning}: move a fader, turn a knob to the right, or press a pad. Esc cancels."
        )
    elif not notice:
        address, until = ui.look.moved
        reason = ui.why_idle(ui.look.hover) or (ui.why_idle(address) if snapshot.time < until else "")
        notice = reason and f"This fader can do nothing now. {reason}"
    if ui.look.stage and not ui.look.sheet:
        return "Esc leaves the stage view.", ""
    return ui.look.help or snapshot.status.about, notice


def draw(ui: Ui, box: Box) -> None:
    (help, notice), y = shows(ui), box.centre[1]
    used = ui.canvas.text(notice, (box.right - 6, y), 12.5, theme.WARNING, align=1, room=box.w - 12)
    if used < box.w - 200:
        ui.canvas.text(help, (box.x + 6, y), 12.5, theme.QUIET, room=box.w - used - 40)
