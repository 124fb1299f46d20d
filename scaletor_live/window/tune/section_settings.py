"""What one section changes of its piece: who plays, their levels, β, density and the effects."""

from dataclasses import replace
from functools import partial

from ...controls.control import Control
from ...controls.declared.field import BETA
from ...controls.declared.form import SECTIONS
from ...controls.declared.sound import DELAY_MIX, FILTER, REVERB_MIX
from ...controls.kinds import Number
from ...controls.sections import Setting
from ...music.voices import VOICES
from ...music.voices.field_voice import FIELD_DENSITY
from .. import theme, widgets
from ..canvas import Box
from ..scroll import Scroll
from ..shapes import Point
from ..spot import Spot
from ..target_words import in_words
from ..ui import Ui

_TITLES, _TALLEST_ROW, _OTHERS, _LEAST_DRAG = 20, 31, 36, 3
_LEVELS = {
    **{voice.level: voice.title for voice in VOICES},
    BETA: "β",
    FIELD_DENSITY: "Density",
    FILTER: "Filter",
    REVERB_MIX: "Reverb",
    DELAY_MIX: "Echo",
}
_MUTES = {voice.level: voice.mute for voice in VOICES}
_IN_THE_TABLE = {level.address for level in _LEVELS} | {mute.address for mute in _MUTES.values()}
_OTHERS_SHOWN = 3
_WHO = {
    "As piece": (None, "It plays or rests as in the rest of the piece."),
    "Plays": (Setting(False), "It plays in this section, even if the piece mutes it."),
    "Rests": (Setting(True), "It is muted in this section."),
}


def draw(ui: Ui, box: Box, name: str, others: Scroll) -> None:
    settings = _settings(ui, name)
    rest = {address: each for address, each in settings.items() if address not in _IN_THE_TABLE}
    pitch = min(_TALLEST_ROW, (box.h - _TITLES - _OTHERS * bool(rest)) / len(_LEVELS))
    who = Box(box.x + 70, box.y, 192, min(24, pitch - 2))
    how, values = who._replace(x=box.x + 280), who._replace(x=box.x + 484, w=box.w - 484)
    for place, title in ((who, "Who plays"), (how, "Level or value")):
        ui.canvas.text(title, (place.x, box.y + 8), 12, theme.QUIET)
    for number, (control, title) in enumerate(_LEVELS.items()):
        y = box.y + _TITLES + number * pitch
        ui.canvas.text(title, (box.x, y + who.h / 2), 13.5)
        if mute := _MUTES.get(control):
            _options(ui, who._replace(y=y), name, mute, _WHO, settings.get(mute.address))
        setting = settings.get(control.address)
        _options(ui, how._replace(y=y), name, control, _ways(ui[control], setting), setting)
        if setting:
            _values(ui, values._replace(y=y), name, control, setting)
    if rest:
        _others(ui, Box(box.x, box.y + _TITLES + len(_LEVELS) * pitch + 2, box.w, 24), name, rest, others)


def set_bars(ui: Ui, name: str, bars: int) -> None:
    arrangement = ui[SECTIONS]
    found = arrangement.named(name)
    sections = (each._replace(bars=bars) if each is found else each for each in arrangement.sections)
    ui.do(SECTIONS, replace(arrangement, sections=tuple(sections)))


def _settings(ui: Ui, name: str) -> dict[str, Setting]:
    section = ui[SECTIONS].named(name)
    return section.settings if section else {}


def _change(ui: Ui, name: str, control: Control, setting: Setting | None) -> None:
    ui.do(SECTIONS, ui[SECTIONS].changed(name, control, setting))


def _ways(present: float, setting: Setting | None) -> dict[str, tuple[Setting | None, str]]:
    value = setting.value if setting else present
    ramp = setting if setting and setting.is_ramp else Setting(value, True)
    return {
        "As piece": (None, "The section leaves it as the piece has it."),
        "Value": (Setting(value), "The section holds it at a value of its own."),
        "Ramp": (ramp, "It moves from one value to another over the section's bars."),
    }


