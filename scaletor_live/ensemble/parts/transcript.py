"""A take's transcript: its bars, and what happens in them, counted in beats from the first bar line."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import UserError
from ...library.take.take import Take
from ...music.events import TICKS, ChordChange, Feel, NoteOff, NoteOn, ScaleChange, SectionChange
from ...music.rhythm.swing import straight
from ...music.voices import Drums
from ...theory.tonality import Tonality
from .timeline import Timeline, WrittenBar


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

    bars: list[WrittenBar]
    harmonies: dict[int, WrittenHarmony]
    sections: dict[int, str]
    feels: dict[int, Feel]
    voice: str | None
    notes: list[Note]  # straight, where they were swung


def transcript_of(
    take: Take, from_bar: int | None = None, to_bar: int | None = None, voice: str | None = None
) -> Transcript:
    if voice == Drums.name:
        raise UserError(
            "Drums has no pitches to write; print the part with slashes, which has the form and the style, "
            "or export the take as MIDI and open that in a notation program"
        )
    timeline = Timeline(take)
    bars = [bar for bar in timeline.bars if (from_bar or 0) <= bar.number <= (to_bar or bar.number)]
    if not bars:
        raise UserError(f"{take.folder}: no bar was played there; choose other bars, or another take")
    harmony, held, notes = WrittenHarmony(take.start().tonality, ()), dict[float, float](), []
    harmonies, sections, feels = {0: harmony}, {}, {0: Feel(0, 0)}
    for _, (tick, happening) in take.lines():
        beat = 0 if tick == take.first_tick else timeline.nearest_beat(tick)
        match happening:
            case ScaleChange(tonality=tonality):
                harmonies[beat] = harmony = WrittenHarmony(
                    tonality, harmony.chord if tonality == harmony.tonality else ()
                )
            case ChordChange(notes=chord):
                harmonies[beat] = harmony = harmony._replace(chord=chord)
            case Feel():
                feels[beat] = happening
            case SectionChange(name=name):
                sections[beat] = name
            case NoteOn() | NoteOff() if happening.voice == voice:
                now = timeline.beat(happening.tick)
                if happening.pitch in held:
                    notes.append(Note(held.pop(happening.pitch), now, happening.pitch))
                if isinstance(happening, NoteOn):
                    held[happening.pitch] = now
    notes += [Note(start, timeline.beat(take.last_tick), pitch) for pitch, start in held.items()]
    if voice and not notes:
        raise UserError(f"{take.folder}: {voice.title()} plays no note in this take; choose another voice")
    notes = sorted(note for note in straightened(notes, feels) if note.end > note.start)
    return Transcript(bars, harmonies, sections, feels, voice, notes)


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
