"""Field: the whole On set. Each column of the bell is a player with a melody in one of its On scales.

Cold, one player calls, another answers and the rest back them or rest. As the chain warms, everyone adds
notes of their own, and the energies that keep a line in tune lose their hold.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from random import Random
from typing import Any, NamedTuple

import numpy as np

from scaletor_engine import Scale
from scaletor_engine.scale import MAX_DIVISIONS
from scaletor_engine.space import Indices

from ...controls.control import Control
from ...controls.declared.ranges import SHARE
from ...controls.group import Group
from ...controls.kinds import Number
from ...controls.values import Values
from ...errors import UserError
from ...theory.tonality import Tonality
from ..events import TICKS
from ..fields.on_scales import candidates, of_length
from ..moments.captured import Recalling
from ..moments.schema import COUNT, FLAG, NUMBER, WHOLE, checked, list_of, row, stored
from ..notes.energy import STEP, draw, gumbel, line_energy, rub_energy, rubs
from ..notes.sounding import in_range
from ..notes.timbres import TIMBRES
from .phrases import PhraseRole, Stroke, phrase_ticks, strokes
from .voice import GLANCE, RATE, InstrumentView, Onset, Voice, is_duple, onset

_REACH = 9  # semitones to each side of a player's centre
_MOST_PLAYERS = 3  # in a phrase; the others add only what the heat gives them
_LEAST_EXPOSURE = 0.22
_HIGHEST_CENTRE = 94
_FORM = 0, 0, 1, 0  # which of two motifs each phrase of a verse has
_NEW_SHAPE = 0.2  # the share of the bell that must change for the players to start afresh
_PASSING_SHARE = 0.3  # of its length, for a locked note that now rubs
_RIFF, _LONGEST_RIFF = "riff", 20_000
_GOLDEN = (5**0.5 - 1) / 2


class Played(NamedTuple):
    """A note of a phrase, kept so that `field.repeat` can play it again."""

    at: int
    offset: float
    column: int
    pitch: float
    loudness: float
    ticks: float
    was_in_scale: bool


_OWN = Group("Voices", "Field")
FIELD_FOCUS = _OWN.add(
    Control("field.focus", SHARE, 1.0, "How closely a cold Field keeps to the selected scale", glides=True)
)
FIELD_DENSITY = _OWN.add(Control("field.density", SHARE, 0.5, "How many notes Field plays", glides=True))
FIELD_RATE = _OWN.add(Control("field.rate", RATE, 4.0, "Field's steps a beat"))
FIELD_REPEAT = _OWN.add(
    Control("field.repeat", SHARE, 0.0, "The chance of the last phrase again; 1 locks it")
)
COLUMNS = tuple(
    Control(f"field.column.{length}", SHARE, 1.0, "The level of one column's player", length=length)
    for length in range(1, MAX_DIVISIONS + 1)
)
_PLAYED = row(
    Played,
    at=WHOLE,
    offset=checked(SHARE),
    column=COUNT,
    pitch=checked(Number(0, 127)),
    loudness=checked(Number(0, 2)),
    ticks=checked(Number(0, 1e6)),
    was_in_scale=FLAG,
)


@dataclass
class FieldVoice(Voice):
    name = "field"
    own = _OWN
    channel = 1
    polyphony = 28
    default_level = 0.7
    default_timbre = "bell"
    gain = 0.5
    turn = 3
    low_cut, high_cut = 140.0, 6000.0

    # By length less one: the index of each player's scale, or -1, and its last pitch and move.
    scales: list[int] = stored("scales", list_of(WHOLE), [])
    pitches: list[float] = stored("pitches", list_of(NUMBER), [])
    moves: list[float] = stored("moves", list_of(NUMBER), [])
    shape: list[int] = stored("shape", list_of(COUNT), [])  # the bell that the motifs were made for
    chosen_for: list[int] = stored("chosen_for", list_of(WHOLE), [])  # the bar and the selected scale
    fresh_starts: int = stored("fresh_starts", COUNT, 0)
    lately: list[float] = stored("lately", list_of(NUMBER), [])  # pitches
    number: int = stored("number", WHOLE, -1)  # of the phrase in hand
    phrase: list[Played] = stored("phrase", list_of(_PLAYED), [])
    is_repeating: bool = stored("is_repeating", FLAG, False)
    is_whole: bool = stored("is_whole", FLAG, True)  # the phrase in hand was begun at its start

    @classmethod
    def controls(cls, divisions: int) -> Iterator[Control]:
        yield from (*super().controls(divisions), *COLUMNS[:divisions])

    def swings(self, view: InstrumentView) -> bool:
        return is_duple(view[FIELD_RATE])

    def play(self, view: InstrumentView) -> None:
        transport, rate = view.transport, view[FIELD_RATE]
        length = phrase_ticks(transport.beats_per_bar, rate)
        number, at = divmod(transport.in_meter, length)
        if number != self.number or at == 0:
            self._begin_phrase(view, number, at)
        if self.is_repeating and self._is_interrupted(view):
            self.is_repeating, self.phrase = False, [note for note in self.phrase if note.at < at]
        if self.is_repeating:
            self._repeat(view, at)
            return
        if transport.in_meter % GLANCE == 0:
            self._give_way(view)
        if due := onset(transport, rate):
            self._step(view, due, at, length)

    def land(self, view: InstrumentView, ticks: int) -> None:
        """The caller goes to the nearest of the chord's first three notes."""
        last = self.lately[-1] if self.lately else 67 + self.transposition(view)
        tones = [
            p
            for p in view.tonality.pitches(last - 7, last + 7)
            if view.tonality.note_at(p) in view.chord.notes[:3]
        ]
        around = view.sounding.pitched()
        if tones:
            pitch = min(tones, key=lambda tone: abs(tone - last) + rub_energy(tone, around))
            view.sounding.start(self.name, TIMBRES[view[self.timbre]].within(pitch), 0.75, ticks)

    def saved(self, controls: Values) -> dict[str, Any]:
        """A phrase that is locked."""
        is_locked = controls[FIELD_REPEAT] == 1 and self.phrase and self.is_whole
        return {_RIFF: list_of(_PLAYED).store(self.phrase)} if is_locked else {}

    def check_saved(self, saved: Mapping[str, Any], divisions: int) -> Collection[str]:
        _saved_riff(saved, divisions)
        return (_RIFF,)

    def recall(self, how: Recalling) -> None:
        self.phrase, self.is_whole = _saved_riff(how.scene.saved, how.scene.divisions), True
        self.number, self.is_repeating = -1, False

    def playing_scales(self) -> list[int]:
        return [index for index in self.scales if index >= 0]

    def scale_of(self, pitch: float) -> int | None:
        columns = (note.column for note in reversed(self.phrase) if note.pitch == pitch)
        return next((self.scales[c] for c in columns if c < len(self.scales) and self.scales[c] >= 0), None)

    def _begin_phrase(self, view: InstrumentView, number: int, at: int) -> None:
        luck = view.chance("repeat", view.transport.tick)
        self.number, self.is_repeating = (
            number,
            bool(self.phrase) and self.is_whole and luck.random() < view[FIELD_REPEAT],
        )
        if not self.is_repeating:
            self.phrase, self.is_whole = [], at == 0

    def _is_interrupted(self, view: InstrumentView) -> bool:
        """A phrase that came again by chance gives way to a hand on the faders. A locked one does not."""
        repeat = view[FIELD_REPEAT]
        if 0 < repeat < 1 and view.transport.in_meter % GLANCE == 0:
            return self._has_new_shape(view.field.on_by_length)
        return not repeat

    def _has_new_shape(self, counts: list[int]) -> bool:
        moved = sum(abs(now - before) for now, before in zip(counts, self.shape, strict=False))
        return moved > 2 + _NEW_SHAPE * sum(self.shape)

    def _repeat(self, view: InstrumentView, at: int) -> None:
        """If the scale has changed, the phrase takes its nearest notes."""
        for note in (note for note in self.phrase if note.at == at):
            pitch, ticks = note.pitch, note.ticks
            if note.was_in_scale:
                pitch = min(
                    view.tonality.pitches(pitch - 6, pitch + 6), key=lambda near: abs(near - note.pitch)
                )
            if view.coldness > 0.5 and rub_energy(pitch, view.sounding.pitched(but=self.name)):
                ticks *= _PASSING_SHARE
            if view.field.on.any():
                self._sound(view, note._replace(pitch=in_range(pitch), ticks=ticks))

    def _give_way(self, view: InstrumentView) -> None:
        """A held note ends if another voice comes in against it."""
        others = view.sounding.pitched(but=self.name)
        for pitch in view.sounding.pitches(self.name):
            began = view.sounding.notes[self.name, pitch][0].tick
            is_rubbed = any(rubs(pitch, other) for other in others)
            if is_rubbed and view.transport.tick - began >= TICKS // 4:
                luck = view.chance("give way", began, pitch)
                if luck.random() < view.coldness:
                    view.sounding.stop(self.name, pitch)

    def _step(self, view: InstrumentView, due: Onset, at: int, length: int) -> None:
        heat, density, rate = view.heat, view[FIELD_DENSITY], view[FIELD_RATE]
        luck = view.chance("field", view.transport.tick)
        shares = self._follow_bell(view, luck)
        verse, line = divmod(self.number, len(_FORM))
        motif = view.chance("motif", verse, _FORM[line], self.fresh_starts).getrandbits(32)
        ranks = view.chance("players", self.number, self.fresh_starts)
        weights = {column: gumbel(ranks) for column in range(len(self.scales))}
        grid = _grid(view.transport.in_meter - at, length, rate)
        for rank, column in enumerate(
            sorted(shares, key=lambda column: -math.log(shares[column]) - weights[column])
        ):
            share, role = (
                shares[column],
                (PhraseRole.CALL, PhraseRole.ANSWER, PhraseRole.BACKING)[min(rank, 2)],
            )
            busy = density * (1.6 * share**0.5 if role is PhraseRole.BACKING else 0.85 + 0.6 * share)
            if rank >= (1 if line == len(_FORM) - 1 else _MOST_PLAYERS):
                busy = 0.0  # the caller ends a verse alone, and then everyone breathes
            own_motif = motif + column * (role is PhraseRole.BACKING)
            stroke = strokes(own_motif, role, length, grid, round(busy, 2)).get(at) if busy else None
            melody = view.chance(own_motif, stroke.in_motif) if stroke and luck.random() >= heat else luck
            if not stroke and density and luck.random() < heat**0.7 * min(0.8, (1.9 + 1.6 * density) * share):
                stroke = Stroke(due.ticks * luck.choice((3, 4, 6)), at)
            if stroke:
                pitch = self._choose_pitch(
                    view, column, stroke, due, melody, strays=luck.random() >= _grip(view)
                )
                accent = (
                    0.6
                    + 0.16 * due.weight
                    + 0.1 * math.sin(math.pi * at / length)
                    + luck.uniform(-0.04, 0.04)
                )
                # Noise has three times the notes, so each is softer and the total stays level.
                loudness = accent * (0.8 if role is PhraseRole.BACKING else 1) * (1 - 0.24 * heat)
                is_in_scale = view.tonality.note_at(pitch) is not None
                self.phrase.append(
                    Played(at, due.offset, column, pitch, loudness, 0.96 * stroke.ticks, is_in_scale)
                )
                self._sound(view, self.phrase[-1])

    def _follow_bell(self, view: InstrumentView, luck: Random) -> dict[int, float]:
        """Give each player an On scale, and return the players' shares of the On set by column."""
        field = view.field
        counts = field.on_by_length
        if len(self.moves) != field.divisions:
            self.pitches, self.moves, self.shape = [0.0] * field.divisions, [0.0] * field.divisions, counts
            self.chosen_for = []
        if self._has_new_shape(counts):
            self.shape, self.fresh_starts, self.chosen_for = counts, self.fresh_starts + 1, []
        if self.chosen_for != (occasion := [view.transport.bar, view.tonality.scale.index]):
            self.chosen_for, self.scales = occasion, [-1] * field.divisions
        heard = [count * bool(view[level]) for level, count in zip(COLUMNS, counts, strict=False)]
        on = cache(partial(candidates, field.on, view.tonality.scale))
        for column, count in enumerate(heard):
            if not count:
                self.scales[column] = -1
            elif self.scales[column] < 0 or not field.on[self.scales[column]]:
                scales, near = of_length(on(), column + 1), luck.random() < _grip(view)
                self.scales[column] = _choose_scale(scales, view.tonality.scale, luck, near)
        return {column: count / sum(heard) for column, count in enumerate(heard) if self.scales[column] >= 0}

    def _choose_pitch(
        self, view: InstrumentView, column: int, stroke: Stroke, due: Onset, luck: Random, strays: bool
    ) -> float:
        selected, last = view.tonality, self.pitches[column]
        divisions = selected.scale.divisions
        index = self.scales[column] if strays else self.scales[column] & selected.scale.index
        centre = min(_HIGHEST_CENTRE, 67 + 15 * _place(column, divisions) + self.transposition(view))
        timbre = TIMBRES[view[self.timbre]]
        centre = min(timbre.high - _REACH, max(timbre.low + _REACH, centre))
        ladder = Tonality(selected.tonic, Scale(divisions, index)).pitches(centre - _REACH, centre + _REACH)
        view.sounding.stop_all(lambda note: note.voice == self.name and note.pan == _pan(column))
        around, own = view.pitches_within(stroke.ticks), view.sounding.pitches(self.name)
        chord = view.chord.notes
        wants_chord = 7.0 if stroke.is_last else 2.0 * due.weight**2 + 1.3 * (stroke.ticks >= TICKS)
        # A quick note between the beats may brush past what is held.
        exposure = 1.0 if due.weight > 0.5 else min(1.0, max(_LEAST_EXPOSURE, stroke.ticks / TICKS - 0.1))
        unheard = set(selected.scale.notes) - set(map(selected.note_at, self.lately))

        last_move = self.moves[column]
        is_gapped = not any(0 < math.copysign(1, last_move) * (pitch - last) <= STEP for pitch in ladder)

        def energy(pitch: float) -> float:
            note = selected.note_at(pitch)
            line = line_energy(pitch - last, last_move, is_gapped) if last else 0.0
            harmony = (
                exposure * rub_energy(pitch, around)
                + wants_chord * (note not in chord)
                + 3.0 * (pitch in own)
            )
            return line + harmony + 1.6 * ((pitch - centre) / _REACH) ** 2 - 0.8 * (note in unheard)

        here = min(range(len(ladder)), key=lambda rung: abs(ladder[rung] - (last or centre)))
        # Luck goes with the move and not with the pitch, so a motif comes back on other notes.
        moves = [2 * abs(rung - here) - (rung > here) for rung in range(len(ladder))]
        pitch = ladder[draw([energy(pitch) for pitch in ladder], view.coldness, luck, moves)]
        self.pitches[column], self.moves[column] = pitch, pitch - last if last else 0.0
        self.lately = [*self.lately, pitch][-2 * divisions :]
        return in_range(pitch)

    def _sound(self, view: InstrumentView, note: Played) -> None:
        if level := view[COLUMNS[note.column]]:
            pan = _pan(note.column)
            view.sounding.stop_all(lambda held: held.voice == self.name and held.pan == pan)
            view.sounding.start(
                self.name,
                TIMBRES[view[self.timbre]].within(note.pitch),
                level * note.loudness,
                note.ticks,
                offset=note.offset,
                pan=pan,
            )


