"""Reads a description of scales, such as "5 notes, no half steps, has the fifth".

An interval that is counted, or in the plural, is a step between neighbouring notes. One that stands alone,
as in "the fifth" or "no minor third", is a note above the tonic.
"""

import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from scaletor_engine import Scale

from ...errors import UserError, quote
from ...theory.catalogue import named_scales
from ...theory.degrees import MAJOR
from ...theory.notes import pitch_class, read_note
from ..fields.tracks import INTERVAL_NAMES, INTERVAL_TITLES, RELATION
from .criteria import Among, Containing, Counted, Criterion

_LONGEST = 200
_EXAMPLES = '"7 notes", "no half steps" or "has the fifth"'

_NUMBERS = (
    *("zero", "one", "two", "three", "four", "five", "six"),
    *("seven", "eight", "nine", "ten", "eleven", "twelve"),
)
_SIZES = {
    "tritonic": 3,
    "tetratonic": 4,
    "pentatonic": 5,
    "hexatonic": 6,
    "heptatonic": 7,
    "octatonic": 8,
    "nonatonic": 9,
    "decatonic": 10,
}
_SAID = {"<=": "at most", ">=": "at least", "<": "fewer than", ">": "more than", "!=": "not", "=": ""}
_BEFORE = {
    **{words: sign for sign, words in _SAID.items() if words},
    **dict.fromkeys(("up to", "no more than", "not more than", "max"), "<="),
    **dict.fromkeys(("no fewer than", "no less than", "min"), ">="),
    **dict.fromkeys(("less than", "under"), "<"),
    **dict.fromkeys(("exactly", "only", "just"), "="),
    "over": ">",
}
_AFTER = {"or more": ">=", "+": ">=", "or fewer": "<=", "or less": "<="}
_STEPS = {
    **dict.fromkeys(("half step", "halfstep", "half tone", "semitone", "semi tone"), 1),
    **dict.fromkeys(("whole step", "wholestep", "whole tone", "tone"), 2),
}
_ORDINALS = (
    *(("root", "tonic"), ("second", "2nd"), ("third", "3rd"), ("fourth", "4th")),
    *(("fifth", "5th"), ("sixth", "6th"), ("seventh", "7th")),
)
_DEGREES = {word: number for number, words in enumerate(_ORDINALS, 1) for word in words}
_PERFECT = (1, 4, 5)
_SHIFTS = {
    **dict.fromkeys(("minor", "flat", "flattened", "lowered", "b", "♭", "diminished"), -1),
    **dict.fromkeys(("major", "perfect", "natural", "♮"), 0),
    **dict.fromkeys(("sharp", "sharpened", "raised", "#", "♯", "augmented"), 1),
}
_OTHER_NOTES = {"tritone": 6, "leading note": 11, "leading tone": 11}


def _any_of(words: Iterable[str]) -> str:
    return "|".join(re.escape(word).replace(r"\ ", "[ -]") for word in sorted(words, key=len, reverse=True))


_END = r"(?![\w#♯♭])"
_NUMBER = rf"[0-9]{{1,3}}(?![0-9])|(?:{_any_of(_NUMBERS)})\b"
_SIGN = "[<>=!≤≥≠]{1,2}"
_NO = r"no|not|without|lacks?|lacking|(?:does not|doesn['’]t) (?:have|contain)"
_HAS = "has|have|having|with|contains?|containing|includes?|including"
_ARTICLE = "(?:the|an?) "
_INTERVAL = (
    rf"(?:(?:(?P<quality>{_any_of(_SHIFTS)})[ -]?)?(?P<degree>{_any_of(_DEGREES)}|[1-7])"
    rf"|(?P<other>{_any_of(_OTHER_NOTES)}))"
)
_QUANTITY = (
    rf"(?:(?:between |from )?(?P<low>{_NUMBER}) ?(?:to|and|-|–) ?(?P<high>{_NUMBER})"
    rf"|(?:(?P<before>{_any_of(_BEFORE)}) |(?P<sign>{_SIGN}) ?)?(?P<number>{_NUMBER})"
    rf"(?: ?(?P<after>{_any_of(_AFTER)}))?"
    rf"|(?P<none>{_NO})(?: any| an?)? |(?:some|any|an?) |(?:{_HAS}) (?![0-9]))"
)
_COUNTABLE = (
    rf"(?:(?P<measure>note|mode)s?|steps? of (?P<size>{_NUMBER})|(?P<step>{_any_of(_STEPS)})s?"
    rf"|(?P<paper>(?-i:{_any_of(INTERVAL_NAMES[:-1])}))|(?![1-7]\b){_INTERVAL}s?)"
    rf"(?: (?P<last>{_any_of(_AFTER)}))?"
)
_FILLER = re.compile(rf"[ ,;.&]+|(?:and|but|that|which|is|are|all|scales?|of|{_HAS})\b", re.IGNORECASE)


