"""The field of scales or of rhythms, as the bell or as the lattice."""

import math
from functools import lru_cache, partial

import numpy as np
import pygame

from scaletor_engine import Scale

from ...controls.declared.field import FREEZE, RELEASE_FREEZE, RELEASE_SUBSPACE, SUBSPACE
from ...music.fields.field_state import members
from ...session.performance import TRACE_LENGTH
from .. import cells, order_plot, theme, widgets
from ..canvas import Box
from ..shapes import Point
from ..shown_field import ShownField
from ..spot import Spot
from ..ui import Ui

_LEGEND = (
    ("On", theme.ON),
    ("Selected", theme.SELECTED),
    ("Its modes", theme.MODE),
    ("Adds or drops notes", theme.NEIGHBOUR),
    ("Frozen", theme.FROZEN),
)
_HOLDS = (SUBSPACE, RELEASE_SUBSPACE), (FREEZE, RELEASE_FREEZE)
_SWITCH = 30
_SIDE = 190  # the width of the counts
_BESIDE_LATTICE = 326


def draw(ui: Ui, box: Box) -> None:
    inner = box.inset(14, 10)
    counts = inner._replace(y=inner.y + _SWITCH + 6, h=inner.h - _SWITCH - 6)
    if ui.state.lattice:
        side = inner._replace(w=_BESIDE_LATTICE - 14)
        layout = _cells(ui, Box(side.right + 14, inner.y + 2, inner.w - _BESIDE_LATTICE, inner.h - 4))
        _counts(ui, counts, layout)
        _legend(ui, Box(side.x + _SIDE, side.y + 4, side.w - _SIDE, 100), layout)
        ui.patches.draw(_views, Box(side.x, side.y + 128, _SIDE - 14, 24))
        if ui.field is ui.scales:
            ui.patches.draw(_order, Box(side.x, side.y + 162, side.w, side.h - 162))
    else:
        picture = Box(inner.x, inner.y + 14, inner.w, inner.h - 62)
        _column_labels(ui, picture, layout := _cells(ui, picture))
        top = _counts(ui, counts, layout)
        _legend(ui, Box(inner.x, top, _SIDE, inner.bottom - 60 - top), layout)
        ui.patches.draw(_views, Box(inner.right - 180, inner.y + 2, 180, 24))
        _beside_bell(ui, Box(inner.right - 180, inner.y + 32, 180, picture.bottom - inner.y - 46))
    ui.patches.draw(_switch, Box(inner.x, inner.y + 2, _SIDE - 14, _SWITCH))


def _beside_bell(ui: Ui, box: Box) -> None:
    """One of the two plots, and the stands' code if that leaves room."""
    if ui.field is ui.scales:
        ui.patches.draw(_plot_switch, box._replace(h=20))
        if ui.state.order_plot:
            ui.patches.draw(_order, Box(box.x, box.y + 26, box.w, min(150, box.h - 56)))
            return
        _trace(ui, Box(box.x, box.y + 26, box.w, 54))
    if "key=" in (address := ui.rig.stands_address):
        side = min(140, box.h - 88)
        ui.canvas.qr_code(Box(box.right - side, box.y + 88, side, side), address)


def _plot_switch(ui: Ui, box: Box) -> None:
    ui.canvas.fill(box, theme.PANEL)
    plots = ("Over time", False, "Plot how many scales have been On."), ("Against β", True, order_plot.HELP)
    for place, (label, value, help) in zip(box.columns(2, 4), plots, strict=True):
        lit = theme.ON if ui.state.order_plot == value else None
        press = partial(setattr, ui.state, "order_plot", value)
        widgets.button(ui, place, label, f"plot {label}", press, help, lit=lit, size=11, faint=True)


def _order(ui: Ui, box: Box) -> None:
    ui.canvas.fill(box, theme.PANEL)
    order_plot.draw(ui.canvas, box, ui.order_curve, 11 if box.w < 200 else 12.5)
    ui.spots.append(Spot("order plot", box, order_plot.HELP))


def _switch(ui: Ui, box: Box) -> None:
    ui.canvas.fill(box, theme.PANEL)
    for place, field in zip(box.columns(2, 3), (ui.scales, ui.rhythms), strict=True):
        title, lit = field.spec.title, theme.SELECTED if field is ui.field else None
        press = partial(setattr, ui.state, "rhythms", field is ui.rhythms)
        help = f"Show the field of {title.lower()}, with its tracks. Both fields go on playing.   G"
        widgets.button(ui, place, title, f"view {title}", press, help, lit=lit, size=15)


def _views(ui: Ui, box: Box) -> None:
    ui.canvas.fill(box, theme.PANEL)
    state = ui.state
    views = (
        ("Columns", "lattice", False, "Scales by length, in the paper's order.   L"),
        ("Lattice", "lattice", True, "The square lattice of coupling on the torus.   L"),
        ("Stage", "stage", True, "The picture for the audience, on the whole screen.   S"),
    )
    for place, (label, name, value, help) in zip(box.columns(3, 4), views, strict=True):
        lit = theme.ON if getattr(state, name) == value else None
        press = partial(setattr, state, name, value)
        widgets.button(ui, place, label, f"view {label}", press, ui.field.worded(help), lit=lit, faint=True)


_picture = lru_cache(maxsize=1)(cells.Cells.picture)  # a cold field stands still while its players move


def _cells(ui: Ui, box: Box) -> cells.Cells:
    canvas, field = ui.canvas, ui.field
    rect, selected, divisions = canvas.pixels(box), field.selected, field.divisions
    layout = (cells.lattice if ui.state.lattice else cells.bell)(divisions, rect.size)
    picture = _picture(layout, field.state, selected, not ui.state.lattice)
    pygame.surfarray.blit_array(canvas.surface.subsurface(rect), picture.T)
    radius = max(3.0, 0.5 * max(layout.pitch) / canvas.zoom)

    def centre(index: int) -> Point:
        x, y = layout.centre(index)
        return (rect.x + x) / canvas.zoom, (rect.y + y) / canvas.zoom

    for index in field.players:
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


def _counts(ui: Ui, box: Box, layout: cells.Cells) -> float:
    """Returns where they end."""
    canvas, field, total = ui.canvas, ui.field.state, 1 << (ui.field.divisions - 1)
    frozen, in_play = (int(layout.count(packed).sum()) for packed in (field.frozen, field.subspace))
    canvas.text(
        f"{ui.field.on_count:,}".replace(",", " " * (total > 9999)),
        (box.x, box.y + 20),
        32,
        theme.ON,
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
    return y


def _legend(ui: Ui, box: Box, layout: cells.Cells) -> None:
    canvas, y = ui.canvas, box.y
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
    trace, total = ui.snapshot.trace, 1 << (ui.field.divisions - 1)
    ui.canvas.text("Scales On, last 64 beats", (box.x, box.y + 6), 11.5, theme.QUIET)
    ui.canvas.fill(Box(box.x, box.bottom + 2, box.w, 1.2), theme.BUTTON)
    if len(trace) > 1:
        xs = box.right - box.w * np.arange(len(trace))[::-1] / TRACE_LENGTH
        ys = box.bottom - (box.h - 18) * np.sqrt(np.minimum(1, np.array(trace) / total))
        ui.canvas.line(list(zip(xs.tolist(), ys.tolist(), strict=True)), theme.ON)
