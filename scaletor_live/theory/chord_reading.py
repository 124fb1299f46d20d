"""Reads a chord symbol, in the many ways that people spell one. Every letter counts, or it is refused."""

import re
from functools import lru_cache

from ..errors import UserError, quote
from .chord_kinds import ChordTone, quality_from
from .chord_scales import usual_scale, usual_tensions
from .chord_symbols import NO_CHORD, Quality, Symbol
from .notes import SPELLABLE, note_name, read_note
from .spelling import plainest

__all__ = ["read_chord", "read_quality", "usual_scale", "usual_tensions"]

LONGEST_CHORD = 40
_EXAMPLES = "write a chord such as C, F#m7, Bb7(b9) or G/B"
_SIGNS = str.maketrans({"♭": "b", "♯": "#", "𝄫": "bb", "𝄪": "##"})
_NOTE = "[A-Ha-h](?:bb?|##?)?"
_CHORD = re.compile(rf"({_NOTE})(.*?)(?:/ ?({_NOTE}))?")
_NO_CHORD = re.compile(r"(?i)n\.? ?c\.?|no chord")
_BRACKETS = re.compile(r"(?:[^()]|\([^()]+\))*")
_DEGREE = "1[13]|[2-79]"
# Only M and m differ by their case.
_WORD = re.compile(
    rf"""(?P<gap>[ ,()]|/(?=[^ ,/)]))
    |(?P<add>add\ ?(?P<added>[b\#+-]?(?:{_DEGREE})))
    |(?P<omit>(?:omit|no)\ ?(?P<omitted>1[13]|[3579])(?:rd|th)?)
    |(?P<sus>sus(?:\ ?(?P<suspended>24|42|2|4))?)
    |(?P<alt>alt(?:ered)?)
    |(?P<dominant>dom)
    |(?P<half>ø|⌀|half[ -]?dim|hdim|h)
    |(?P<dim>dim|[°º˚o])
    |(?P<aug>aug)
    |(?P<delta>[Δ∆△^])
    |(?P<minor>minor|min|mi|(?-i:m)(?!a(?!dd|lt|ug)))
    |(?P<major>major|maj|ma(?!dd|lt|ug)|(?-i:M)|j)
    |(?P<altered>(?-i:[b\#])(?:{_DEGREE}))
    |(?P<plus>\+)
    |(?P<minus>[-−–])
    |(?P<number>{_DEGREE})""",
    re.VERBOSE | re.IGNORECASE,
)
_SHIFTS = {"b": -1, "-": -1, "#": 1, "+": 1}
# Where + and - are not the chord's own quality, they are accidentals: 7+9, 7(-5), m7/5-.
_SIGN_AFTER = re.compile(r"(?<=[0-9/(,])(5|9|11|13)([+-])(?![0-9])")
_SIGN_BEFORE = re.compile(r"(?<=[^ ])([+-])(?=5|9|11|13)")


@lru_cache(maxsize=4096)
def read_chord(text: str) -> Symbol:
    """Its notes get their usual names, as B for H. The rest stays as typed, with b and # for ♭ and ♯."""
    typed = text.translate(_SIGNS).strip()
    if _NO_CHORD.fullmatch(typed):
        return NO_CHORD
    try:
        if len(typed) > LONGEST_CHORD:
            raise UserError(f"it has more than {LONGEST_CHORD} letters")
        if not (found := _CHORD.fullmatch(typed)):
            raise UserError("it does not start with a note from A to G")
        return Symbol(_note(found[1]), read_quality(found[2]), _note(found[3]) if found[3] else "")
    except UserError as error:
        raise UserError(f"{quote(text)} is not a chord, since {error}; {_EXAMPLES}") from None


def read_quality(suffix: str) -> Quality:
    """What follows the root."""
    # An accidental at its start would be read as the root's own, once the chord is transposed.
    suffix = re.sub("^(?:[b#][0-9]+)+", r"(\g<0>)", suffix.strip())
    if not _BRACKETS.fullmatch(suffix):
        raise UserError("its brackets are empty or do not pair up")
    plain = _SIGN_AFTER.sub(lambda found: _accidental(found[2]) + found[1], suffix)
    plain = _SIGN_BEFORE.sub(lambda found: _accidental(found[1]), plain)
    chord, place = _Stack(), 0
    while place < len(plain):
        if not (word := _WORD.match(plain, place)):
            raise UserError(f"{quote(plain[place:])} has no meaning there")
        chord.take(word, is_apart=plain[place - 1 : place] in ("(", ",", "/"))
        place = word.end()
    return quality_from(suffix, chord.tones())


