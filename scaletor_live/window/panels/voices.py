"""The level of each voice, and the main volume."""

from ...controls.declared.sound import PANIC, VOLUME
from ...music.voices import VOICES
from .. import theme, widgets
from ..canvas import Box
from ..sheets.settings import SoundSheet
from ..ui import Ui

_FADERS = {**{voice.level: voice.title for voice in VOICES}, VOLUME: "Main"}
WIDTH = 16 + 36 * len(_FADERS)


def draw(ui: Ui, box: Box) -> None:
    inner = box.inset(8, 9)
    for place, (level, label) in zip(inner.columns(len(_FADERS)), _FADERS.items(), strict=True):
        x, is_up = place.centre[0], ui[level] > 0
        ui.canvas.text(
            label, (x, place.y + 11), 11, theme.TEXT if is_up else theme.QUIET, align=0.5, room=place.w
        )
        colour = theme.MUTED if not is_up else theme.TEXT if level == VOLUME else theme.NEIGHBOUR
        widgets.fader(ui, Box(place.x, place.y + 26, place.w, place.h - 72), level, colour, cap=24)
        widgets.holder(ui, (x, place.bottom - 37), level, place.w)
    sound, panic = Box(inner.x + 2, inner.bottom - 26, inner.w - 4, 25).columns(2, 6)
    widgets.opener(
        ui, sound, "Sound…", ui.sheet(SoundSheet), "Timbres, registers, patterns, echo and reverb."
    )
    widgets.step_button(ui, panic, "Panic", PANIC, lit=theme.ALARM)
