"""A voice's meter, mute and solo, as the console and the mixer both show them."""

import math

from ..controls.declared.form import MUTE_QUANTIZE
from ..music.voices import VOICES, Voice
from . import theme, widgets
from .canvas import Box
from .ui import Ui
from .watching import by_outcome

_METER_STEPS = 16


def is_heard(ui: Ui, voice: type[Voice]) -> bool:
    return ui[voice.level] > 0 and voice.name not in ui.status.silent


def meter(ui: Ui, box: Box, voice: type[Voice]) -> None:
    steps = _meter_steps(ui, voice.name)
    height = box.h * steps / _METER_STEPS
    colour = theme.ALARM if steps == _METER_STEPS else theme.ON
    ui.canvas.fill(box._replace(y=box.bottom - height, h=height), colour)


@by_outcome
def _meter_steps(ui: Ui, voice: str) -> int:
    """Of 3 dB each, up to full scale."""
    peak = ui.rig.meters.get(voice, 0.0)
    return min(_METER_STEPS, max(0, math.ceil(_METER_STEPS + 20 * math.log10(peak) / 3))) if peak else 0


def mute_and_solo(ui: Ui, mute: Box, solo: Box, voice: type[Voice]) -> None:
    """A ring marks a voice that waits for the bar, and a blue M one that a solo silences."""
    has_soloist, is_silent = any(ui[each.solo] for each in VOICES), voice.name in ui.status.silent
    widgets.switch(ui, mute, "M", voice.mute, theme.WARNING)
    widgets.switch(ui, solo, "S", voice.solo, theme.NEIGHBOUR)
    will_be_silent = not ui[voice.solo] if has_soloist else ui[voice.mute]
    if ui[MUTE_QUANTIZE] == "bar" and will_be_silent != is_silent:
        ui.canvas.outline(mute, theme.WARNING)
    elif is_silent and not ui[voice.mute]:
        ui.canvas.text("M", mute.centre, 12, theme.NEIGHBOUR, align=0.5)
