"""The mixer: a channel for each voice, the chosen voice's own controls, the effects and the main output."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ...controls.control import Control, Scope
from ...controls.declared.rig import BANK, NO_PORT
from ...controls.declared.sound import PANIC
from ...music.console.declarations import groups_for
from ...music.voices import VOICES, Voice
from ...music.voices.keys import DAMP
from .. import channel, labels, theme, widgets
from ..canvas import Box
from ..scroll import Scroll
from ..sheet import Sheet
from ..spot import Spot
from ..state import MenuItem
from ..ui import Ui
from . import rows
from .bank import BankChooser, ProgramChooser

_CHOSEN_WIDTH, _EFFECTS_HEIGHT, _GAP = 372, 4 * rows.ROW, 12
_HEAD, _FOOT = 132, 44  # of a channel, above and below its fader
_CHOSEN = theme.mixed(theme.PANEL, theme.NEIGHBOUR, 0.1)


class SoundSheet(Sheet):
    name, title = "sound", "Sound"

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.chosen = VOICES[0].name
        self.voice_page, self.effects_page = Scroll(), Scroll()

    def choose(self, voice: type[Voice]) -> None:
        self.chosen = voice.name
        self.voice_page.go_to(0)

    def draw(self, box: Box) -> None:
        """The meters move on every frame, so all else is kept as a patch."""
        ui = self.ui
        ui.patches.draw(self._draw_controls, box)
        for place, voice in _channels(box):
            channel.meter(ui, _meter(place), voice)
        bank = "the built-in sounds" if ui[BANK] == NO_PORT else Path(ui[BANK]).stem
        place, help = Box(box.right - 274, box.y - 40, 200, 26), "Play sampled instruments from a SoundFont."
        widgets.opener(ui, place, f"Bank: {bank}…", ui.sheet(BankChooser), help)

    def _draw_controls(self, ui: Ui, box: Box) -> None:
        ui.canvas.fill(box, theme.PANEL)
        for place, voice in _channels(box):
            _channel(ui, place, voice, voice.name == self.chosen, partial(self.choose, voice))
        voice = next(voice for voice in VOICES if voice.name == self.chosen)
        place = Box(box.right - _CHOSEN_WIDTH, box.y, _CHOSEN_WIDTH, box.h - _EFFECTS_HEIGHT - _GAP)
        ui.canvas.rounded(place, _CHOSEN, 6)
        ui.canvas.text(voice.title, (place.x + 12, place.y + 17), 15, bold=True)
        own = [(labels.PLAYING, control) for control in _own_controls(ui, voice)]
        rows.draw(
            ui, Box(place.x + 12, place.y + 32, place.w - 24, place.h - 36), own, 2, self.voice_page, "more"
        )
        place = Box(box.x, box.bottom - _EFFECTS_HEIGHT, box.w, _EFFECTS_HEIGHT)
        rows.draw(ui, place, _shared_controls(ui), 5, self.effects_page, "more effects")


def _channels(body: Box) -> list[tuple[Box, type[Voice]]]:
    room = Box(body.x, body.y, body.w - _CHOSEN_WIDTH - 6, body.h - _EFFECTS_HEIGHT - _GAP)
    return list(zip(room.columns(len(VOICES), 3), VOICES, strict=True))


def _fader(place: Box) -> Box:
    return Box(place.centre[0] - 24, place.y + _HEAD, 36, place.h - _HEAD - _FOOT)


def _meter(place: Box) -> Box:
    fader = _fader(place)
    return Box(fader.right + 2, fader.y + 5, 6, fader.h - 10)


def _channel(ui: Ui, box: Box, voice: type[Voice], is_chosen: bool, choose: Callable[[], None]) -> None:
    canvas, inner, is_heard = ui.canvas, box.inset(3), channel.is_heard(ui, voice)
    canvas.rounded(box, _CHOSEN if is_chosen else theme.RAISED, 6)
    help, lit = f"Show how {voice.title} plays, and its tone.", theme.ON if is_chosen else None
    name = f"voice {voice.name}"
    widgets.button(
        ui, inner._replace(h=24), voice.title, name, choose, help, lit=lit, size=13, faint=not is_heard
    )
    _instrument(ui, Box(inner.x, inner.y + 27, inner.w, 32), voice)
    pan, reverb, echo = Box(inner.x, inner.y + 62, inner.w, _HEAD - 69).rows(3, 3)
    side = ui[voice.pan]
    widgets.slider(
        ui, pan, voice.pan, text=f"{'Left' if side < 0 else 'Right'} {abs(side):.2f}" if side else "Centre"
    )
    widgets.slider(ui, reverb, voice.reverb, text="Reverb {}")
    widgets.slider(ui, echo, voice.delay, text="Echo {}")
    fader = _fader(box)
    widgets.fader(ui, fader, voice.level, theme.NEIGHBOUR if is_heard else theme.MUTED)
    canvas.fill(_meter(box), theme.BACKDROP)
    number = Box(inner.x, fader.bottom, inner.w, 18)
    canvas.text(ui.shown(voice.level), number.centre, 11.5, theme.QUIET, align=0.5)
    type_level = partial(widgets.type_number, ui, number, voice.level)
    ui.spots.append(Spot(f"{voice.level.address} number", number, "Type the level.", lambda _: type_level()))
    ui.spots[-1].is_stop = False
    mute, solo = Box(inner.x, inner.bottom - 22, inner.w, 22).columns(2, 3)
    channel.mute_and_solo(ui, mute, solo, voice)


def _instrument(ui: Ui, box: Box, voice: type[Voice]) -> None:
    """One menu for the timbre and the bank's program, since a program would hide a new timbre."""
    program = voice.program

    def has_program() -> bool:
        return ui[program] != program.default

    def take(timbre: MenuItem) -> None:
        if has_program():
            ui.do(program, program.default)
        timbre.take()

    def items() -> list[MenuItem]:
        timbres = [
            item._replace(take=partial(take, item), is_present=item.is_present and not has_program())
            for item in widgets.choices(ui, voice.timbre)
        ]
        from_bank = partial(ui.sheet(ProgramChooser).open_for, program)
        return [*timbres, MenuItem("From the bank…", from_bank, has_program(), program.help, program.address)]

    label = (
        f"program {ui[program]}" if has_program() else widgets.in_words(ui, voice.timbre, ui[voice.timbre])
    )
    widgets.menu(ui, box, label, voice.timbre.address, items, ui.help_for(voice.timbre))
    ui.spots[-1].target = voice.timbre.address


def _own_controls(ui: Ui, voice: type[Voice]) -> list[Control]:
    """Not those on its channel, nor the wheels and pedals, which only a keyboard moves."""
    elsewhere = {voice.level, voice.mute, voice.solo, voice.timbre, voice.program, voice.pan}
    elsewhere |= {voice.reverb, voice.delay, DAMP}
    return [
        control
        for control in voice.controls(ui.console.divisions)
        if control not in elsewhere and control.scope is not Scope.PASSING and rows.can_be_shown(control)
    ]


def _shared_controls(ui: Ui) -> list[tuple[str, Control]]:
    voices = {voice.title for voice in VOICES}
    return [
        (group.title, control)
        for group in groups_for(ui.console.divisions)
        if group.sheet == SoundSheet.name and group.title not in voices
        for control in group.controls
        if control != PANIC and rows.can_be_shown(control)
    ]
