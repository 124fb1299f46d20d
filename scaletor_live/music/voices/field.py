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
from .voice import RATE, SHARE, InstrumentView, Onset, Voice, onset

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
    gain = 0.46

    # By length less one: the index of each player's scale, or -1, and its last pitch.
    scales: list[int] = field(default_factory=list)
    pitches: list[float] = field(default_factory=list)
    chosen_for: list[int] = field(default_factory=list)  # the bar and the selected scale

    @classmethod
    def controls(cls, divisions: int) -> Iterator[Control]:
        yield from super().controls(divisions)
        yield Control(
            "field.focus", SHARE, 1.0, "How closely a cold Field keeps to the selected scale", glides=True
        )
        yield Control("field.density", SHARE, 0.5, "How many notes Field plays", glides=True)
        yield Control("field.rate", RATE, 4.0, "Field's steps a beat")
        for length in range(1, divisions + 1):
            yield Control(f"field.column.{length}", SHARE, 1.0, "The level of one column's player")

    def play(self, view: InstrumentView) -> None:
        due = onset(view.transport, view.value("field.rate"))
        if due is None:
            return
        chain, heat = view.chain, view.restlessness
        occasion = [view.transport.bar, view.tonality.scale.index]
        if occasion != self.chosen_for or len(self.scales) != chain.divisions:
            self.chosen_for, self.scales = occasion, [-1] * chain.divisions
            self.pitches = [0.0] * chain.divisions
        counts = chain.space.count_by_length(chain.on)
        total = sum(counts)
        luck = view.chance("field", view.transport.tick)
        grip = view.value("field.focus") * (1 - heat)
        notes_a_step = 2 * view.value("field.density") * (0.85 + 1.6 * heat) * (0.7 + 0.9 * due.weight)
        taken: set[float] = set()
        for column, count in enumerate(counts):
            level = view.value(f"field.column.{column + 1}")
            if not count or not level:
                self.scales[column] = -1
                continue
            if self.scales[column] < 0 or not chain.on[self.scales[column]]:
                self.scales[column] = _choose_scale(view, column, luck, near=luck.random() < grip)
            # A settled player repeats a figure; a restless one never plays the same twice.
            motif = luck if luck.random() < heat else _motif(view, column)
            if motif.random() >= min(0.5 + 0.5 * due.weight, notes_a_step * count / total):
                continue
            pitch = self._next_pitch(view, column, motif, strays=luck.random() >= grip)
            if pitch not in taken:
                taken.add(pitch)
                self._sound(view, column, pitch, level * motif.uniform(0.88, 1.08), due)

    def playing_scales(self) -> list[int]:
        return [index for index in self.scales if index >= 0]

    def _next_pitch(self, view: InstrumentView, column: int, motif: Random, strays: bool) -> float:
        selected = view.tonality
        divisions = selected.scale.divisions
        index = self.scales[column] if strays else self.scales[column] & selected.scale.index
        centre = 68 + 19 * _place(column, divisions) + self.transposition(view)
        ladder = Tonality(selected.tonic, Scale(divisions, index)).pitches(centre - _REACH, centre + _REACH)
        last = self.pitches[column] or centre + motif.uniform(-5, 5)
        rung = min(range(len(ladder)), key=lambda rung: abs(ladder[rung] - last))
        move = motif.choice(_MOVES)
        if not 0 <= rung + move < len(ladder):
            move = -move
        self.pitches[column] = ladder[(rung + move) % len(ladder)]
        return in_range(self.pitches[column])

    def _sound(self, view: InstrumentView, column: int, pitch: float, level: float, due: Onset) -> None:
        heat, place = view.restlessness, _place(column, view.chain.divisions)
        # Noise has nearly three times the notes, so each is softer and shorter and the total stays level.
        loudness = level * (0.56 + 0.24 * due.weight) * (1 - 0.26 * heat)
        ticks = due.ticks * (3.5 - 2.3 * heat - place)
        pan = 0.5 + 0.45 * place * (-1) ** (column // 2)
        view.sounding.start(self.name, pitch, loudness, ticks, offset=due.offset, pan=pan)


def _place(column: int, divisions: int) -> float:
    """From -1 to 1, widest apart in the middle of the bell, where most of the scales are."""
    return math.tanh((column - (divisions - 1) / 2) / (0.24 * divisions))


def _motif(view: InstrumentView, column: int) -> Random:
    return view.chance("motif", column, (view.transport.bar - 1) // _BARS_TO_A_MOTIF, view.transport.in_bar)


def _choose_scale(view: InstrumentView, column: int, luck: Random, near: bool) -> int:
    scales = view.chain.space.columns[column]
    scales = scales[view.chain.on[scales]]
    if near:
        distances = np.bitwise_count(scales ^ view.tonality.scale.index)
        scales = scales[distances == distances.min()]
    return int(scales[luck.randrange(len(scales))])
