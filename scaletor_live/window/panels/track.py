"""The focused track: its condition, favor and penalize, and the equalizer."""

from functools import partial
from string import ascii_lowercase

from ...controls.control import Control
from ...controls.kinds import Choice, NumberSet
from ...music.fields.tracks import RELATION_SIGNS
from .. import heard, theme, widgets
from ..canvas import Box
from ..ui import Ui
from .strips import colour_of

_SHAPES = "The equalizer raises or thins the scales with so many notes."
_WORDED = {"others": "Up to {} more", "within": "Within {}"}
_LEAST_FOR_A_NUMBER = 16  # narrower bands have a number under every other one


def draw(ui: Ui, box: Box) -> None:
    canvas, strip, inner = ui.canvas, ui.field.focused_strip, box.inset(12, 9)
    colour, additive = colour_of(ui, strip), strip.additive
    matches = f"{ui.field.matches} match" if strip.condition else ""
    room = inner.w - 120 - canvas.width(matches, 12)
    used = canvas.text(strip.title, (inner.x, inner.y + 11), 13.5, bold=True, room=room)
    canvas.text(matches, (inner.x + used + 10, inner.y + 11), 12, theme.QUIET)
    label, place = "Adds its vote" if ui[additive] else "Has a veto", Box(inner.right - 96, inner.y, 96, 22)
    widgets.cycler(ui, place, label, additive, colour)
    row = Box(inner.x, inner.y + 29, inner.w, 23)
    for name, term in strip.terms.items():
        row = _condition(ui, row, name, term, colour)
    if strip.listens:
        heard.draw(ui, row._replace(w=inner.right - row.x))
    if not strip.condition:
        canvas.text(ui.field.worded(_SHAPES), (row.x, row.centre[1]), 12, theme.QUIET, room=row.w)
    top = max(row.y, inner.y + 57) + 2
    faders = Box(inner.x, top, inner.w, inner.bottom - top - 46)
    pulls = {"favor": strip.favor, "penalize": strip.penalize}
    for place, (name, pull) in zip(faders._replace(w=100).columns(2), pulls.items(), strict=True):
        widgets.fader(ui, place, pull, colour, cap=22)
        canvas.text(name, (place.centre[0], faders.bottom + 9), 10.5, theme.QUIET, align=0.5)
    bands = Box(faders.x + 110, faders.y, faders.w - 110, faders.h).columns(ui.field.divisions)
    for length, (place, band) in enumerate(zip(bands, strip.bands(len(bands)), strict=True), 1):
        widgets.fader(ui, place, band, theme.ON if ui[strip.on] else theme.MUTED, cap=min(22, place.w - 5))
        ink = theme.WARNING if ui.holder(band)[0] else theme.QUIET
        if length % 2 or place.w > _LEAST_FOR_A_NUMBER:
            canvas.text(str(length), (place.centre[0], faders.bottom + 9), 10.5, ink, align=0.5)
    widgets.stepper(ui, Box(inner.x, inner.bottom - 22, 150, 22), strip.limit, "Fader range ±{}")
    canvas.text("Equalizer, all", (inner.right - 134, inner.bottom - 11), 11.5, theme.QUIET, align=1)
    for place, gain in zip(
        Box(inner.right - 126, inner.bottom - 22, 126, 22).columns(3, 4), ("+1", "0", "-1"), strict=True
    ):
        widgets.step_button(ui, place, gain.replace("-", "−"), strip.all_bands(len(bands)), int(gain))


def _condition(ui: Ui, row: Box, name: str, control: Control, colour: theme.Colour) -> Box:
    """Draw one of the track's own controls, and return the room that is left for the next."""
    kind = control.kind
    if isinstance(kind, NumberSet):
        _set_row(ui, row._replace(h=20), name, control, kind, colour)
        return row._replace(y=row.y + 24)
    if not isinstance(kind, Choice):
        width = 122 if name in _WORDED else 84
        widgets.stepper(ui, row._replace(w=width), control, _WORDED.get(name, "{}"))
        return row._replace(x=row.x + width + 10)
    labels = [RELATION_SIGNS.get(option, option) for option in kind.options]
    used = row._replace(w=len(labels) * (32 if len(labels[0]) == 1 else 72))
    for place, option, label in zip(used.columns(len(labels), 4), kind.options, labels, strict=True):
        widgets.step_button(
            ui, place, label, control, option, lit=colour if ui[control] == option else None, size=13
        )
    return row._replace(x=used.right + 12)


def _set_row(
    ui: Ui, row: Box, name: str, control: Control[frozenset[int]], kind: NumberSet, colour: theme.Colour
) -> None:
    held, help, every = ui[control], ui.help_for(control), kind.read("all")

    def flip(members: frozenset[int]) -> None:
        ui.do(control, ui[control] - members if members <= ui[control] else ui[control] | members)

    note_name = ui.field.focused_strip.note_name if name == "hold" else str
    ui.canvas.text("has" if name == "hold" else name, (row.x, row.centre[1]), 11.5, theme.QUIET)
    numbers = Box(row.x + 34, row.y, min(row.w - 72, 34 * len(every)), row.h)
    places = [*numbers.columns(len(every), 2), Box(numbers.right + 4, row.y, 34, row.h)]
    options = [*((str(number), frozenset([number])) for number in sorted(every)), ("all", every)]
    for place, (label, members) in zip(places, options, strict=True):
        lit = colour if members <= held else None
        widgets.button(
            ui,
            place,
            label if label == "all" else note_name(*members).rstrip(ascii_lowercase),  # ♭3 for ♭3rd
            f"{control.address} {label}",
            partial(flip, members),
            help,
            lit=lit,
            size=11,
            faint=True,
        )