class DescriptionError(UserError):
    """`is_begun` says whether the text had started as a description, and so is hardly a name."""

    def __init__(self, message: str, is_begun: bool = True) -> None:
        super().__init__(message)
        self.is_begun = is_begun


class Referents(NamedTuple):
    """What the words refer to."""

    divisions: int = 12
    tonic: str = "C"
    favourites: tuple[Scale, ...] = ()

    def nearest(self, semitones: int) -> int:
        return (2 * semitones * self.divisions + 12) // 24


def read_description(text: str, referents: Referents) -> tuple[Criterion, ...]:
    if len(text) > _LONGEST:
        raise DescriptionError(f"{quote(text)} is too long; use {_LONGEST} letters at most")
    rest, criteria = " ".join(text.split()), []
    while rest:
        for pattern, read in _CLAUSES:
            if found := pattern.match(rest):
                criteria.append(read(found, referents))
                break
        else:
            if not (found := _FILLER.match(rest)):
                is_begun = bool(criteria or _OPENING.match(text.strip()))
                raise DescriptionError(f"{quote(rest)} is no condition; try {_EXAMPLES}", is_begun)
        rest = rest[found.end() :]
        if criteria and isinstance(last := criteria[-1], Containing):
            rest = _carried_on(rest, last.is_wanted)
    if not criteria:
        raise DescriptionError(f"there is no condition yet; try {_EXAMPLES}", is_begun=False)
    return tuple(criteria)


def _carried_on(rest: str, is_wanted: bool) -> str:
    """In "has b3 and b7" or "no third or fifth", the first word holds for both notes."""
    found = _FURTHER_NOTE.match(rest)
    if not found or (is_wanted and found["either"]):
        return rest
    return ("has " if is_wanted else "no ") + rest[found.start("note") :]


def _note(found: re.Match[str], referents: Referents) -> Criterion:
    if found["letter"]:
        semitones = [pitch_class(read_note(found["letter"])) - pitch_class(read_note(referents.tonic))]
        name = found["letter"]
    else:
        semitones, name = _semitones(found), f"the {found['note'].lower()} above the tonic"
    notes = tuple(referents.nearest(each % 12) % referents.divisions for each in semitones)
    return Containing(f"{'without' if found['no'] else 'with'} {name}", notes, not found["no"])


def _step_note(found: re.Match[str], referents: Referents) -> Criterion:
    if (note := int(found["step"])) >= referents.divisions:
        raise DescriptionError(f"there is no step {note}; use 0 to {referents.divisions - 1}")
    return Containing(f"{'without' if found['no'] else 'with'} step {note}", (note,), not found["no"])


def _count(found: re.Match[str], referents: Referents) -> Criterion:
    comparisons: tuple[tuple[str, int], ...]
    if found["low"]:
        low, high = sorted((_number(found["low"]), _number(found["high"])))
        comparisons = (">=", low), ("<=", high)
    elif found["number"]:
        sign = _BEFORE.get(_key(found["before"])) or _AFTER.get(_key(found["after"] or found["last"]))
        comparisons = ((sign or _sign(found["sign"] or "="), _number(found["number"])),)
    else:
        comparisons = (("=", 0) if found["none"] else (">=", 1),)
    if found["measure"]:
        return _counted(f"{_key(found['measure'])}s", comparisons, referents)
    if found["size"]:
        return _counted(_number(found["size"]), comparisons, referents)
    if found["paper"]:
        return _counted(INTERVAL_NAMES.index(found["paper"]) + 1, comparisons, referents)
    semitones = [_STEPS[_key(found["step"])]] if found["step"] else _semitones(found)
    if len(semitones) > 1:
        word = _ORDINALS[_degree(found) - 1][0]
        raise DescriptionError(f'{word}s have two sizes; write "minor {word}s" or "major {word}s"')
    return _counted(referents.nearest(semitones[0]), comparisons, referents)


def _formula(found: re.Match[str], referents: Referents) -> Criterion:
    """As `find --where` takes it."""
    name, comparisons = found["name"], ((_sign(found["sign"]), int(found["value"])),)
    if paper := next((each for each in (name, name.upper()) if each in INTERVAL_NAMES), None):
        return _counted(INTERVAL_NAMES.index(paper) + 1, comparisons, referents)
    measure = int(found["size"]) if found["size"] else _key(name).replace("length", "notes")
    return _counted(measure, comparisons, referents)


