"""The slashes or the notes of a bar, in MusicXML."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from xml.etree.ElementTree import Element

from ...theory.clefs import CLEFS
from ...theory.metre import accents
from ..musicxml import WrittenPitch, add
from .piece import PartBar, Piece
from .rhythm import Rhythm, WrittenValue

TYPES = "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th"


def slashes_of(bar: PartBar) -> tuple[int, ...]:
    """The beats that each lasts. A change on a beat inside a group needs a slash of its own to stand on."""
    beats = (change.beat for change in bar.changes if change.beat.denominator == 1)
    return bar.groups if {*beats} <= {*accents(bar.groups)} else (1,) * bar.metre.beats


class StrokeWriter:
    def __init__(self, piece: Piece, clef: str, divisions: int) -> None:
        self._clef, self._divisions = clef, divisions
        self._rhythm = Rhythm(piece.notes) if piece.voice else None
        self._tied: dict[float, WrittenPitch] = {}  # a tie keeps its spelling through a change of scale
        self._altered: dict[tuple[str, int], float] = {}

    def write(self, element: Element, bar: PartBar) -> Iterator[tuple[Fraction, Fraction]]:
        """Before each stroke it gives the beats at which that starts and ends, for what stands over it."""
        if self._rhythm:
            strokes = [*self._rhythm.strokes(bar, [bar.start + int(change.beat) for change in bar.changes])]
        else:
            spans = zip(accents(slashes := slashes_of(bar)), slashes, strict=True)
            strokes = [WrittenValue(Fraction(bar.start + start), Fraction(n), ()) for start, n in spans]
        beams, brackets, self._altered = _beams(strokes, bar), _brackets(strokes), {}
        for stroke in strokes:
            yield stroke.start - bar.start, stroke.start - bar.start + stroke.beats
            self._stroke(element, bar, stroke, beams.get(stroke.start), brackets.get(stroke.start))

    def _stroke(
        self, element: Element, bar: PartBar, stroke: WrittenValue, beam: str | None, bracket: str | None
    ) -> None:
        quarters = stroke.beats * 4 / bar.metre.unit
        kind, is_dotted = _look(quarters * Fraction(3, 2) if stroke.is_triplet else quarters)
        for place, sounded in enumerate(stroke.pitches or (None,)):
            note = add(element, "note")
            note.extend([Element("chord")] * bool(place))
            sign = (
                self._pitch(note, bar, stroke, sounded.pitch, sounded.is_tied_back)
                if sounded
                else self._no_pitch(note)
            )
            add(note, "duration", int(quarters * self._divisions))
            ties = ["stop"] * sounded.is_tied_back + ["start"] * sounded.is_tied_on if sounded else []
            note.extend([Element("tie", type=tie) for tie in ties])
            add(note, "type", kind)
            note.extend([Element("dot")] * is_dotted)
            if sign:
                add(note, "accidental", sign)
            if stroke.is_triplet:
                modification = add(note, "time-modification")
                add(modification, "actual-notes", 3)
                add(modification, "normal-notes", 2)
            if not self._rhythm:
                add(note, "stem", "none")
                add(note, "notehead", "slash")
            if beam and not place:
                add(note, "beam", beam, number="1")
            marks = [Element("tied", type=tie) for tie in ties]
            if marks := marks + [Element("tuplet", type=bracket or "")] * bool(bracket and not place):
                add(note, "notations").extend(marks)

    def _pitch(
        self, note: Element, bar: PartBar, stroke: WrittenValue, height: float, is_tied_back: bool
    ) -> str | None:
        """Returns the accidental that it needs."""
        scale = next(each.scale for each in reversed(bar.changes) if bar.start + each.beat <= stroke.start)
        pitch = WrittenPitch.of(height, scale, is_plain=True)
        pitch = self._tied[height] = self._tied.get(height, pitch) if is_tied_back else pitch
        pitch.add_to(note)
        if is_tied_back or self._altered.get((pitch.step, pitch.octave), 0) == pitch.alter:
            return None
        self._altered[pitch.step, pitch.octave] = pitch.alter
        return pitch.sign

    def _no_pitch(self, note: Element) -> str | None:
        if self._rhythm:
            add(note, "rest")
        else:
            slash, clef = add(note, "unpitched"), CLEFS[self._clef]
            add(slash, "display-step", clef.middle_letter)
            add(slash, "display-octave", clef.middle_octave)
        return None


def _look(quarters: Fraction) -> tuple[str, bool]:
    """A note's type, and whether it is dotted."""
    return TYPES[3 - math.floor(math.log2(quarters))], quarters.numerator % 3 == 0


def _beams(strokes: list[WrittenValue], bar: PartBar) -> dict[Fraction, str]:
    """Short notes that follow each other are joined, within a beat or a group of eighths."""
    starts, beams = accents(bar.groups), dict[Fraction, str]()

    def group(stroke: WrittenValue) -> int | None:
        is_short = (
            stroke.pitches and stroke.beats * 4 / bar.metre.unit * (1.5 if stroke.is_triplet else 1) < 1
        )
        return bisect_right(starts, stroke.start - bar.start) if is_short else None

    for run in ([*run] for key, run in groupby(strokes, group) if key):
        if len(run) > 1:
            beams |= {stroke.start: "continue" for stroke in run} | {
                run[0].start: "begin",
                run[-1].start: "end",
            }
    return beams


def _brackets(strokes: list[WrittenValue]) -> dict[Fraction, str]:
    triplets = [stroke for stroke in strokes if stroke.is_triplet]
    starts = {stroke.start: "start" for stroke in triplets if stroke.start.denominator == 1}
    return starts | {
        stroke.start: "stop" for stroke in triplets if (stroke.start + stroke.beats).denominator == 1
    }
