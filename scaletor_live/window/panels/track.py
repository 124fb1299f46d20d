"""The focused track: its condition, favor and penalize, and the equalizer."""

from functools import partial

from ...controls.control import Control
from ...controls.kinds import Choice, NumberSet
from ...music.tracks import RELATION_SIGNS
from .. import heard, theme, widgets
from ..canvas import Box
from ..ui import Ui
from .strips import colour_of

_SHAPES = "Each band raises or thins the scales with so many notes."
_LEAST_FOR_A_NUMBER = 16  # narrower bands have a number under every other one


def draw(ui: Ui, box: Box) -> None:
    canvas, strip, inner = ui.canvas, ui.console.strips[ui["focus"]], box.inset(12, 9)
    colour, additive = colour_of(ui, strip), strip.address("additive")
    used = canvas.text(strip.title, (inner.x, inner.y + 11), 13.5, bold=True, room=inner.w - 205)
    canvas.text(f"{ui.snapshot.matches} match", (inner.x + used + 12, inner.y + 11), 12, theme.QUIET, room=92)
    label, place = "Additive" if ui[additive] else "Intersecting", Box(inner.right - 96, inner.y, 96, 22)
    widgets.button(
        ui,
        place,
        label,
        additive,
        lambda: ui.cycle(additive),
        ui.help_for(additive),
        lit=colour,
        target=additive,
    )
    row = Box(inner.x, inner.y + 29, inner.w, 23)
    for own in strip.condition:
        row = _condition(ui, row, ui.console.control(strip.address(own.address)), colour)
    if strip.listens:
        heard.draw(ui, row._replace(w=inner.right - row.x))
    if not strip.condition:
        canvas.text(_SHAPES, (row.x, row.centre[1]), 12, theme.QUIET, room=row.w)
    top = max(row.y, inner.y + 57) + 2
    faders = Box(inner.x, top, inner.w, inner.bottom - top - 46)
    for place, name in zip(faders._replace(w=100).columns(2), ("favor", "penalize"), strict=True):
        widgets.fader(ui, place, strip.address(name), colour, cap=22)
        canvas.text(name, (place.centre[0], faders.bottom + 9), 10.5, theme.QUIET, align=0.5)
    bands = Box(faders.x + 110, faders.y, faders.w - 110, faders.h).columns(ui.console.divisions)
    for length, place in enumerate(bands, 1):
        address = strip.address(f"eq.{length}")
        widgets.fader(
            ui, place, address, theme.ON if ui[strip.address("on")] else theme.MUTED, cap=min(22, place.w - 5)
        )
        ink = theme.WARNING if address in ui.rig.holders else theme.QUIET
        if length % 2 or place.w > _LEAST_FOR_A_NUMBER:
            canvas.text(str(length), (place.centre[0], faders.bottom + 9), 10.5, ink, align=0.5)
    widgets.stepper(ui, Box(inner.x, inner.bottom - 22, 116, 22), strip.address("limit"), "Span ±{}")
    canvas.text("All bands", (inner.right - 134, inner.bottom - 11), 11.5, theme.QUIET, align=1)
    for place, gain in zip(
        Box(inner.right - 126, inner.bottom - 22, 126, 22).columns(3, 4), ("+1", "0", "-1"), strict=True
    ):
        widgets.step_button(ui, place, gain.replace("-", "−"), f"{strip.address('eq_all')}={int(gain)}")


def _condition(ui: Ui, row: Box, control: Control, colour: theme.Colour) -> Box:
    """Draw one of the track's own controls, and return the room that is left for the next."""
    address, kind = control.address, control.kind
    if isinstance(kind, NumberSet):
        _set_row(ui, row._replace(h=20), address, kind, colour)
        return row._replace(y=row.y + 24)
    if not isinstance(kind, Choice):
        widgets.stepper(ui, row._replace(w=84), address)
        return row._replace(x=row.x + 94)
    labels = [RELATION_SIGNS.get(option, option) for option in kind.options]
    used = row._replace(w=len(labels) * (32 if len(labels[0]) == 1 else 72))
    for place, option, label in zip(used.columns(len(labels), 4), kind.options, labels, strict=True):
        widgets.step_button(
            ui, place, label, f"{address}={option}", lit=colour if ui[address] == option else None, size=13
        )
    return row._replace(x=used.right + 12)


def _set_row(ui: Ui, row: Box, address: str, kind: NumberSet, colour: theme.Colour) -> None:
    held, help, every = ui[address], ui.help_for(address), kind.read("all")

    def flip(members: frozenset[int]) -> None:
        ui.do(address, ui[address] - members if members <= ui[address] else ui[address] | members)

    ui.canvas.text(address.rpartition(".")[2], (row.x, row.centre[1]), 11.5, theme.QUIET)
    numbers = Box(row.x + 34, row.y, min(row.w - 72, 34 * len(every)), row.h)
    places = [*numbers.columns(len(every), 2), Box(numbers.right + 4, row.y, 34, row.h)]
    options = [*((str(number), frozenset([number])) for number in sorted(every)), ("all", every)]
    for place, (label, members) in zip(places, options, strict=True):
        lit = colour if members <= held else None
        widgets.button(
            ui, place, label, f"{address} {label}", partial(flip, members), help, lit=lit, size=11, faint=True
        )
