"""The measures of a score: those of the part that has the chords, with the signs of every part."""

import re
from collections.abc import Iterator
from fractions import Fraction
from math import lcm
from xml.etree.ElementTree import Element

from ...errors import UserError, at, printable, quote
from ...theory.chart import Metre
from .chords import chord_of, spelled
from .directions import read_barline, read_direction, read_sound
from .document import number, words_of
from .measure import NO_CHORD, Measure, quarters
from .omissions import Omissions

MOST_MEASURES = 1000
MOST_PARTS = 100
_MOST_DEGREES = 12
_MOST_CHORDS = 64  # in a measure
_FINEST = 1 << 20  # part of a quarter note, so that no sum of durations grows without end
# How many fifths each mode's tonic lies above that of the major key with its signature.
_MODES = {"lydian": -1, "major": 0, "mixolydian": 1, "dorian": 2, "minor": 3, "phrygian": 4, "locrian": 5}
_RHYTHM_ONLY = "slash", "none"

_Written = list[tuple[str, Element]]  # a part's measures, with their numbers


def measures_of(score: Element, omissions: Omissions) -> list[Measure]:
    names = {part.get("id"): words_of(part.find("part-name")) for part in score.iter("score-part")}
    # iReal Pro gives each chord a note with a diamond head, which is no melody.
    is_ireal = any("ireal" in words_of(software).lower() for software in score.iter("software"))
    if is_ireal and (style := words_of(score.find("identification/creator[@type='lyricist']"))):
        omissions.add(f"its style, {quote(style)}, is not followed")  # which it gives as the lyricist
    parts = {
        part: _PartReader(omissions, is_ireal).read(written) for part, written in _by_part(score).items()
    }
    lead = max(parts.values(), key=_chord_count, default=[])
    if not _chord_count(lead):
        raise UserError("it has no chord symbols; add them above the staff, and export it again")
    for part, measures in parts.items():
        if measures is not lead:
            for ours, theirs in zip(lead, measures, strict=False):
                _take_signs(ours, theirs)
                if not ours.chords:
                    ours.chords = theirs.chords
                elif not set(theirs.chords) <= set(ours.chords):
                    name = quote(names.get(part) or part)
                    omissions.add(f"the other chords of the part {name} are not played", ours.number)
            for measure in measures[len(lead) :]:
                omissions.add("the part with the chords has ended, so nothing is played", measure.number)
    return lead


def _by_part(score: Element) -> dict[str, _Written]:
    parts: dict[str, _Written] = {}
    is_timewise = score.tag == "score-timewise"
    for outer in score.iterfind("measure" if is_timewise else "part"):
        for inner in outer.iterfind("part" if is_timewise else "measure"):
            part, measure = (inner, outer) if is_timewise else (outer, inner)
            written = parts.setdefault(part.get("id", ""), [])
            written.append((printable(measure.get("number", ""))[:8].strip() or str(len(written) + 1), inner))
    if len(parts) > MOST_PARTS:
        raise UserError(f"it has more than {MOST_PARTS} parts; export only the part with the chords")
    return parts


def _chord_count(measures: list[Measure]) -> int:
    return sum(chord != NO_CHORD for measure in measures for _, chord in measure.chords)


def _take_signs(ours: Measure, theirs: Measure) -> None:
    """Programs write what concerns the whole band in the top part only."""
    ours.signs |= theirs.signs
    ours.tempi, ours.mark = ours.tempi or theirs.tempi, ours.mark or theirs.mark
    ours.ending, ours.times = ours.ending or theirs.ending, ours.times or theirs.times
    ours.starts_repeat |= theirs.starts_repeat
    ours.ends_repeat |= theirs.ends_repeat
    ours.length = max(ours.length, theirs.length)


