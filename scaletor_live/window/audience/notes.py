"""The notes in the sky and the drums on the water. They come at once, so each lights only a small area."""

import math

from pygame import Surface

from ...music.notes.drums import Drum
from ...music.voices import Drums, Pulse
from ...session.performance import ONSET_SECONDS, RecentNote
from ..theme import WHITE, Colour, mixed
from . import sprites
from .colours import Colours, along
from .landscape import Landscape

_LOWEST, _HIGHEST = 26, 106  # the pitches at the picture's sides
_FADE_SECONDS, _HELD = 0.45, 0.55
_SCATTER = 97  # so that the sparks of one pitch drift apart
_MOST_BEAMS, _MOST_RIPPLES = 20, 28
_RIPPLE_SECONDS, _RIPPLE_STEPS = 1.5, 40
# How far out on the water a stroke falls, and how wide its ripple grows.
_CYMBAL, _SKIN, _KICK = (0.18, 56), (0.44, 104), (0.72, 150)
_RIPPLES: dict[int, tuple[float, int]] = {
    Drum.KICK: _KICK,
    **dict.fromkeys((Drum.SNARE, Drum.CLAP, Drum.RIM, Drum.LOW_TOM, Drum.MID_TOM, Drum.HIGH_TOM), _SKIN),
}


def dimmed(colour: Colour, share: float) -> Colour:
    return round(colour[0] * share), round(colour[1] * share), round(colour[2] * share)


class SkyNotes:
    """A note is a beam on the skyline, low ones on the left, and a spark that rises from it."""

    def __init__(self) -> None:
        self.levels: dict[float, float] = {}  # by pitch

    def follow(
        self, onsets: tuple[RecentNote, ...], sounding: list[tuple[str, float]], seconds: float
    ) -> None:
        fade = math.exp(-seconds / _FADE_SECONDS)
        levels = {pitch: level * fade for pitch, level in self.levels.items()}
        held = [(pitch, _HELD) for voice, pitch in sounding if voice not in (Drums.name, Pulse.name)]
        struck = [(n.pitch, math.exp(-n.ago / _FADE_SECONDS)) for n in onsets if not n.drum]
        for pitch, level in held + struck:
            levels[pitch] = max(level, levels.get(pitch, 0))
        strongest = sorted(levels, key=lambda pitch: (-levels[pitch], pitch))[:_MOST_BEAMS]
        self.levels = {pitch: levels[pitch] for pitch in strongest if levels[pitch] > 0.03}

    def draw(
        self, surface: Surface, land: Landscape, colours: Colours, onsets: tuple[RecentNote, ...]
    ) -> None:
        beam = sprites.beam(round(72 * land.zoom), round(330 * land.zoom))
        for pitch, level in self.levels.items():
            x, y, colour = _on_skyline(pitch, land, colours)
            sprites.add(surface, beam, (x, y - 0.48 * beam.height), dimmed(colour, level))
        for note in (onset for onset in onsets if not onset.drum):
            (x, y, colour), age = _on_skyline(note.pitch, land, colours), note.ago / ONSET_SECONDS
            spark = sprites.spark(round((18 + 4 * round(4 * note.loudness)) * land.zoom))
            rise = min(0.92 * y, 300 * land.zoom) * (1 - (1 - age) ** 1.6)
            x += 34 * land.zoom * age**1.5 * math.sin(_SCATTER * (note.in_bar + note.pitch) + 2 * age)
            sprites.add(surface, spark, (x, y - rise), dimmed(mixed(colour, WHITE, 0.35), 1 - age**1.5))


def _on_skyline(pitch: float, land: Landscape, colours: Colours) -> tuple[float, float, Colour]:
    share = min(0.98, max(0.02, (pitch - _LOWEST) / (_HIGHEST - _LOWEST)))
    return share * land.width, float(land.skyline(share * land.width)), along(colours.notes, share)


def draw_drums(surface: Surface, land: Landscape, colours: Colours, onsets: tuple[RecentNote, ...]) -> None:
    """A bar runs from left to right, with the kick nearest and the cymbals farthest."""
    strokes = [onset for onset in onsets if onset.drum and onset.ago < _RIPPLE_SECONDS]
    for stroke in strokes[-_MOST_RIPPLES:]:
        (out, widest), age = _RIPPLES.get(stroke.drum, _CYMBAL), stroke.ago / _RIPPLE_SECONDS
        place = land.width * (0.11 + 0.83 * stroke.in_bar), land.horizon + out * (land.height - land.horizon)
        grown = math.ceil(_RIPPLE_STEPS * (0.2 + 0.8 * age**0.55)) / _RIPPLE_STEPS
        colour, force = along(colours.scales, 0.75 - 0.6 * out), 0.7 + 0.3 * stroke.loudness
        ring = sprites.ripple(round(widest * grown * land.zoom), (1.6 + 3.4 * out) * land.zoom)
        sprites.add(surface, ring, place, dimmed(colour, force * (1 - age**1.4)))
        drop = sprites.spark(round((16 + 30 * out) * land.zoom))
        sprites.add(surface, drop, place, dimmed(mixed(colour, WHITE, 0.5), force * (1 - age) ** 6))
