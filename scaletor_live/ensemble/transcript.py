"""A take's transcript: its bars, and what happens in them, counted in beats from the first bar line."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate, pairwise
from statistics import median
from typing import NamedTuple

from ..controls.control import Step
from ..controls.declared.time import BEAT_UNIT, PLAYING, STOP
from ..errors import UserError
from ..library.take.take import Take
from ..music.events import TICKS, ChordChange, Feel, NoteOff, NoteOn, ScaleChange
from ..music.moments.capture import Restore
from ..music.moments.scene import Recall
from ..music.rhythm.swing import straight
from ..theory.metre import groups
from ..theory.tonality import Tonality


class WrittenBar(NamedTuple):
    number: int
    start: int
    beats: int
    unit: int
    tempo: int
    groups: tuple[int, ...]


class WrittenHarmony(NamedTuple):
    tonality: Tonality
    chord: tuple[int, ...]  # none while the band keeps to the scale's own


class Note(NamedTuple):
    start: float
    end: float
    pitch: float


@dataclass(frozen=True)
class Transcript:
    """A change stands on the nearest beat; of several on one, the last."""

    title: str
    bars: list[WrittenBar]
    harmonies: dict[int, WrittenHarmony]
    marks: dict[int, tuple[str, str]]  # a letter, and the preset that starts there
    voice: str | None
    notes: list[Note]  # straight, where they were swung
    feels: dict[int, Feel]

    @property
    def middle_pitch(self) -> float | None:
        return median(note.pitch for note in self.notes) if self.notes else None


class _Timeline:
    """Turns a take's ticks into the transcript's beats, in which the time that it stood still has no room."""

    def __init__(self, take: Take) -> None:
        opening = take.start()
        self._turns: list[tuple[int, int, bool]] = [(take.first_tick, take.first_tick, opening[PLAYING])]
        changes = []  # ticks at which the beat's unit may have changed
        for _, (tick, step) in take.lines():
            if isinstance(step, Recall | Restore) or (isinstance(step, Step) and step.is_for(BEAT_UNIT)):
                changes.append(tick)
            if isinstance(step, Step) and step.is_for(PLAYING, STOP):
                self._turns.append((tick, round(self._played(tick)), bool(step.value)))
        self._lines = [self._played(tick) for tick, _ in take.bars]
        self._lines[0] -= opening.transport.in_bar if self._lines[0] == take.first_tick else 0
        ends = [
            *self._lines[1:],
            max(self._played(take.last_tick), self._lines[-1] + take.bars[-1][1].beats * TICKS),
        ]
        lengths = [
            max(1, math.ceil((end - start) / TICKS - 0.25))
            for start, end in zip(self._lines, ends, strict=True)
        ]
        self.bars: list[WrittenBar] = []
        pairs = pairwise([*take.bars, take.bars[-1]])
        for ((tick, bar), (end, following)), beats, start in zip(
            pairs, lengths, accumulate([0, *lengths]), strict=False
        ):
            metre = following if bisect_right(changes, tick) < bisect_right(changes, end - 1) else bar
            self.bars.append(
                WrittenBar(
                    bar.number,
                    start,
                    beats,
                    metre.unit,
                    round(bar.tempo),
                    groups(beats, metre.unit, metre.grouping),
                )
            )

    def beat(self, tick: float) -> float:
        played = self._played(tick)
        place = max(0, bisect_right(self._lines, played) - 1)
        return self.bars[place].start + min(self.bars[place].beats, (played - self._lines[place]) / TICKS)

    def _played(self, tick: float) -> float:
        since, played, is_playing = self._turns[
            max(0, bisect_right(self._turns, tick, key=lambda turn: turn[0]) - 1)
        ]
        return played + (tick - since) * is_playing


def transcript_of(
    take: Take, from_bar: int | None = None, to_bar: int | None = None, voice: str | None = None
) -> Transcript:
    timeline = _Timeline(take) if take.bars else None
    bars = (
        [bar for bar in timeline.bars if (from_bar or 0) <= bar.number <= (to_bar or bar.number)]
        if timeline
        else []
    )
    if not timeline or not bars:
        raise UserError(f"{take.folder}: no bar was played there; choose other bars, or another take")
    opening = take.start()
    harmony, held, notes = WrittenHarmony(opening.tonality, ()), dict[float, float](), []
    harmonies, names = {0: harmony}, {0: opening.name}
    feels = {0: Feel(0, 0)}
    for _, (tick, happening) in take.lines():
        beat = 0 if tick == take.first_tick else round(timeline.beat(tick))
        match happening:
            case ScaleChange(tonality=tonality):
                harmonies[beat] = harmony = WrittenHarmony(
                    tonality, harmony.chord if tonality == harmony.tonality else ()
                )
            case ChordChange(notes=chord):
                harmonies[beat] = harmony = harmony._replace(chord=chord)
            case Feel():
                feels[beat] = happening
            case Recall(scene):
                names[beat] = scene.name
            case NoteOn() | NoteOff() if happening.voice == voice:
                now = timeline.beat(happening.tick)
                if happening.pitch in held:
                    notes.append(Note(held.pop(happening.pitch), now, happening.pitch))
                if isinstance(happening, NoteOn):
                    held[happening.pitch] = now
    notes += [Note(start, timeline.beat(take.last_tick), pitch) for pitch, start in held.items()]
    if voice and not notes:
        raise UserError(f"{take.folder}: {voice.title()} plays no note in this take; choose another voice")
    marks = {beat: (_letters(number), name) for number, (beat, name) in enumerate(names.items())}
    notes = sorted(note for note in straightened(notes, feels) if note.end > note.start)
    return Transcript(opening.name, bars, harmonies, marks, voice, notes, feels)


def straightened(notes: list[Note], feels: dict[int, Feel]) -> list[Note]:
    """Triplets were not swung, and stay. The last of three alone is written as the second of two."""
    changes, onsets = sorted(feels), {round(note.start * TICKS) for note in notes}

    def written(beat: float) -> float:
        feel, tick = feels[changes[bisect_right(changes, beat) - 1]], beat * TICKS
        first, sixth = tick - tick % feel.pair, feel.pair // 6
        second, third, last = (first + sixths * sixth in onsets for sixths in (2, 4, 5))
        if not feel.lag or (second and not last):
            return beat
        return straight(tick, feel.pair, sixth if third else feel.lag) / TICKS

    return [Note(written(note.start), written(note.end), note.pitch) for note in notes]


def _letters(number: int) -> str:
    return chr(ord("A") + number % 26) * (1 + number // 26)
