"""A number that is being typed. Nothing is sent before Enter."""

from functools import partial

from ...controls.declared.time import PLAYING
from ...errors import UserError
from .. import theme
from ..sheets.parts import paragraph, text_box
from ..state import TypedNumber
from ..ui import Ui
from .frame import beside, framed, height_of

_WIDTH, _PAD, _TEXT_BOX, _HINT = 236, 8, 28, 12


def draw(ui: Ui, number: TypedNumber) -> None:
    control = number.control
    allowed = control.kind.allowed if control.kind else ""
    hint = number.problem or f"Type {allowed}, then Enter. Left empty, it is {control.default:g}."
    height = _TEXT_BOX + height_of(ui, _WIDTH - 2 * _PAD, hint, 6, _HINT) + 2 * _PAD
    box = framed(ui, beside(ui, number.anchor, _WIDTH, height)).inset(_PAD)
    text_box(ui, box._replace(h=_TEXT_BOX), number.typed)
    colour = theme.WARNING if number.problem else theme.QUIET
    paragraph(ui, box._replace(y=box.y + _TEXT_BOX + 6), hint, colour, _HINT)
    ui.sheet_keys |= {"return": partial(_enter, ui, number), "escape": ui.state.close_popup}
    # A stray click on a fader must not take the transport's key away.
    if number.typed.text and number.typed.span == (0, len(number.typed.text)):
        ui.sheet_keys["space"] = partial(_play_or_stop, ui)


def _enter(ui: Ui, number: TypedNumber) -> None:
    control, text = number.control, number.typed.text.strip()
    try:
        value = control.kind.read(text) if text and control.kind else control.default
    except UserError as error:
        number.problem = f"{error}."
        number.typed.select_all()
        return
    ui.state.close_popup()
    number.then(value)


def _play_or_stop(ui: Ui) -> None:
    ui.state.close_popup()
    ui.cycle(PLAYING)
