"""What every score has in MusicXML 4.0: one part, with its clef, its transposition and its pitches."""

from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..errors import printable
from ..theory.clefs import CLEFS
from ..theory.notes import TONICS, accidental, letter, read_note
from ..theory.spelling import plainest
from ..theory.tonality import PARTS, Tonality

ACCIDENTALS = {-1: "flat", 0: "natural", 1: "sharp"}


class WrittenPitch(NamedTuple):
    step: str
    alter: float  # outside 12 divisions, it holds the fraction by which the nearest note is missed
    octave: int

    @classmethod
    def of(cls, pitch: float, written: Tonality | None, *, is_plain: bool = False) -> "WrittenPitch":
        """A plain one is never C♭, F♭, E♯ or B♯."""
        key, note = round(pitch), written.note_at(pitch) if written else None
        if not written or note is None or written.scale.divisions != 12:
            spelled = read_note(TONICS[key % 12])
        else:
            spelled = written.spelled[written.scale.notes.index(note)]
        spelled = plainest(spelled) if is_plain else spelled
        shift = accidental(spelled)
        return cls(letter(spelled), round(shift + pitch - key, 3), (key - shift) // 12 - 1)

    @property
    def sign(self) -> str:
        return ACCIDENTALS[max(-1, min(1, round(self.alter)))]

    def add_to(self, note: Element) -> None:
        pitch = add(note, "pitch")
        add(pitch, "step", self.step)
        add(pitch, "alter", f"{self.alter:g}")
        add(pitch, "octave", self.octave)


class Score:
    def __init__(self, title: str, name: str, part: str, clef: str, divisions: int) -> None:
        self._part, self._clef, self._divisions = part, clef, divisions
        self._root = Element("score-partwise", version="4.0")
        add(add(self._root, "work"), "work-title", printable(title))
        listed = add(add(self._root, "part-list"), "score-part", id="P1")
        add(listed, "part-name", name)
        add(add(listed, "score-instrument", id="P1-I1"), "instrument-name")
        self._music = add(self._root, "part", id="P1")
        self._metre: tuple[int, int] | None = None
        self._move = 0, 0, 0

    @property
    def text(self) -> str:
        indent(self._root)
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(self._root, encoding="unicode") + "\n"

    @property
    def bars(self) -> int:
        return len(self._music)

    def bar(
        self,
        number: int,
        metre: tuple[int, int],
        fifths: int,
        octaves: int = 0,
        key: tuple[int, bool] | None = None,
        *,
        shows_metre: bool = True,
    ) -> Element:
        """It is written `fifths` from concert pitch, and `octaves` higher than its instrument usually is.

        `key` is a written tonic, and whether it is minor.
        """
        bar, is_first = add(self._music, "measure", number=str(number)), self._metre is None
        attributes = Element("attributes")
        if is_first:
            add(attributes, "divisions", self._divisions)
            signature, sharps = add(attributes, "key"), key[0] - 3 * key[1] if key else 0
            add(signature, "fifths", sharps if abs(sharps) <= 7 else (sharps + 6) % 12 - 6)
            if key:
                add(signature, "mode", "minor" if key[1] else "major")
        if metre != self._metre:
            time, self._metre = (
                add(attributes, "time", **({} if shows_metre else {"print-object": "no"})),
                metre,
            )
            add(time, "beats", metre[0])
            add(time, "beat-type", metre[1])
        if is_first:
            clef = add(attributes, "clef")
            add(clef, "sign", CLEFS[self._clef].sign)
            add(clef, "line", CLEFS[self._clef].line)
        self._transpose(attributes, fifths, octaves)
        bar.extend([attributes] * bool(len(attributes)))
        return bar

    def _transpose(self, attributes: Element, fifths: int, octaves: int) -> None:
        """Where a part takes another name for its tonic, so does the way back: D♭ leads to E, not to F♭."""
        if (move := (PARTS[self._part], fifths, octaves)) != self._move:
            transpose, self._move = add(attributes, "transpose"), move
            add(transpose, "diatonic", (fifths - 7 * PARTS[self._part]) // 12)
            add(transpose, "chromatic", -PARTS[self._part])
            if octaves:
                add(transpose, "octave-change", -octaves)


def add(parent: Element, tag: str, text: object = None, /, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    element.text = None if text is None else str(text)
    return element


def direction(bar: Element, placement: str = "above") -> Element:
    return add(add(bar, "direction", placement=placement), "direction-type")
