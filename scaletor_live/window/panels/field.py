"""The field of scales or of rhythms, as the bell or as the lattice."""

import math
from functools import partial

import numpy as np
import pygame

from scaletor_engine import Scale

from ...controls.declared.field import FREEZE, RELEASE_FREEZE, RELEASE_SUBSPACE, SUBSPACE
from ...music.fields.field_state import members
from ...session.performance import TRACE_LENGTH
from .. import cells, theme, widgets
from ..canvas import Box
from ..shapes import Point
from ..shown_field import ShownField
from ..spot import Spot
from ..ui import GLOW_SECONDS, Ui
from ..watching import by_outcome

_LEGEND = (
    ("On", theme.ON),
    ("Selected", theme.SELECTED),
    ("Its modes", theme.MODE),
    ("Adds or drops notes", theme.NEIGHBOUR),
    ("Frozen", theme.FROZEN),
)
_HOLDS = (SUBSPACE, RELEASE_SUBSPACE), (FREEZE, RELEASE_FREEZE)
_SWITCH = 30
_SHADES, _FADES = 32, 10
_SIDE = 190  # the width of what is written beside the lattice


def ground(ui: Ui) -> theme.Colour:
    """On stage it goes from night blue to embers, which can be seen from the back of the room."""
    return theme.mixed(theme.COLD_GROUND, theme.HOT_GROUND, _heat(ui)) if ui.state.stage else theme.PANEL


@by_outcome
def _heat(ui: Ui) -> float:
    return round(ui.field.heat * _SHADES) / _SHADES


def _lit(ui: Ui) -> theme.Colour:
    return theme.mixed(theme.COLD_CELL, theme.HOT_CELL, _heat(ui) ** 0.6) if ui.state.stage else theme.ON


def draw(ui: Ui, box: Box) -> None:
    inner = box.inset(14, 10)
    if ui.state.lattice:
        layout = _cells(ui, Box(inner.x + _SIDE, inner.y + 2, inner.w - _SIDE, inner.h - 4))
        _trace(ui, Box(inner.x, inner.bottom - 70, _SIDE - 20, 66))
    else:
        foot = 26 if ui.state.stage else 48
        picture = Box(inner.x, inner.y + 14, inner.w, inner.h - 14 - foot)
        _column_labels(ui, picture, layout := _cells(ui, picture))
        _trace(ui, Box(inner.right - 180, inner.y + 38, 180, 66))
        # Not on the stage view, which the whole room can see.
        if "key=" in (address := ui.rig.stands_address) and not ui.state.stage:
            side = min(140, picture.bottom - inner.y - 128)
            ui.canvas.qr_code(Box(inner.right - side, inner.y + 114, side, side), address)
    above, below = (0, 0) if ui.state.stage else (_SWITCH + 6, 104 if ui.state.lattice else 60)
    _counts(ui, inner._replace(y=inner.y + above, h=inner.h - above - below), layout)
    if not ui.state.stage:
        ui.patches.draw(_switch, Box(inner.x, inner.y + 2, _SIDE - 14, _SWITCH))
        top = (
            Box(inner.x, inner.bottom - 104, 170, 24)
            if ui.state.lattice
            else Box(inner.right - 180, inner.y + 2, 180, 24)
        )
        _views(ui, top)


def _switch(ui: Ui, box: Box) -> None:
    ui.canvas.fill(box, theme.PANEL)
    for place, field in zip(box.columns(2, 3), (ui.scales, ui.rhythms), strict=True):
        title, lit = field.spec.title, theme.SELECTED if field is ui.field else None
        press = partial(setattr, ui.state, "rhythms", field is ui.rhythms)
        help = f"Show the field of {title.lower()}, with its tracks. Both fields go on playing.   G"
        widgets.button(ui, place, title, f"view {title}", press, help, lit=lit, size=15)


