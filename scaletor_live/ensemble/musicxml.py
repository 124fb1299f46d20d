"""Scales as MusicXML 4.0, written for a part and a clef."""

import math
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..errors import printable
from ..theory.notes import TONICS, accidental, letter, read_note
from ..theory.tonality import PARTS, Tonality

CLEFS = {"treble": ("G", 2, 59), "alto": ("C", 3, 50), "bass": ("F", 4, 40)}
"""The sign, its line, and the lowest pitch on which a scale starts."""

_DIATONIC_STEPS = {"C": 0, "Bb": 1, "Eb": 5, "F": 4}
_ACCIDENTALS = {-1: "flat", 0: "natural", 1: "sharp"}
_DIVISIONS = 4 * 27720  # of a beat, so that any run of up to twelve notes fills any number of sixteenths


class Span(NamedTuple):
    """Part of a bar: a scale, at concert pitch, or with None the one before going on."""

    tonality: Tonality | None
    sixteenths: int


class Measure(NamedTuple):
    number: int
    spans: list[Span]
    tempo: float | None = None


def listed(tonalities: Iterable[Tonality]) -> Iterator[Measure]:
    """A bar for each scale, and a beat for each note."""
    return (Measure(number, [Span(t, 4 * t.scale.length)]) for number, t in enumerate(tonalities, 1))


class Score:
    """With `marks`, notes by written name and a colour, it is a bare staff with no words on it."""

    def __init__(
        self,
        title: str,
        part: str,
        clef: str,
        *,
        timed: bool,
        marks: tuple[Collection[str], str] | None = None,
    ) -> None:
        self._part, self._clef, self._timed, self._marks = part, clef, timed, marks
        self._root = Element("score-partwise", version="4.0")
        _add(_add(self._root, "work"), "work-title", printable(title))
        name = _add(
            _add(_add(self._root, "part-list"), "score-part", id="P1"), "part-name", f"Part in {part}"
        )
        if marks is not None:
            name.text = None
        self._music = _add(self._root, "part", id="P1")
        self._beats: int | None = None

    def text(self, measures: Iterable[Measure]) -> str:
        for measure in measures:
            self._measure(measure)
        indent(self._root)
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(self._root, encoding="unicode") + "\n"

    def _measure(self, measure: Measure) -> None:
        bar = _add(self._music, "measure", number=str(measure.number))
        self._attributes(bar, sum(span.sixteenths for span in measure.spans) // 4)
        if measure.tempo:
            direction = _add(bar, "direction", placement="above")
            mark = _add(_add(direction, "direction-type"), "metronome")
            _add(mark, "beat-unit", "quarter")
            _add(mark, "per-minute", f"{measure.tempo:g}")
            _add(direction, "sound", tempo=f"{measure.tempo:g}")
        altered: dict[tuple[str, int], float] = {}
        for span in measure.spans:
            if span.tonality:
                self._scale(bar, span.tonality.written_for(self._part), span.sixteenths, altered)
            else:
                rest = _add(bar, "note")
                _add(rest, "rest", **({"measure": "yes"} if len(measure.spans) == 1 else {}))
                _add(rest, "duration", span.sixteenths * _DIVISIONS // 4)

    def _attributes(self, bar: Element, beats: int) -> None:
        if beats == self._beats:
            return
        is_first, self._beats, attributes = self._beats is None, beats, _add(bar, "attributes")
        if is_first:
            _add(attributes, "divisions", _DIVISIONS)
            _add(_add(attributes, "key"), "fifths", 0)
        time = _add(attributes, "time", **({} if self._timed else {"print-object": "no"}))
        _add(time, "beats", beats)
        _add(time, "beat-type", 4)
        if is_first:
            clef = _add(attributes, "clef")
            _add(clef, "sign", CLEFS[self._clef][0])
            _add(clef, "line", CLEFS[self._clef][1])
        if is_first and PARTS[self._part]:
            transpose = _add(attributes, "transpose")
            _add(transpose, "diatonic", -_DIATONIC_STEPS[self._part])
            _add(transpose, "chromatic", -PARTS[self._part])

    def _scale(
        self, bar: Element, written: Tonality, sixteenths: int, altered: dict[tuple[str, int], float]
    ) -> None:
        if self._marks is None:
            _add(_add(_add(bar, "direction", placement="above"), "direction-type"), "words", written.title)
        count, total = written.scale.length, sixteenths * _DIVISIONS // 4
        tuplet = Fraction(4 * count, sixteenths)
        marked, colour = self._marks or ((), "")
        for place, (step, alter, octave) in enumerate(_pitches(written, CLEFS[self._clef][2])):
            note = _add(bar, "note", **({"color": colour} if written.note_names[place] in marked else {}))
            pitch = _add(note, "pitch")
            _add(pitch, "step", step)
            _add(pitch, "alter", f"{alter:g}")
            _add(pitch, "octave", octave)
            _add(note, "duration", total * (place + 1) // count - total * place // count)
            _add(note, "type", "quarter")
            if alter or altered.get((step, octave)):
                _add(note, "accidental", _ACCIDENTALS[max(-1, min(1, round(alter)))])
            altered[step, octave] = alter
            if tuplet != 1:
                modification = _add(note, "time-modification")
                _add(modification, "actual-notes", tuplet.numerator)
                _add(modification, "normal-notes", tuplet.denominator)
            _add(note, "stem", "none")
            if written.scale.divisions != 12:
                _add(_add(note, "lyric"), "text", f"{written.cents[place]:.0f}¢")


def _pitches(written: Tonality, lowest: int) -> Iterator[tuple[str, float, int]]:
    """Letter, alteration in semitones, and octave. Outside 12 divisions, the nearest note and a fraction."""
    shift = 12 * math.ceil((lowest - written.root) / 12)
    for place, note in enumerate(written.scale.notes):
        pitch = written.pitch(note) + shift
        key = round(pitch)
        spelled = written.spelled[place] if written.scale.divisions == 12 else read_note(TONICS[key % 12])
        yield (
            letter(spelled),
            round(accidental(spelled) + pitch - key, 3),
            (key - accidental(spelled)) // 12 - 1,
        )


def _add(parent: Element, tag: str, text: object = None, /, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    element.text = None if text is None else str(text)
    return element
