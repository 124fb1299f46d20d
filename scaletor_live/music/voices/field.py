"""Field: the whole On set. Each column of the bell is a player with a melody in one of its On scales."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from random import Random

import numpy as np

from scaletor_engine import Scale

from ...controls.control import Control
from ...theory.tonality import Tonality
from ..sounding import in_range
from .voice import RATE, SHARE, Band, Onset, Voice, onset

_MOVES = (-2, -1, -1, -1, 1, 1, 1, 2, -3, 3)
_REACH = 9  # semitones to each side of a player's centre
_BARS_TO_A_MOTIF = 2


@dataclass
class Field(Voice):
    name = "field"
    channel = 1
    polyphony = 28
    default_level = 0.7
    default_timbre = "bell"

    # By length less one: the index of each player's scale, or -1, and its last pitch.
    scales: list[int] = field(default_factory=list)
    pitches: list[float] = field(default_factory=list)
    chosen_for: list[int] = field(default_factory=list)  # the bar and the selected scale

    @classmethod
    def controls(cls, divisions: int) -> Iterator[Control]:
        yield from super().controls(divisions)
        yield Control("field.focus", SHARE, 1.0, "How closely a cold Field keeps to the selected scale")
        yield Control("field.density", SHARE, 0.5, "How many notes Field plays")
        yield Control("field.rate", RATE, 4.0, "Field's steps a beat")
        for length in range(1, divisions + 1):
            yield Control(f"field.column.{length}", SHARE, 1.0, "The level of one column's player")

    def play(self, band: Band) -> None:
        due = onset(band.transport, band.value("field.rate"))
        if due is None:
            return
        chain, heat = band.chain, band.restlessness
        occasion = [band.transport.bar, band.tonality.scale.index]
        if occasion != self.chosen_for or len(self.scales) != chain.divisions:
            self.chosen_for, self.scales = occasion, [-1] * chain.divisions
            self.pitches = [0.0] * chain.divisions
        counts = chain.space.count_by_length(chain.on)
        total = sum(counts)
        luck = band.chance("field", band.transport.tick)
        grip = band.value("field.focus") * (1 - heat)
        notes_a_step = 2 * band.value("field.density") * (0.85 + 1.6 * heat) * (0.7 + 0.9 * due.weight)
        taken: set[float] = set()
        for column, count in enumerate(counts):
            level = band.value(f"field.column.{column + 1}")
            if not count or not level:
                self.scales[column] = -1
                continue
            if self.scales[column] < 0 or not chain.on[self.scales[column]]:
                self.scales[column] = _choose_scale(band, column, luck, near=luck.random() < grip)
            # A settled player repeats a figure; a restless one never plays the same twice.
            motif = luck if luck.random() < heat else _motif(band, column)
            if motif.random() >= min(0.5 + 0.5 * due.weight, notes_a_step * count / total):
                continue
            pitch = self._next_pitch(band, column, motif, strays=luck.random() >= grip)
            if pitch not in taken:
                taken.add(pitch)
                self._sound(band, column, pitch, level * motif.uniform(0.88, 1.08), due)

    def _next_pitch(self, band: Band, column: int, motif: Random, strays: bool) -> float:
        selected = band.tonality
        divisions = selected.scale.divisions
        index = self.scales[column] if strays else self.scales[column] & selected.scale.index
        centre = 68 + 19 * _place(column, divisions) + self.transposition(band)
        ladder = Tonality(selected.tonic, Scale(divisions, index)).pitches(centre - _REACH, centre + _REACH)
        last = self.pitches[column] or centre + motif.uniform(-5, 5)
        rung = min(range(len(ladder)), key=lambda rung: abs(ladder[rung] - last))
        move = motif.choice(_MOVES)
        if not 0 <= rung + move < len(ladder):
            move = -move
        self.pitches[column] = ladder[(rung + move) % len(ladder)]
        return in_range(self.pitches[column])

    def _sound(self, band: Band, column: int, pitch: float, level: float, due: Onset) -> None:
        heat, place = band.restlessness, _place(column, band.chain.divisions)
        # Noise has nearly three times the notes, so each is softer and shorter and the total stays level.
        loudness = level * (0.56 + 0.24 * due.weight) * (1 - 0.26 * heat)
        ticks = due.ticks * (3.5 - 2.3 * heat - place)
        pan = 0.5 + 0.45 * place * (-1) ** (column // 2)
        band.sounding.start(self.name, pitch, loudness, ticks, offset=due.offset, pan=pan)


def _place(column: int, divisions: int) -> float:
    """From -1 to 1, widest apart in the middle of the bell, where most of the scales are."""
    return math.tanh((column - (divisions - 1) / 2) / (0.24 * divisions))


def _motif(band: Band, column: int) -> Random:
    return band.chance("motif", column, (band.transport.bar - 1) // _BARS_TO_A_MOTIF, band.transport.in_bar)


def _choose_scale(band: Band, column: int, luck: Random, near: bool) -> int:
    scales = band.chain.space.columns[column]
    scales = scales[band.chain.on[scales]]
    if near:
        distances = np.bitwise_count(scales ^ band.tonality.scale.index)
        scales = scales[distances == distances.min()]
    return int(scales[luck.randrange(len(scales))])