def _views(ui: Ui, box: Box) -> None:
    state = ui.state
    views = (
        ("Bell", "lattice", False, "Scales by length, in the paper's order.   L"),
        ("Lattice", "lattice", True, "The square lattice of coupling on the torus.   L"),
        ("Stage", "stage", True, "Only the bell and the scale, on the whole screen.   S"),
    )
    for place, (label, name, value, help) in zip(box.columns(3, 4), views, strict=True):
        lit = theme.ON if getattr(state, name) == value else None
        press = partial(setattr, state, name, value)
        widgets.button(ui, place, label, f"view {label}", press, ui.field.worded(help), lit=lit, faint=True)


def _cells(ui: Ui, box: Box) -> cells.Cells:
    canvas, field = ui.canvas, ui.field
    rect, selected, divisions = canvas.pixels(box), field.selected, field.divisions
    layout = (cells.lattice if ui.state.lattice else cells.bell)(divisions, rect.size)
    picture = layout.picture(
        field.state, selected, not (ui.state.lattice or ui.state.stage), ground(ui), _lit(ui)
    )
    pygame.surfarray.blit_array(canvas.surface.subsurface(rect), picture.T)
    radius = max(3.0, 0.5 * max(layout.pitch) / canvas.zoom)

    def centre(index: int) -> Point:
        x, y = layout.centre(index)
        return (rect.x + x) / canvas.zoom, (rect.y + y) / canvas.zoom

    for index, time in ui.state.struck.items() if ui.state.stage and field is ui.scales else ():
        if index < 1 << (divisions - 1):
            left = math.ceil(_FADES * min(1.0, 1 - (ui.snapshot.time - time) / GLOW_SECONDS)) / _FADES
            colour = theme.SELECTED if selected and index == selected.index else theme.WHITE
            canvas.glow(centre(index), 50 + 70 * left, theme.mixed((0, 0, 0), colour, left**0.5))
            canvas.dot(centre(index), min(12.0, radius) + 4 * left, theme.mixed(_lit(ui), colour, left))
    for index in () if ui.state.stage and field is ui.scales else field.players:
        size = 0.5 * radius + layout.are_crowded
        canvas.dot(centre(index), min(9.0, size + 2.4 + layout.are_crowded), theme.PANEL)
        canvas.dot(centre(index), min(7.0, size + 1.2), theme.WHITE)
    if selected:
        canvas.dot(centre(selected.index), min(16.0, radius + 4.5), theme.PANEL, ring=4.5)
        canvas.dot(centre(selected.index), min(15.0, radius + 3.5), theme.SELECTED, ring=2)

    def under(point: Point) -> Scale | None:
        x, y = int(point[0] * canvas.zoom) - rect.x, int(point[1] * canvas.zoom) - rect.y
        index = layout.scale_at(x, y, field.state.on or b"")
        return None if index is None else Scale(divisions, index)

    def click(point: Point) -> None:
        if scale := under(point):
            field.select(scale)

    ui.spots.append(Spot("field", box, lambda point: _describe(under(point), field), click))
    return layout


def _describe(scale: Scale | None, shown: ShownField) -> str:
    if scale is None:
        return ""
    field = shown.state
    states, index = {"Frozen": field.frozen, "On": field.on, "Off": field.subspace}, np.array([scale.index])
    state = next((name for name, scales in states.items() if members(scales or b"", index)), "Out of play")
    return "  ·  ".join(dict.fromkeys([shown.name_of(scale), str(scale), state, "Click to select it."]))


def _column_labels(ui: Ui, box: Box, layout: cells.Cells) -> None:
    canvas, divisions = ui.canvas, ui.field.divisions
    counts = np.array([layout.count(packed) for packed in ui.field.state.sets], dtype=int)
    held = []
    for place, (slot, column) in enumerate(zip(box.columns(divisions), layout.columns, strict=True)):
        on, frozen, in_play = counts[:, column].sum(axis=1).tolist()
        top = box.y + layout.corners[column.stop - 1, 1] / canvas.zoom
        canvas.text(_in_short(on), (slot.centre[0], top - 9), 11, theme.QUIET, align=0.5, room=slot.w)
        canvas.text(str(place + 1), (slot.centre[0], box.bottom + 12), 12, align=0.5, bold=True)
        held.append((in_play < math.comb(divisions - 1, place), frozen > 0))
    if not ui.state.stage:
        ui.patches.draw(_column_buttons, Box(box.x, box.bottom + 24, box.w, 23), held)


