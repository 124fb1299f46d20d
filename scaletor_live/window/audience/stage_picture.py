"""Puts the picture together. Its only clock is the snapshot's, and all that is large in it glides."""

import math
from functools import lru_cache

import numpy as np
import pygame

from scaletor_engine import Scale

from ...session.performance import RecentNote
from ...session.snapshot import Snapshot
from .. import order_plot, shapes
from ..canvas import Box, Canvas
from ..order import OrderCurve
from ..state import WindowState
from ..theme import WHITE, mixed
from . import captions, lamps, sprites
from .colours import Colours, colours_at
from .glide import Glide
from .landscape import Landscape, paint_ground
from .notes import SkyNotes, dimmed, draw_drums

_HEAT_SECONDS, _SHADES = 0.8, 64
_STRUCK_SECONDS, _MOST_STRUCK = 0.9, 12
_MARGIN = 64
_WATER_GAIN = 0.7


class StagePicture:
    def __init__(self) -> None:
        self._scales, self._rhythms, self._notes = lamps.Lamps(), lamps.Lamps(), SkyNotes()
        self._heat: Glide | None = None
        self._time = 0.0

    def draw(self, canvas: Canvas, snapshot: Snapshot, state: WindowState, curve: OrderCurve) -> None:
        surface, lattice = canvas.surface, lamps.lattice_of(snapshot.divisions) if state.lattice else None
        land = Landscape(*surface.size, canvas.zoom, lattice)
        seconds, self._time = max(0.0, snapshot.time - self._time), snapshot.time
        colours = self._colours(snapshot, seconds)
        scales = (lamps.in_lattice if state.lattice else lamps.on_hill)(snapshot.divisions, land)
        rhythms = lamps.on_water(snapshot.rhythms.divisions, land)
        self._scales.follow(scales, snapshot.field, seconds)
        self._rhythms.follow(rhythms, snapshot.rhythms, seconds, _WATER_GAIN)
        self._notes.follow(onsets := snapshot.onsets, snapshot.sounding, seconds)

        paint_ground(surface, land, colours.ground)
        self._notes.draw(surface, land, colours, onsets)
        if not state.lattice:  # where they would blur the islands
            self._scales.draw_halos(surface, round(32 * land.zoom), colours.scales[0])
        self._scales.draw(surface, colours.scales)
        sway = land.zoom * (2 + 9 * rhythms.heights) * np.sin(23 * rhythms.heights - 0.9 * snapshot.time)
        self._rhythms.draw(surface, colours.rhythms, sway)
        self._draw_struck(canvas, colours, onsets, state.lattice)
        draw_drums(surface, land, colours, onsets)
        self._draw_moon(surface, land, colours, snapshot)
        _write(canvas, land, colours, snapshot)
        if state.figures:
            box = canvas.box
            at, room = (box.centre[0], box.bottom - 20), box.w - 2 * _MARGIN
            canvas.text(captions.figures(snapshot), at, 18, align=0.5, room=room)
            order_plot.draw(canvas, Box(_MARGIN - 30, 200, 256, 190), curve, 15)

    def _colours(self, snapshot: Snapshot, seconds: float) -> Colours:
        heat = np.array([snapshot.heat**0.6])  # a little heat is already heard, and so should be seen
        self._heat = self._heat or Glide(heat, _HEAT_SECONDS)
        return colours_at(round(self._heat.follow(heat, seconds)[0] * _SHADES) / _SHADES)

    def _draw_struck(
        self, canvas: Canvas, colours: Colours, onsets: tuple[RecentNote, ...], is_lattice: bool
    ) -> None:
        """The scales that have just given a note. In the lattice the light keeps to its cell."""
        ages = {note.scale: note.ago / _STRUCK_SECONDS for note in onsets if not note.drum}
        spark = sprites.spark(round((12 if is_lattice else 44) * canvas.zoom))
        for scale in sorted(ages, key=ages.__getitem__)[:_MOST_STRUCK]:
            if ages[scale] < 1 and (place := self._scales.place_of(scale)):
                sprites.add(canvas.surface, spark, place, dimmed(colours.scales[-1], 1 - ages[scale]))

    def _draw_moon(
        self, surface: pygame.Surface, land: Landscape, colours: Colours, snapshot: Snapshot
    ) -> None:
        """The scale as a polygon, whose corners light as their notes sound."""
        tonality = snapshot.status.tonality
        scale, spark = tonality.scale, sprites.spark(round(30 * land.zoom))
        sprites.add(surface, _polygon(scale, land.moon_radius), land.moon, colours.scales[-1])
        levels = sorted(self._notes.levels.items(), key=lambda each: each[1])
        for note, level in {tonality.note_at(pitch): level for pitch, level in levels}.items():
            if note is not None:
                place = shapes.on_circle(land.moon, land.moon_radius, note / scale.divisions)
                sprites.add(surface, spark, place, dimmed(WHITE, level))


@lru_cache(maxsize=8)
def _polygon(scale: Scale, radius: float) -> pygame.Surface:
    half = math.ceil(1.1 * radius)
    large, reach = sprites.blank((2 * half * shapes.FINENESS,) * 2), radius * shapes.FINENESS
    corners = [shapes.on_circle(large.get_rect().center, reach, n / scale.divisions) for n in scale.notes]
    shapes.stroke(large, [*corners, corners[0]], reach / 60, dimmed(WHITE, 0.7))
    for corner in corners:
        pygame.draw.circle(large, WHITE, corner, reach / 26)
    return pygame.transform.smoothscale(large, (2 * half, 2 * half))


def _write(canvas: Canvas, land: Landscape, colours: Colours, snapshot: Snapshot) -> None:
    status, ink = snapshot.status, mixed(colours.scales[-1], WHITE, 0.6)
    quiet, room = mixed(colours.scales[1], WHITE, 0.35), canvas.box.w - 440
    canvas.text(status.name, (_MARGIN, 92), 60, ink, room=room)
    canvas.text(status.form.section, (_MARGIN + 3, 150), 27, quiet, room=room / 2)
    x, y = (each / land.zoom for each in (land.moon[0], land.moon[1] + land.moon_radius))
    first, second = captions.harmony(status)
    canvas.text(first, (x, y + 50), 40 if second else 29, ink, align=0.5, room=250 if land.lattice else 290)
    canvas.text(second, (x, y + 92), 21, quiet, align=0.5, room=250)
