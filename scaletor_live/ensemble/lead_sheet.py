"""A transcript as MusicXML: slashes or one voice's notes, under chord symbols, scales and rehearsal marks."""

import math
from bisect import bisect_right
from fractions import Fraction
from itertools import groupby
from xml.etree.ElementTree import Element

from ..errors import printable
from ..music.events import TICKS, Feel
from ..theory.chord_symbols import NO_CHORD
from ..theory.clefs import CLEFS
from ..theory.metre import accents
from ..theory.notes import with_signs
from ..theory.tonality import PARTS, Tonality
from .harmony import add_harmony
from .musicxml import Score, WrittenPitch, add, direction
from .rhythm import Rhythm, WrittenValue
from .transcript import Transcript, WrittenBar

_DIVISIONS = 48  # of a quarter note
_TYPES = "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th"
_FURTHEST = 14  # semitones that a voice's middle may lie from the middle line, before it moves by octaves
_BARS_TO_A_LINE = 4
_STRAIGHT = "Straight"


def usual_clef(transcript: Transcript) -> str:
    return "bass" if (transcript.middle_pitch or 60) < 55 else "treble"


def part_name(transcript: Transcript, part: str) -> str:
    return f"{(transcript.voice or 'part').title()} in {with_signs(part)}"


def transcript_as_musicxml(
    transcript: Transcript, part: str, clef: str, *, is_for_print: bool = False
) -> str:
    return _LeadSheet(transcript, part, clef, is_for_print).text()


