"""The signs and words around the notes: tempo, marks, repeats, endings and jumps."""

import re
from contextlib import suppress
from fractions import Fraction
from xml.etree.ElementTree import Element

from ...errors import UserError, quote
from ...theory.notes import read_note
from ...theory.tonality import Tonality, read_tonality
from .chords import Omit, spelled
from .document import number, words_of
from .measure import NO_CHORD, NO_CHORD_WORDS, OPEN, OPEN_WORDS, FormSign, Measure

_QUARTERS: dict[str, int | Fraction] = {
    "breve": 8,
    "whole": 4,
    "half": 2,
    "quarter": 1,
    "eighth": Fraction(1, 2),
    "16th": Fraction(1, 4),
}
_SOUNDS = {
    "segno": FormSign.SEGNO,
    "coda": FormSign.CODA,
    "tocoda": FormSign.TO_CODA,
    "fine": FormSign.FINE,
    "dacapo": FormSign.DA_CAPO,
    "dalsegno": FormSign.DAL_SEGNO,
}
_SYMBOLS = {"segno": FormSign.SEGNO, "coda": FormSign.CODA_SYMBOL}
_CODA = "(?:coda|[𝄌\ue048\ue049])"
# Each is taken out of the words before the next is tried, so "al Coda" is not also "Coda".
_PHRASES = (
    (r"\bd\.? ?c\b\.?|\bda capo\b", FormSign.DA_CAPO),
    (r"\bd\.? ?s\b\.?|\bdal segno\b", FormSign.DAL_SEGNO),
    (r"\bal fine\b", FormSign.AL_FINE),
    (rf"\bal(?:la)? {_CODA}", FormSign.AL_CODA),
    (rf"\bto {_CODA}(?: ?{_CODA})?", FormSign.TO_CODA),
    (r"^ *fine\b\.? *$", FormSign.FINE),
    (r"^ *(?:segno|[𝄋\ue047]) *$", FormSign.SEGNO),
    (rf"^ *{_CODA}(?: ?{_CODA})? *$", FormSign.CODA_SYMBOL),
)
# The signs around that ending say the same.
_AL_ENDING = re.compile(r"\bal [1-9](?:st|nd|rd|th) end(?:ing|\.)?")
_TIMES = re.compile(r"\(?(?:play |repeat )?(?:([0-9]{1,4}) ?(?:[x×]|times)|[x×] ?([0-9]{1,4}))\)?")
_CHORUSES = re.compile("([0-9]{1,2}) chorus(?:es)?")
_QUOTED = re.compile('["“„](.*)["”“]')
_FEEL = re.compile("(?i)swing|swung|shuffle")  # which a tempo does not give
_UNPLAYED = {"dynamics": "dynamics", "wedge": "dynamics", "scordatura": "retunings"}


def read_direction(direction: Element, measure: Measure, now: Fraction, fifths: int, omit: Omit) -> None:
    """`fifths` moves a scale from written to concert pitch."""
    sound = direction.find("sound")
    stated = set() if sound is None else read_sound(sound, measure, omit)
    has_tempo = sound is not None and "tempo" in sound.attrib
    shown: set[FormSign] = set()
    for each in direction.iterfind("direction-type/*"):
        if each.tag == "rehearsal":
            measure.mark = f"{measure.mark[:200]} {words_of(each)}".strip()
        elif each.tag == "metronome" and not has_tempo:
            _read_metronome(each, measure, omit)
        elif each.tag in _SYMBOLS or (each.tag == "symbol" and words_of(each) in _SYMBOLS):
            shown.add(_SYMBOLS.get(each.tag) or _SYMBOLS[words_of(each)])
        elif each.tag in _UNPLAYED:
            omit(f"{_UNPLAYED[each.tag]} are not followed")
    words = " ".join(" ".join(word.text or "" for word in direction.iterfind("direction-type/words")).split())
    if NO_CHORD_WORDS.fullmatch(words):
        measure.chords.append((now, NO_CHORD))
    elif words.casefold() == OPEN_WORDS.casefold():
        measure.chords.append((now, OPEN))
    elif (quoted := _QUOTED.fullmatch(words)) and (scale := _scale(quoted[1], fifths)):
        measure.chords.append((now, scale))
    elif direction.get("placement") == "below" and _scale(words, fifths):
        pass  # It says what to play over a chord, and the field finds that for itself.
    elif choruses := _CHORUSES.fullmatch(words.lower()):
        measure.choruses = int(choruses[1])
    elif times := _TIMES.fullmatch(words.lower()):
        measure.times = int(times[1] or times[2])
    elif _read_phrases(words.lower(), shown) and (not has_tempo or _FEEL.search(words)):
        omit(f"the words {quote(words)} are not followed")
    # A symbol that is part of a phrase, as in "To 𝄌" or "D.S. 𝄋", does not mark the place itself.
    if (shown | stated) - {FormSign.SEGNO, FormSign.CODA_SYMBOL}:
        shown.discard(FormSign.CODA_SYMBOL)
    if FormSign.DAL_SEGNO in shown | stated:
        shown.discard(FormSign.SEGNO)
    measure.signs |= shown


