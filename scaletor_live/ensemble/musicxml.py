"""What every score has in MusicXML 4.0: one part, with its clef, its transposition and its pitches."""

from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..errors import printable
from ..theory.clefs import CLEFS
from ..theory.notes import TONICS, accidental, letter, read_note
from ..theory.tonality import PARTS, Tonality

ACCIDENTALS = {-1: "flat", 0: "natural", 1: "sharp"}
_LETTERS = "CDEFGAB"
_LETTERS_UP = {"C": 0, "Bb": 1, "Eb": 5, "F": 4}


class WrittenPitch(NamedTuple):
    step: str
    alter: float  # outside 12 divisions, it holds the fraction by which the nearest note is missed
    octave: int

    @classmethod
    def of(cls, pitch: float, written: Tonality) -> "WrittenPitch":
        key, note = round(pitch), written.note_at(pitch)
        if note is None or written.scale.divisions != 12:
            spelled = read_note(TONICS[key % 12])
        else:
            spelled = written.spelled[written.scale.notes.index(note)]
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
    """The part is written `octaves` higher than its instrument's usual transposition puts it."""

    def __init__(self, title: str, name: str, part: str, clef: str, divisions: int, octaves: int = 0) -> None:
        self._part, self._clef, self._divisions, self._octaves = part, clef, divisions, octaves
        self._root = Element("score-partwise", version="4.0")
        add(add(self._root, "work"), "work-title", printable(title))
        listed = add(add(self._root, "part-list"), "score-part", id="P1")
        add(listed, "part-name", name)
        add(add(listed, "score-instrument", id="P1-I1"), "instrument-name")
        self._music = add(self._root, "part", id="P1")
        self._metre: tuple[int, int] | None = None
        self._letters_up: int | None = None

    @property
    def text(self) -> str:
        indent(self._root)
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(self._root, encoding="unicode") + "\n"

    def bar(
        self, number: int, metre: tuple[int, int], concert: Tonality, *, shows_metre: bool = True
    ) -> Element:
        bar, is_first = add(self._music, "measure", number=str(number)), self._metre is None
        attributes = Element("attributes")
        if is_first:
            add(attributes, "divisions", self._divisions)
            add(add(attributes, "key"), "fifths", 0)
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
        self._transpose(attributes, concert)
        bar.extend([attributes] * bool(len(attributes)))
        return bar

    def _transpose(self, attributes: Element, concert: Tonality) -> None:
        """Where a part takes another name for its tonic, so does the way back: D♭ leads to E, not to F♭."""
        written, usual = concert.written_for(self._part), _LETTERS_UP[self._part]
        up = _LETTERS.index(written.tonic[0]) - _LETTERS.index(concert.tonic[0])
        up = usual + (up - usual + 3) % 7 - 3
        if (PARTS[self._part] or self._octaves) and up != self._letters_up:
            transpose, self._letters_up = add(attributes, "transpose"), up
            add(transpose, "diatonic", -up)
            add(transpose, "chromatic", -PARTS[self._part])
            if self._octaves:
                add(transpose, "octave-change", -self._octaves)


def add(parent: Element, tag: str, text: object = None, /, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    element.text = None if text is None else str(text)
    return element


def direction(bar: Element, placement: str = "above") -> Element:
    return add(add(bar, "direction", placement=placement), "direction-type")