def _options(
    ui: Ui,
    box: Box,
    name: str,
    control: Control,
    options: dict[str, tuple[Setting | None, str]],
    chosen: Setting | None,
) -> None:
    for place, (label, (setting, help)) in zip(box.columns(len(options), 2), options.items(), strict=True):
        lit = None if setting != chosen else theme.ON if setting else theme.QUIET
        press, spot = partial(_change, ui, name, control, setting), f"sections {control.address} {label}"
        widgets.button(ui, place, label, spot, press, help, lit=lit, faint=True)


def _values(ui: Ui, box: Box, name: str, control: Control[float], setting: Setting) -> None:
    if setting.is_ramp:
        start, box = box.columns(2, 22)
        ui.canvas.text("→", (start.right + 11, box.centre[1]), 13, theme.QUIET, align=0.5)
        _slider(ui, start, name, control, setting, is_start=True)
    _slider(ui, box, name, control, setting, is_start=False)


def _slider(ui: Ui, box: Box, name: str, control: Control[float], setting: Setting, is_start: bool) -> None:
    """It moves by the drag and never jumps to the pointer, since the section may be playing."""
    kind, span = control.kind, ui.console.span(control)
    assert isinstance(kind, Number)
    value = setting.start if is_start else setting.value
    shown = ui[control] if value is None else value
    position, spot_name = (
        kind.position(shown, span),
        f"sections {control.address} {'from' if is_start else 'to'}",
    )
    pressed_at, is_dragged = box.x, False
    label = "the piece's" if value is None else kind.show(value).replace("-", "−")
    widgets.slider_face(ui, box, control, spot_name, position, label)

    def take(number: float) -> None:
        changed = setting._replace(start=number) if is_start else setting._replace(value=number)
        _change(ui, name, control, changed)

    def move(by: float) -> None:
        take(round(kind.at(position + by, span), kind.decimals))

    def press(point: Point) -> None:
        nonlocal pressed_at, is_dragged
        pressed_at, is_dragged = point[0], False

    def carry(point: Point) -> None:
        nonlocal is_dragged
        if is_dragged := is_dragged or abs(point[0] - pressed_at) >= _LEAST_DRAG:
            move((point[0] - pressed_at) / box.w)

    def release() -> None:
        if not is_dragged:
            widgets.type_number(ui, box, control, shown, take)

    help = f"{control.help}. Drag it sideways, or click to type."
    ui.spots.append(Spot(spot_name, box, help, press, lambda by: move(by / 20), carry=carry, release=release))


def _others(ui: Ui, box: Box, name: str, settings: dict[str, Setting], scroll: Scroll) -> None:
    ui.canvas.text("Also", (box.x, box.centre[1]), 13.5)
    row, last = Box(box.x + 70, box.y, box.w - 70, box.h), max(0, len(settings) - _OTHERS_SHOWN)
    first = min(scroll.first, last)
    ui.spots.append(Spot("other settings", row, wheel=lambda by: scroll.move(-by, 0, last), is_stop=False))
    for place, address in zip(row.columns(_OTHERS_SHOWN, 6), list(settings)[first:], strict=False):
        if control := ui.console.controls.get(address):
            ui.canvas.rounded(place, theme.RAISED)
            text = f"{in_words(ui.console, address)}  {_said(control, settings[address])}"
            ui.canvas.text(text, (place.x + 8, place.centre[1]), 12, room=place.w - 36)
            cross, remove = (
                place._replace(x=place.right - 24, w=24),
                partial(_change, ui, name, control, None),
            )
            widgets.button(ui, cross, "×", f"sections {address} remove", remove, f"Remove {text}.")
    bar = Box(row.x, row.bottom + 5, row.w, 4)
    widgets.scrollbar(ui, bar, "other settings", first, _OTHERS_SHOWN, len(settings), scroll.go_to)


def _said(control: Control, setting: Setting) -> str:
    assert control.kind
    start = "" if setting.start is None else control.kind.show(setting.start)
    return f"{start} → " * setting.is_ramp + control.kind.show(setting.value)