def _adjective(found: re.Match[str], referents: Referents) -> Criterion:
    word, is_denied = _key(found["word"]), bool(found["no"])
    said, sign = "not " * is_denied + word, "!=" if is_denied else "="
    if word in _SIZES:
        return _counted("notes", ((sign, _SIZES[word]),), referents)
    if word == "balanced":
        return Counted(said, "balance", ((sign, 0),))
    return Counted(said, "symmetries", (("=" if is_denied else ">", 1),))


def _collection(found: re.Match[str], referents: Referents) -> Criterion:
    if found["named"]:
        return Among("with a common name", named_scales(referents.divisions))
    return Among("among your favourites", referents.favourites)


def _counted(measure: Any, comparisons: tuple[tuple[str, int], ...], referents: Referents) -> Criterion:
    (sign, number), *more = comparisons
    if measure == "balance":
        return Counted(f"balance {sign} {number}", measure, comparisons)
    noun = measure if isinstance(measure, str) else _steps_of(measure, referents.divisions)
    if (more[0][1] if more else number) == 1:
        noun = re.sub(r"s\b", "", noun, count=1)
    quantity = f"{number} to {more[0][1]}" if more else f"{_SAID[sign]} {number}".strip()
    return Counted(f"{'no' if quantity == '0' else quantity} {noun}", measure, comparisons)


def _steps_of(size: int, divisions: int) -> str:
    if not 1 <= size <= divisions:
        raise DescriptionError(f'{divisions} divisions have no such step; use "steps of 1" to {divisions}')
    if divisions != 12:
        return f"steps of {size}"
    title = INTERVAL_TITLES[size - 1]
    return title if size <= 2 else f"steps of {'an' if size == 12 else 'a'} {title[:-1]}"


def _semitones(found: re.Match[str]) -> list[int]:
    if found["other"]:
        return [_OTHER_NOTES[_key(found["other"])]]
    degree, quality = _degree(found), _key(found["quality"])
    major = MAJOR[degree - 1]
    if quality:
        return [major + _SHIFTS[quality] - (quality == "diminished" and degree not in _PERFECT)]
    return [major] if degree in _PERFECT or found["degree"].isdigit() else [major - 1, major]


def _degree(found: re.Match[str]) -> int:
    return _DEGREES.get(_key(found["degree"])) or int(found["degree"])


def _number(text: str) -> int:
    return int(text) if text.isdigit() else _NUMBERS.index(_key(text))


def _sign(text: str) -> str:
    try:
        return RELATION.read(text)
    except UserError as error:
        raise DescriptionError(str(error)) from None


def _key(words: str | None) -> str:
    return (words or "").lower().replace("-", " ")


def _pattern(text: str) -> re.Pattern[str]:
    # Without ASCII, a few letters of other alphabets would match ours, and then be in no table.
    return re.compile(text + _END, re.IGNORECASE | re.ASCII)


_HOLDING = rf"(?:(?:(?P<no>{_NO})|{_HAS}) (?:{_ARTICLE})?|{_ARTICLE})"
_COUNT = rf"{_QUANTITY}[ -]?{_COUNTABLE}"
_NO_COUNT_AHEAD = "(?!" + re.sub(r"\?P<\w+>", "?:", _COUNT) + _END + ")"  # as in "has 5 notes"
_NOTE = rf"{_NO_COUNT_AHEAD}(?P<note>{_INTERVAL}|(?P<letter>(?-i:[A-G][#b♯♭]?)))"
_FURTHER_NOTE = _pattern(rf",? (?:and |(?P<either>n?or) )?(?:{_ARTICLE})?{_NOTE}")
_OPENING = re.compile(
    rf"(?:{_NO}|{_HAS}|{_any_of(_BEFORE)}) |(?:{_NUMBER}) [a-z]|\w+ ?{_SIGN}", re.IGNORECASE
)
_CLAUSES: tuple[tuple[re.Pattern[str], Callable[[re.Match[str], Referents], Criterion]], ...] = (
    (
        _pattern(
            rf"(?P<name>{_any_of(INTERVAL_NAMES)}|modes|balance|length|interval(?P<size>[0-9]{{1,2}}))"
            rf" ?(?P<sign>{_SIGN}) ?(?P<value>[0-9]{{1,3}})"
        ),
        _formula,
    ),
    (_pattern(rf"(?:(?P<no>not) )?(?P<word>{_any_of(_SIZES)}|balanced|symmetric(?:al)?)"), _adjective),
    (_pattern(r"(?:my )?favou?rites?|(?P<named>named|(?:has|with) a name)"), _collection),
    (_pattern(rf"{_HOLDING}step (?P<step>[0-9]{{1,3}})"), _step_note),
    (_pattern(_HOLDING + _NOTE), _note),
    (_pattern(_COUNT), _count),
)