def read_sound(sound: Element, measure: Measure, omit: Omit) -> set[FormSign]:
    if (tempo := number(sound.get("tempo"), "tempo")) > 0:
        measure.tempi.append(tempo)
    if sound.find("swing/first") is not None:
        omit("its swing is not followed")
    measure.starts_repeat |= sound.get("forward-repeat") == "yes"
    signs = {sign for name, sign in _SOUNDS.items() if sound.get(name, "no") != "no"}
    measure.signs |= signs
    return signs


def read_barline(barline: Element, measure: Measure, omit: Omit) -> bool:
    """Says whether a repeat starts at the end of the measure, and so with the next."""
    measure.signs |= {sign for name, sign in _SYMBOLS.items() if barline.find(name) is not None}
    if barline.find("fermata") is not None:
        omit("a fermata is not held")
    for ending in barline.iterfind("ending[@type='start']"):
        if numbers := _ending_numbers(ending.get("number", "")) or _ending_numbers(words_of(ending)):
            measure.ending = numbers
        else:
            omit("an ending with no number is played every time")
    for repeat in barline.iterfind("repeat"):
        if repeat.get("after-jump") == "yes":
            omit("a repeat is not taken again after the jump")
        if repeat.get("direction") != "forward":
            measure.ends_repeat = True
            measure.times = max(measure.times, int(number(repeat.get("times"), "number of repeats")))
        elif barline.get("location") == "right":
            return True
        else:
            measure.starts_repeat = True
    return False


def _scale(words: str, fifths: int) -> str:
    """As a chart writes it, if the words are a tonic and the name of a scale."""
    if re.fullmatch(r'[A-G][b#♭♯]? [^"“”|]{1,80}', words):
        with suppress(UserError):
            if isinstance(read := read_tonality(words, 12), Tonality) and not read.chord:
                return f'"{Tonality(spelled(read_note(read.tonic) + fifths), read.scale).title}"'
    return ""


def _ending_numbers(text: str) -> tuple[int, ...]:
    spans = re.findall(r"([0-9]{1,2})(?:\.? ?[-–] ?([0-9]{1,2}))?", text[:200])
    return tuple(sorted({n for first, last in spans for n in range(int(first), int(last or first) + 1) if n}))


def _read_phrases(words: str, signs: set[FormSign]) -> bool:
    """Says whether any words are left over."""
    words = _AL_ENDING.sub("", words)
    for phrase, sign in _PHRASES:
        words, count = re.subn(phrase, "", words)
        if count:
            signs.add(sign)
    return any(letter.isalnum() for letter in words)


def _read_metronome(metronome: Element, measure: Measure, omit: Omit) -> None:
    unit = _QUARTERS.get(words_of(metronome.find("beat-unit")))
    count = re.search(r"[0-9]{1,4}(?:\.[0-9]{1,4})?", words_of(metronome.find("per-minute")))
    if unit and count and Fraction(count[0]):
        dots = len(metronome.findall("beat-unit-dot")[:3])
        measure.tempi.append(Fraction(count[0]) * unit * (2 - Fraction(1, 1 << dots)))
    else:
        omit("a metronome mark with no number is not followed")