def _note(text: str) -> str:
    note = read_note(text[0].upper().replace("H", "B")) + 7 * sum(_SHIFTS[sign] for sign in text[1:])
    return note_name(note if note in SPELLABLE else plainest(note))


def _accidental(sign: str) -> str:
    return "#" if sign == "+" else "b"


class _Stack:
    """What the words of a symbol have said so far."""

    def __init__(self) -> None:
        self._said: set[str] = set()
        self._height = 0  # the number that names the chord, as 9 does in m9
        self._suspended: set[int] = set()
        self._altered: set[ChordTone] = set()
        self._added: set[ChordTone] = set()
        self._omitted: set[int] = set()

    def take(self, word: re.Match[str], is_apart: bool) -> None:
        match kind := word.lastgroup or "gap":
            case "gap":
                pass
            case "add":
                self._added.add(_tone(word["added"]))
            case "omit":
                self._omitted.add(int(word["omitted"]))
            case "sus":
                self._suspended |= {int(digit) for digit in word["suspended"] or "4"}
            case "altered":
                self._alter(_tone(word[0]), word[0])
            case "number":
                self._number(int(word[0]), is_apart)
            case _:
                self._say({"plus": "aug", "minus": "minor"}.get(kind, kind), word[0])

    def _say(self, kind: str, word: str) -> None:
        clashes = {"minor", "dim", "half", "dominant"}, {"aug", "dim", "half"}, {"major", "delta", "dominant"}
        is_late = kind == "minor" and bool(self._height or self._said - {"aug"})
        if is_late or kind in self._said or any(kind in each and self._said & each for each in clashes):
            raise UserError(f"{quote(word)} does not go with what stands before it")
        self._said.add(kind)

    def _alter(self, tone: ChordTone, word: str) -> None:
        if tone == (7, 1):
            self._say("delta", word)
        elif tone == (3, -1):
            self._say("minor", word)
        elif tone.number == 3 or tone in ((4, -1), (11, -1), (6, 1), (13, 1)):
            raise UserError(f"no chord has a {word}")
        else:
            self._altered.add(tone)

    def _number(self, number: int, is_apart: bool) -> None:
        if number == 5 and "aug" in self._said:
            return
        if number == 7 and self._height and self._said & {"major", "delta"}:  # as in dim7(maj7) and m6(maj7)
            self._added |= {ChordTone(7, 1), ChordTone(7, -1)} if "dim" in self._said else {ChordTone(7, 1)}
            return
        if number == 3 or number == self._height or (number == 5 and (self._height or self._said)):
            raise UserError(f"its {number} needs a word or a sign before it, such as add or b")
        if number == 4 and not self._said & {"minor", "dim", "half"}:
            self._suspended.add(4)
        elif self._height or number in (2, 4) or (is_apart and number > 7):
            self._added.add(ChordTone(number))
        else:
            self._height = number

    def tones(self) -> frozenset[ChordTone]:
        tones = self._triad() | self._upper()
        replaced = {tone.number for tone in self._altered}
        tones = {tone for tone in tones if tone.number not in replaced} | self._altered | self._added
        return frozenset(tone for tone in tones if tone.number not in self._omitted)

    def _triad(self) -> set[ChordTone]:
        said = self._said
        fifth = -1 if said & {"dim", "half"} else 1 if said & {"aug", "alt"} else 0
        thirds = {ChordTone(number) for number in self._suspended}
        if said & {"minor", "dim", "half"}:
            thirds.add(ChordTone(3, -1))
        elif not thirds and self._height != 5:
            thirds.add(ChordTone(3))
        return {ChordTone(1), *thirds, ChordTone(5, fifth)}

    def _upper(self) -> set[ChordTone]:
        said, height = self._said, self._height
        is_minor = bool(said & {"minor", "dim", "half"})
        tones = {ChordTone(6)} if height == 6 else set()
        if said & {"major", "delta"} and (height >= 7 or is_minor or ("delta" in said and height != 6)):
            tones.add(ChordTone(7, 1))
        elif height >= 7 or said & {"half", "alt", "dominant"}:
            tones.add(ChordTone(7, -1 if "dim" in said else 0))
        if height >= 9 or "alt" in said:
            tones.add(ChordTone(9, int("alt" in said)))
        if height == 11 or (height == 13 and is_minor):  # over a major third, players leave it out of a 13
            tones.add(ChordTone(11))
        return tones | ({ChordTone(13)} if height == 13 else set())


def _tone(text: str) -> ChordTone:
    number, shift = int(text.lstrip("bB#+-")), _SHIFTS.get(text[0].lower(), 0)
    return ChordTone(number, 0 if (number, shift) == (7, -1) else shift)