def _column_buttons(ui: Ui, box: Box, held: list[tuple[bool, bool]]) -> None:
    """`held` says of each length whether it is restricted, and whether it is frozen."""
    ui.canvas.fill(box, theme.PANEL)
    for place, slot in enumerate(box.columns(len(held))):
        width = min(slot.w - 4, 84)
        # Where the words have no room, Freeze is a snowflake, and then Keep is K.
        labels = ("Keep", "Freeze") if width > 72 else ("Keep" if width > 48 else "K", "")
        keep = Box(slot.centre[0] - width / 2, box.y + 1, (0.44 if labels[1] else 0.6) * width - 1, 21)
        freeze = keep._replace(x=keep.right + 2, w=width - keep.w - 2)
        for spot, label, ways, is_held in zip((keep, freeze), labels, _HOLDS, held[place], strict=True):
            control, lit = ui.field.own(ways[is_held]), theme.FROZEN if is_held else None
            widgets.step_button(ui, spot, label, control, place + 1, lit=lit, size=11, faint=True)
            if not label:
                ui.canvas.snowflake(spot.centre, 5, lit or theme.QUIET)


def _in_short(count: int) -> str:
    return str(count) if count < 10_000 else f"{count // 1000}k" if count < 10**6 else f"{count / 1e6:.1f}M"


def _counts(ui: Ui, box: Box, layout: cells.Cells) -> None:
    canvas, field, total = ui.canvas, ui.field.state, 1 << (ui.field.divisions - 1)
    frozen, in_play = (int(layout.count(packed).sum()) for packed in (field.frozen, field.subspace))
    canvas.text(
        f"{ui.field.on_count:,}".replace(",", " " * (total > 9999)),
        (box.x, box.y + 20),
        32,
        _lit(ui),
        bold=True,
    )
    lines = [(f"of {total} scales On", theme.QUIET)]
    held = [f"{frozen} frozen"] * bool(frozen) + [f"{in_play} in play"] * (in_play < total)
    lines += [(", ".join(held), theme.FROZEN)] * bool(held)
    lines += [("No scale is free: press Release", theme.WARNING)] * (frozen == in_play)
    y = box.y + 47
    for text, colour in lines:
        canvas.text(ui.field.worded(text), (box.x, y), 13, colour, room=_SIDE - 6)
        y += 18
    if ui.state.stage:
        return
    unused = [theme.MODE] * ui.state.lattice + [theme.NEIGHBOUR] * (ui.state.lattice or layout.are_crowded)
    legend = [entry for entry in _LEGEND if entry[1] not in unused]
    for label, colour in (*legend, ("Out of play", theme.MUTED), (ui.field.played, theme.WHITE)):
        y += 17
        if y > box.bottom:
            return
        swatch = Box(box.x, y - 14, 9, 9)
        if colour in (theme.WHITE, theme.MUTED):
            canvas.dot(swatch.centre, 4 if colour == theme.WHITE else 1.8, colour)
        else:
            canvas.rounded(swatch, colour, 2)
        if colour == theme.FROZEN:
            canvas.fill(swatch.inset(2.5), theme.PANEL)
        canvas.text(ui.field.worded(label), (box.x + 16, y - 10), 11.5, theme.QUIET)


def _trace(ui: Ui, box: Box) -> None:
    """On a square-root scale, so that the last few dozen to come to rest can still be seen."""
    if ui.field is not ui.scales:
        return
    trace, total = ui.snapshot.trace, 1 << (ui.field.divisions - 1)
    ui.canvas.text("Scales On, last 64 beats", (box.x, box.y + 6), 11.5, theme.QUIET)
    ui.canvas.fill(Box(box.x, box.bottom + 2, box.w, 1.2), theme.BUTTON)
    if len(trace) > 1:
        xs = box.right - box.w * np.arange(len(trace))[::-1] / TRACE_LENGTH
        ys = box.bottom - (box.h - 18) * np.sqrt(np.minimum(1, np.array(trace) / total))
        ui.canvas.line(list(zip(xs.tolist(), ys.tolist(), strict=True)), _lit(ui))