class _PartReader:
    """It keeps what holds from one measure to the next."""

    def __init__(self, omissions: Omissions, is_ireal: bool) -> None:
        self._omissions, self._is_ireal = omissions, is_ireal
        self._measures: list[Measure] = []
        self._metre = Metre(4, 4)
        self._divisions = Fraction(1)
        self._fifths = 0  # from written to concert pitch
        self._repeated = 0  # how many measures back a measure repeat looks
        self._resting = 0  # the length of a rest of several measures that has just begun
        self._starts_repeat = False
        self._has_slashes = False

    def read(self, written: _Written) -> list[Measure]:
        for label, element in written:
            with at(f"bar {label}"):
                for left_out in self._rests_before(label):
                    self._begin(left_out)
                self._read_measure(element, self._begin(label))
        return self._measures

    def _begin(self, label: str) -> Measure:
        if len(self._measures) >= MOST_MEASURES:
            raise UserError(f"the limit is {MOST_MEASURES} bars; export one tune at a time")
        self._measures.append(Measure(label, self._metre, starts_repeat=self._starts_repeat))
        self._starts_repeat, self._resting = False, 0
        return self._measures[-1]

    def _rests_before(self, label: str) -> Iterator[str]:
        """Some programs write only the first measure of a long rest."""
        first = self._measures[-1].number if self._resting else ""
        if first.isdecimal() and label == str(int(first) + self._resting):
            self._measures[-1].length = quarters(self._metre)
            yield from map(str, range(int(first) + 1, int(first) + self._resting))

    def _omit(self, what: str) -> None:
        self._omissions.add(what, self._measures[-1].number)

    def _read_measure(self, element: Element, measure: Measure) -> None:
        now = Fraction(0)
        for child in element:
            match child.tag:
                case "attributes":
                    self._read_attributes(child, measure)
                case "note":
                    now += self._read_note(child)
                case "forward":
                    now += self._time(child, "duration")
                case "backup":
                    now = max(now - self._time(child, "duration"), Fraction(0))
                case "harmony":
                    self._read_harmony(child, measure, now + self._time(child, "offset"))
                case "direction":
                    read_direction(
                        child, measure, now + self._time(child, "offset"), self._fifths, self._omit
                    )
                case "sound":
                    read_sound(child, measure, self._omit)
                case "barline":
                    self._starts_repeat |= read_barline(child, measure, self._omit)
                case "figured-bass":
                    self._omit("the figured bass is not played")
            measure.length = max(measure.length, now)
        if not measure.chords and 0 < self._repeated < len(self._measures):
            measure.chords = [*self._measures[-1 - self._repeated].chords]

    def _time(self, element: Element, tag: str) -> Fraction:
        time = number(element.findtext(tag), tag) / self._divisions
        return time if _FINEST * 315 % time.denominator == 0 else Fraction(round(time * _FINEST), _FINEST)

    def _read_harmony(self, harmony: Element, measure: Measure, time: Fraction) -> None:
        if len(measure.chords) >= _MOST_CHORDS or len(harmony.findall("degree")) > _MOST_DEGREES:
            raise UserError("it has more chords or chord notes than a band could play; remove some")
        if harmony.get("type") == "alternate":
            self._omit("an alternative chord is not played")
        else:
            measure.chords.append((time, chord_of(harmony, self._fifths, self._omit)))

    def _read_note(self, note: Element) -> Fraction:
        """How far it moves the time."""
        tags, head = {child.tag for child in note}, words_of(note.find("notehead"))
        is_rhythm = self._has_slashes or head in _RHYTHM_ONLY or (self._is_ireal and head == "diamond")
        if "rest" not in tags and not is_rhythm:
            self._omit("the melody and other written notes are not played")
        elif "rest" not in tags and not self._is_ireal and words_of(note.find("stem")) in ("up", "down"):
            self._omit("the written rhythm is not played")
        if "lyric" in tags:
            self._omit("the lyrics are not shown")
        if note.find("notations/fermata") is not None:
            self._omit("a fermata is not held")
        return Fraction(0) if tags & {"chord", "grace"} else self._time(note, "duration")

    def _read_attributes(self, attributes: Element, measure: Measure) -> None:
        if (divisions := number(attributes.findtext("divisions"), "number of divisions")) > 0:
            self._divisions = divisions
        if (time := attributes.find("time")) is not None:
            self._metre = measure.metre = self._read_metre(time)
        if (transpose := attributes.find("transpose")) is not None:
            self._fifths = _fifths_of(transpose)
        if (key := attributes.find("key[fifths]")) is not None:
            mode = words_of(key.find("mode")).replace("aeolian", "minor")
            mode = mode if mode in _MODES else "major"
            tonic = int(number(key.findtext("fifths"), "key")) + self._fifths + _MODES[mode]
            measure.key = f"{spelled(tonic if abs(tonic) < 24 else tonic % 12)} {mode}"
        if number(attributes.findtext("staff-details/capo"), "capo"):
            self._omit("its capo is not followed, so the chords sound as they are written")
        for style in attributes.iterfind("measure-style/*"):
            is_start = style.get("type") != "stop"
            if style.tag == "measure-repeat":
                self._repeated = int(number(style.text, "measure repeat", 1)) * is_start
            elif style.tag == "multiple-rest":
                self._resting = int(number(style.text, "rest"))
            elif style.tag == "slash":
                self._has_slashes = is_start
            elif style.tag == "beat-repeat" and is_start:
                self._omit("a beat repeat holds the last chord")

    def _read_metre(self, time: Element) -> Metre:
        """Added metres, such as 3+2/8 or 2/4+3/8, are summed."""
        pairs = [
            *zip(
                map(words_of, time.iterfind("beats")), map(words_of, time.iterfind("beat-type")), strict=False
            )
        ]
        if not pairs:
            self._omit("it has no metre, so the one before is kept")
            return self._metre
        metres = []
        for beats, unit in pairs[:8]:
            if not re.fullmatch(
                r"[1-9][0-9]?(\+[1-9][0-9]?){0,8}/[1-9][0-9]?", f"{beats}/{unit}".replace(" ", "")
            ):
                raise UserError(f"{quote(f'{beats}/{unit}')} is not a metre; correct it, and export it again")
            metres.append(Metre(sum(map(int, beats.replace(" ", "").split("+"))), int(unit.replace(" ", ""))))
        shortest = lcm(*(metre.unit for metre in metres))
        return Metre(sum(metre.beats * shortest // metre.unit for metre in metres), shortest)


def _fifths_of(transpose: Element) -> int:
    """The letter's steps only choose between spellings, so they are ignored if they do not fit."""
    semitones = round(number(transpose.findtext("chromatic"), "transposition"))
    steps = round(number(transpose.findtext("diatonic"), "transposition"))
    fifths = 7 * semitones - 12 * steps
    return fifths if abs(fifths) < 12 else (fifths + 6) % 12 - 6
