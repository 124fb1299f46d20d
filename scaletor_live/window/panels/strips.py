"""The tracks side by side: each with its condition, its volume and its switch."""

from collections.abc import Callable
from functools import partial

from ...controls.declared.field import FOCUS, MASTER, STRIPS
from ...music.fields.tracks import Strip
from .. import theme, widgets
from ..canvas import Box
from ..shapes import Point
from ..spot import Spot
from ..ui import Ui, target_of

_WIDTH = 50
_HEAD = 52


def draw(ui: Ui, box: Box) -> None:
    field, inner = ui.field, Box(box.x + 7, box.y + 8, box.w - 14, box.h - 22)
    names, strips, scroll = ui[field.own(STRIPS)], field.strips, field.strips_scroll
    shown = int(inner.w // _WIDTH)
    first, last = (
        scroll.follow(names.index(ui[field.own(FOCUS)]), shown, len(names)),
        max(0, len(names) - shown),
    )
    ui.spots.append(Spot("strips", box, wheel=lambda clicks: scroll.move(-clicks, 0, last)))
    for place, strip in zip(inner.columns(shown, 2), strips[first : first + shown], strict=False):
        _strip(ui, place, strip, partial(_carry, ui, strip.name, inner, shown))
    bar = Box(inner.x, box.bottom - 9, inner.w, 4)
    widgets.scrollbar(ui, bar, "strips", first, shown, len(names), scroll.go_to)
    # A track that is on must not be forgotten for being out of sight.
    for place, strip in zip(bar.columns(len(names)), strips, strict=True):
        if last and ui[strip.on]:
            ui.canvas.dot(place.centre, 3, colour_of(ui, strip))


def colour_of(ui: Ui, strip: Strip) -> theme.Colour:
    """Green for intersecting, as in the paper. Its red for additive would be taken for a fault."""
    return theme.ADDITIVE if ui[strip.additive] else theme.SELECTED


def _carry(ui: Ui, name: str, box: Box, shown: int, point: Point) -> None:
    """Put a strip where the pointer is. Past either edge it goes on into the strips that are out of sight."""
    names, first = [strip.name for strip in ui.field.strips], ui.field.strips_scroll.first
    place = min(
        len(names) - 1, max(0, first + min(shown, max(-1, int((point[0] - box.x) // (box.w / shown)))))
    )
    if place != names.index(name):
        names.insert(place, names.pop(names.index(name)))
        ui.do(ui.field.own(STRIPS), tuple(names))


def _strip(ui: Ui, box: Box, strip: Strip, carry: Callable[[Point], None]) -> None:
    canvas, x, is_on = ui.canvas, box.centre[0], ui[strip.on]
    colour, volume, focus = colour_of(ui, strip), strip.volume, ui.field.own(FOCUS)
    if ui[focus] == strip.name:
        canvas.rounded(box, colour if is_on else theme.QUIET, 6)
    canvas.rounded(box.inset(1.2), theme.mixed(theme.PANEL, colour, 0.1) if is_on else theme.RAISED, 5)
    help = f"{strip.title}. Click to bring its condition and equalizer to hand, or drag it to another place."
    ui.spots.append(
        Spot(target_of(focus, strip.name), box._replace(h=_HEAD), help, lambda _: ui.do(focus, strip.name))
    )
    ui.spots[-1].target, ui.spots[-1].carry = target_of(focus, strip.name), carry
    ink = theme.TEXT if is_on else theme.QUIET
    lines = (strip.caption or strip.label).rsplit(" ", 1)
    for number, line in enumerate(lines):
        y = box.y + 19 + 13 * number - 6.5 * (len(lines) - 1)
        canvas.text(line, (x, y), 11.5, ink, align=0.5, room=box.w)
    summary = strip.summary(ui.console)
    canvas.text(summary, (x, box.y + 42), 11.5, colour if is_on else ink, align=0.5, room=box.w - 4)
    widgets.fader(
        ui,
        Box(box.x, box.y + _HEAD, box.w, box.h - _HEAD - 62),
        volume,
        colour if is_on and ui[ui.field.own(MASTER)] else theme.MUTED,
    )
    canvas.text(ui.shown(volume), (x, box.bottom - 53), 11, theme.QUIET, align=0.5, room=box.w - 4)
    widgets.holder(ui, (x, box.bottom - 39), volume, box.w)
    label = "On" if is_on else "Off"
    widgets.switch(ui, Box(box.x + 6, box.bottom - 29, box.w - 12, 22), label, strip.on, colour)