def _saved_riff(saved: Mapping[str, Any], divisions: int) -> list[Played]:
    with suppress(TypeError, ValueError):
        riff = list_of(_PLAYED).read(saved.get(_RIFF, []))
        if len(riff) <= _LONGEST_RIFF and all(note.column < divisions for note in riff):
            return riff
    raise UserError(f"{_RIFF}: it is damaged; remove it, and lock a phrase again")


def _grip(view: InstrumentView) -> float:
    """The chance that a player keeps to the selected scale."""
    return view[FIELD_FOCUS] * (1 - view.heat)


def _grid(start: int, length: int, rate: float) -> tuple[int, ...]:
    """The ticks of a phrase in which a step falls."""
    spacing = TICKS / rate
    counts = range(math.ceil(start / spacing - 1e-9), math.ceil((start + length) / spacing - 1e-9))
    return tuple(int(count * spacing + 1e-6) - start for count in counts)


def _place(column: int, divisions: int) -> float:
    """From -1 to 1, widest apart in the middle of the bell, where most of the scales are."""
    return math.tanh((column - (divisions - 1) / 2) / (0.24 * divisions))


def _pan(column: int) -> float:
    """Each column has a place of its own, far from its neighbours'. It also tells whose a note is."""
    return round(0.12 + 0.76 * ((column + 0.4) * _GOLDEN % 1), 3)


def _choose_scale(scales: Indices, selected: Scale, luck: Random, near: bool) -> int:
    """-1 if there is none, as when a column is too thin to show in the sample of a large field."""
    if not len(scales):
        return -1
    if near:
        distances = np.bitwise_count(scales ^ selected.index)
        scales = scales[distances == distances.min()]
    return int(scales[luck.randrange(len(scales))])