class _LeadSheet:
    def __init__(self, transcript: Transcript, part: str, clef: str, is_for_print: bool) -> None:
        self._is_for_print = is_for_print
        self._transcript, self._part, self._clef = transcript, part, clef
        off = (
            CLEFS[clef].middle_pitch - transcript.middle_pitch - PARTS[part] if transcript.middle_pitch else 0
        )
        self._octaves = round(off / 12) if abs(off) > _FURTHEST else 0
        self._score = Score(
            transcript.title, part_name(transcript, part), part, clef, _DIVISIONS, self._octaves
        )
        self._rhythm = Rhythm(transcript.notes)
        self._changes, self._marks = sorted(transcript.harmonies), sorted(transcript.marks)
        self._said: dict[str, object] = {}
        self._tied: dict[float, WrittenPitch] = {}  # a tie keeps its spelling through a change of scale
        self._altered: dict[tuple[str, int], float] = {}

    def text(self) -> str:
        in_line = 0
        for bar in self._transcript.bars:
            element = self._score.bar(bar.number, (bar.beats, bar.unit), self._concert(bar.start))
            is_marked = any(bar.start <= beat < bar.start + bar.beats for beat in self._marks)
            if in_line and (is_marked or in_line == _BARS_TO_A_LINE) and not self._transcript.voice:
                element.insert(0, Element("print", {"new-system": "yes"}))
                in_line = 0
            in_line += 1
            self._bar(element, bar)
        add(add(element, "barline", location="right"), "bar-style", "light-heavy")
        return self._score.text

    def _concert(self, beat: Fraction | int) -> Tonality:
        return self._transcript.harmonies[self._changes[bisect_right(self._changes, beat) - 1]].tonality

    def _is_news(self, what: str, value: object) -> bool:
        before, self._said[what] = self._said.get(what, self), value
        return value != before

    def _bar(self, element: Element, bar: WrittenBar) -> None:
        beats, self._altered = range(bar.start, bar.start + bar.beats), {}
        if self._transcript.voice:
            cuts = [
                beat for beat in beats if beat in self._transcript.harmonies or beat in self._transcript.marks
            ]
            strokes = [*self._rhythm.strokes(bar, cuts)]
        else:
            starts = [bar.start + beat for beat in accents(bar.groups)]
            strokes = [
                WrittenValue(Fraction(s), Fraction(n), ()) for s, n in zip(starts, bar.groups, strict=True)
            ]
            # A change inside a group needs a slash of its own to stand on.
            if any(beat in self._transcript.harmonies and beat not in starts for beat in beats):
                strokes = [WrittenValue(Fraction(beat), Fraction(1), ()) for beat in beats]
        beams, brackets = _beams(strokes, bar), _brackets(strokes)
        for stroke in strokes:
            if stroke.start.denominator == 1:
                self._words(element, bar, int(stroke.start))
            self._stroke(element, bar, stroke, beams.get(stroke.start), brackets.get(stroke.start))

    def _words(self, element: Element, bar: WrittenBar, beat: int) -> None:
        mark = self._transcript.marks[self._marks[bisect_right(self._marks, beat) - 1]]
        words = ""
        if self._is_news("mark", mark):
            add(direction(element), "rehearsal", mark[0])
            words = printable(mark[1])
        if beat == bar.start and self._is_news("tempo", (bar.tempo, bar.unit)):
            metronome = add(direction(element), "metronome")
            add(metronome, "beat-unit", _TYPES[bar.unit.bit_length()])
            add(metronome, "per-minute", bar.tempo)
            add(element[-1], "sound", tempo=f"{bar.tempo * 4 / bar.unit:g}")
        feels = self._transcript.feels
        feel = _feel_words(feels[max(change for change in feels if change <= beat)], bar.unit)
        if beat == bar.start and self._said.setdefault("feel", _STRAIGHT) != feel:
            self._said["feel"] = feel
            add(direction(element), "words", feel, **{"font-weight": "bold", "font-style": "normal"})
        if words:
            add(direction(element), "words", words, **{"font-weight": "bold", "font-style": "normal"})
        concert, chord = self._transcript.harmonies[self._changes[bisect_right(self._changes, beat) - 1]]
        written = concert.written_for(self._part)
        if self._is_news("scale", (concert.tonic, concert.scale)):
            add(direction(element, "below"), "words", written.title, **{"font-style": "italic"})
        if self._is_news("chord", symbol := written.symbol(chord)) or words:
            add_harmony(element, symbol or NO_CHORD, is_for_print=self._is_for_print)

    def _stroke(
        self, element: Element, bar: WrittenBar, stroke: WrittenValue, beam: str | None, bracket: str | None
    ) -> None:
        quarters = stroke.beats * 4 / bar.unit
        kind, is_dotted = _look(quarters * Fraction(3, 2) if stroke.is_triplet else quarters)
        for place, sounded in enumerate(stroke.pitches or (None,)):
            note = add(element, "note")
            note.extend([Element("chord")] * bool(place))
            sign = (
                self._pitch(note, stroke, sounded.pitch, sounded.is_tied_back)
                if sounded
                else self._no_pitch(note)
            )
            add(note, "duration", int(quarters * _DIVISIONS))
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
            if not self._transcript.voice:
                add(note, "stem", "none")
                add(note, "notehead", "slash")
            if beam and not place:
                add(note, "beam", beam, number="1")
            marks = [Element("tied", type=tie) for tie in ties]
            if marks := marks + [Element("tuplet", type=bracket or "")] * bool(bracket and not place):
                add(note, "notations").extend(marks)

    def _pitch(self, note: Element, stroke: WrittenValue, sounding: float, is_tied_back: bool) -> str | None:
        """Returns the accidental that it needs."""
        written = self._concert(stroke.start).written_for(self._part)
        pitch = WrittenPitch.of(sounding + PARTS[self._part] + 12 * self._octaves, written)
        pitch = self._tied[sounding] = self._tied.get(sounding, pitch) if is_tied_back else pitch
        pitch.add_to(note)
        if is_tied_back or self._altered.get((pitch.step, pitch.octave), 0) == pitch.alter:
            return None
        self._altered[pitch.step, pitch.octave] = pitch.alter
        return pitch.sign

    def _no_pitch(self, note: Element) -> str | None:
        if self._transcript.voice:
            add(note, "rest")
        else:
            slash, clef = add(note, "unpitched"), CLEFS[self._clef]
            add(slash, "display-step", clef.middle_letter)
            add(slash, "display-octave", clef.middle_octave)
        return None


def _feel_words(feel: Feel, unit: int) -> str:
    return _STRAIGHT if not feel.lag else "Swing" if feel.pair == TICKS * unit // 4 else "Swing 16ths"


def _look(quarters: Fraction) -> tuple[str, bool]:
    """A note's type, and whether it is dotted."""
    return _TYPES[3 - math.floor(math.log2(quarters))], quarters.numerator % 3 == 0


def _beams(strokes: list[WrittenValue], bar: WrittenBar) -> dict[Fraction, str]:
    """Short notes that follow each other are joined, within a beat or a group of eighths."""
    starts, beams = accents(bar.groups), dict[Fraction, str]()

    def group(stroke: WrittenValue) -> int | None:
        is_short = stroke.pitches and stroke.beats * 4 / bar.unit * (1.5 if stroke.is_triplet else 1) < 1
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
