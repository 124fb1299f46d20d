"""Scales as MusicXML: a bar for each, and a stemless beat for each note."""

import math
from collections.abc import Collection, Iterable
from xml.etree.ElementTree import Element

from ..theory.clefs import CLEFS
from ..theory.notes import read_note, with_signs
from ..theory.tonality import Tonality
from .musicxml import Score, WrittenPitch, add, direction

Marks = tuple[Collection[str], str]
"""Notes by their written names, and the colour that they are drawn in."""


def scales_as_musicxml(
    title: str, tonalities: Iterable[Tonality], part: str, clef: str, marks: Marks | None = None
) -> str:
    """With `marks` it is a bare staff, with no words on it."""
    score = Score(title, "" if marks else f"Part in {with_signs(part)}", part, clef, 1)
    for number, concert in enumerate(tonalities, 1):
        written = concert.written_for(part)
        fifths = read_note(written.tonic) - read_note(concert.tonic)
        bar = score.bar(number, (concert.scale.length, 4), fifths, shows_metre=False)
        if marks is None:
            add(direction(bar), "words", written.title)
        _notes(bar, written, CLEFS[clef].lowest_start, marks or ((), ""))
    return score.text


def _notes(bar: Element, written: Tonality, lowest: int, marks: Marks) -> None:
    shift, altered = 12 * math.ceil((lowest - written.root) / 12), dict[tuple[str, int], float]()
    for step, name, cents in zip(written.scale.notes, written.note_names, written.cents, strict=True):
        pitch = WrittenPitch.of(written.pitch(step) + shift, written)
        note = add(bar, "note", **({"color": marks[1]} if name in marks[0] else {}))
        pitch.add_to(note)
        add(note, "duration", 1)
        add(note, "type", "quarter")
        if pitch.alter or altered.get((pitch.step, pitch.octave)):
            add(note, "accidental", pitch.sign)
        altered[pitch.step, pitch.octave] = pitch.alter
        add(note, "stem", "none")
        if written.scale.divisions != 12:
            add(add(note, "lyric"), "text", f"{cents:.0f}¢")
