"""The level, the mute and the solo of each voice, and the main volume."""

from ...controls.declared.form import MUTE_QUANTIZE
from ...controls.declared.sound import PANIC, VOLUME
from ...music.voices import VOICES
from .. import channel, theme, widgets
from ..canvas import Box
from ..sheets.sound import SoundSheet
from ..ui import Ui

_COLUMNS = (*VOICES, None)
WIDTH = 16 + 36 * len(_COLUMNS)


def draw(ui: Ui, box: Box) -> None:
    inner = box.inset(8, 9)
    columns, buttons = inner._replace(h=inner.h - 28), Box(inner.x + 2, inner.bottom - 26, inner.w - 4, 25)
    ui.patches.draw(_channels, columns)
    for place, voice in zip(columns.columns(len(_COLUMNS)), VOICES, strict=False):
        fader = _fader_in(place, has_switches=True)
        channel.meter(ui, Box(place.centre[0] + 13, fader.y + 5, 3, fader.h - 10), voice)
    ui.patches.draw(_buttons, buttons)


def _fader_in(place: Box, has_switches: bool) -> Box:
    return Box(place.x, place.y + 22, place.w, place.h - (79 if has_switches else 38))


def _channels(ui: Ui, box: Box) -> None:
    ui.canvas.fill(box, theme.PANEL)
    for place, voice in zip(box.columns(len(_COLUMNS)), _COLUMNS, strict=True):
        level, label = (voice.level, voice.title) if voice else (VOLUME, "Main")
        x, is_up = place.centre[0], channel.is_heard(ui, voice) if voice else ui[level] > 0
        ui.canvas.text(
            label, (x, place.y + 11), 11, theme.TEXT if is_up else theme.QUIET, align=0.5, room=place.w
        )
        colour = theme.MUTED if not is_up else theme.TEXT if level == VOLUME else theme.NEIGHBOUR
        widgets.fader(ui, fader := _fader_in(place, bool(voice)), level, colour, cap=24)
        widgets.holder(ui, (x, fader.bottom + 6), level, place.w)
        if voice:
            mute, solo = Box(place.x + 3, fader.bottom + 13, place.w - 6, 40).rows(2, 2)
            channel.mute_and_solo(ui, mute, solo, voice)


def _buttons(ui: Ui, box: Box) -> None:
    ui.canvas.fill(box, theme.PANEL)
    when, sound, panic = box.columns(3, 4)
    widgets.cycler(ui, when, "Mute on bar" if ui[MUTE_QUANTIZE] == "bar" else "Mute now", MUTE_QUANTIZE)
    widgets.opener(
        ui, sound, "Sound…", ui.sheet(SoundSheet), "The mixer: instruments, patterns, echo and reverb."
    )
    widgets.step_button(ui, panic, "Panic", PANIC, lit=theme.ALARM)
