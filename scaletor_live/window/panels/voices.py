"""The level, the mute and the solo of each voice, and the main volume."""

import math

from ...controls.declared.form import MUTE_QUANTIZE
from ...controls.declared.sound import PANIC, VOLUME
from ...music.voices import VOICES, Voice
from .. import theme, widgets
from ..canvas import Box
from ..sheets.sound import SoundSheet
from ..ui import Ui
from ..watching import by_outcome

_METER_STEPS = 16
_COLUMNS = (*VOICES, None)
WIDTH = 16 + 36 * len(_COLUMNS)


def draw(ui: Ui, box: Box) -> None:
    inner = box.inset(8, 9)
    for place, voice in zip(inner.columns(len(_COLUMNS)), _COLUMNS, strict=True):
        level, label = (voice.level, voice.title) if voice else (VOLUME, "Main")
        x, is_up = place.centre[0], ui[level] > 0 and not (voice and voice.name in ui.status.silent)
        ui.canvas.text(
            label, (x, place.y + 11), 11, theme.TEXT if is_up else theme.QUIET, align=0.5, room=place.w
        )
        colour = theme.MUTED if not is_up else theme.TEXT if level == VOLUME else theme.NEIGHBOUR
        foot = place.bottom - (72 if voice else 31)
        fader = Box(place.x, place.y + 22, place.w, foot - place.y - 35)
        if voice:
            _meter(ui, Box(x + 13, fader.y + 5, 3, fader.h - 10), _meter_steps(ui, voice.name))
        widgets.fader(ui, fader, level, colour, cap=24)
        widgets.holder(ui, (x, foot - 7), level, place.w)
        if voice:
            _mute_and_solo(ui, Box(place.x + 3, foot, place.w - 6, 40), voice)
    when, sound, panic = Box(inner.x + 2, inner.bottom - 26, inner.w - 4, 25).columns(3, 4)
    widgets.cycler(ui, when, "Mute on bar" if ui[MUTE_QUANTIZE] == "bar" else "Mute now", MUTE_QUANTIZE)
    widgets.opener(
        ui, sound, "Sound…", ui.sheet(SoundSheet), "Timbres, registers, patterns, echo and reverb."
    )
    widgets.step_button(ui, panic, "Panic", PANIC, lit=theme.ALARM)


@by_outcome
def _meter_steps(ui: Ui, voice: str) -> int:
    """Of 3 dB each, up to full scale."""
    peak = ui.rig.meters.get(voice, 0.0)
    return min(_METER_STEPS, max(0, math.ceil(_METER_STEPS + 20 * math.log10(peak) / 3))) if peak else 0


def _meter(ui: Ui, box: Box, steps: int) -> None:
    height = box.h * steps / _METER_STEPS
    colour = theme.ALARM if steps == _METER_STEPS else theme.ON
    ui.canvas.fill(box._replace(y=box.bottom - height, h=height), colour)


def _mute_and_solo(ui: Ui, box: Box, voice: type[Voice]) -> None:
    """A ring marks a voice that waits for the bar, and a blue M one that a solo silences."""
    mute, solo = box.rows(2, 2)
    has_soloist, is_silent = any(ui[each.solo] for each in VOICES), voice.name in ui.status.silent
    widgets.switch(ui, mute, "M", voice.mute, theme.WARNING)
    widgets.switch(ui, solo, "S", voice.solo, theme.NEIGHBOUR)
    will_be_silent = not ui[voice.solo] if has_soloist else ui[voice.mute]
    if ui[MUTE_QUANTIZE] == "bar" and will_be_silent != is_silent:
        ui.canvas.outline(mute, theme.WARNING)
    elif is_silent and not ui[voice.mute]:
        ui.canvas.text("M", mute.centre, 12, theme.NEIGHBOUR, align=0.5)
