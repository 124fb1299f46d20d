"""A MusicXML harmony as a chord symbol at concert pitch."""

import re
from collections.abc import Callable
from xml.etree.ElementTree import Element

from ...errors import UserError, quote
from ...theory.chord_reading import read_chord
from ...theory.notes import SPELLABLE, note_name, read_note, without_signs
from .document import number, words_of
from .measure import NO_CHORD, NO_CHORD_WORDS

# Each kind's suffix, and its notes above the root as steps on the line of fifths, for inversions.
_KINDS = {
    "major": ("", (4, 1)),
    "minor": ("m", (-3, 1)),
    "augmented": ("aug", (4, 8)),
    "diminished": ("dim", (-3, -6)),
    "dominant": ("7", (4, 1, -2)),
    "major-seventh": ("maj7", (4, 1, 5)),
    "minor-seventh": ("m7", (-3, 1, -2)),
    "diminished-seventh": ("dim7", (-3, -6, -9)),
    "augmented-seventh": ("7#5", (4, 8, -2)),
    "half-diminished": ("m7b5", (-3, -6, -2)),
    "major-minor": ("m(maj7)", (-3, 1, 5)),
    "major-sixth": ("6", (4, 1, 3)),
    "minor-sixth": ("m6", (-3, 1, 3)),
    "dominant-ninth": ("9", (4, 1, -2, 2)),
    "major-ninth": ("maj9", (4, 1, 5, 2)),
    "minor-ninth": ("m9", (-3, 1, -2, 2)),
    "dominant-11th": ("11", (4, 1, -2, 2, -1)),
    "major-11th": ("maj11", (4, 1, 5, 2, -1)),
    "minor-11th": ("m11", (-3, 1, -2, 2, -1)),
    "dominant-13th": ("13", (4, 1, -2, 2, -1, 3)),
    "major-13th": ("maj13", (4, 1, 5, 2, -1, 3)),
    "minor-13th": ("m13", (-3, 1, -2, 2, -1, 3)),
    "suspended-second": ("sus2", (2, 1)),
    "suspended-fourth": ("sus4", (-1, 1)),
    "power": ("5", (1,)),
}
# A printed kind that cannot run into its root, or fall apart in a chart.
_ONE_WORD = re.compile(r"(?![b#♭♯])(?:6/9|[^,/()]|\([^()]*\)){1,30}")
_SIGNS = {-1: "b", 0: "", 1: "#"}
# MusicXML has no kind for these, so programs spell them out by degrees.
_USUAL_NAMES = (
    ("sus4", ("add7", "add9", "add11", "add13"), "13sus4"),
    ("sus4", ("add7", "add9", "add13"), "13sus4"),
    ("sus4", ("add7", "add9"), "9sus4"),
    ("sus4", ("add7",), "7sus4"),
    ("sus2", ("add7",), "7sus2"),
    ("7", ("no3", "add4"), "7sus4"),
    ("9", ("no3", "add4"), "9sus4"),
    ("13", ("no3", "add4"), "13sus4"),
    ("7", ("b5", "#5", "b9", "#9"), "7alt"),
    ("6", ("add9",), "6/9"),
    ("m6", ("add9",), "m6/9"),
    ("m", ("maj7",), "m(maj7)"),
    ("", ("maj7",), "maj7"),
    ("aug", ("maj7",), "maj7#5"),
    ("", ("add7",), "7"),
    ("m", ("add7",), "m7"),
    ("aug", ("add7",), "7#5"),
    ("dim", ("add7",), "m7b5"),
)

Omit = Callable[[str], None]


def spelled(note: int) -> str:
    """Without a double accidental, which a transposition can give."""
    while note not in SPELLABLE:
        note += 12 if note < 0 else -12
    return note_name(note)


def chord_of(harmony: Element, fifths: int, omit: Omit) -> str:
    """`fifths` moves it from written to concert pitch."""
    first = _first_chord(harmony, omit)
    kind, root = first.find("kind"), _note(first, "root", omit)
    if kind is not None and words_of(kind) == "none":
        if (printed := kind.get("text", "").strip()) and not NO_CHORD_WORDS.fullmatch(printed):
            omit(f"{quote(printed)} is played as {NO_CHORD}")
        return NO_CHORD
    if root is None:
        omit(f"a chord with no root, such as a Roman numeral, is played as {NO_CHORD}")
        return NO_CHORD
    name = spelled(root + fifths)
    suffix = _suffix(kind, first.findall("degree"), omit)
    bass = _note(first, "bass", omit)
    if bass is None and (inversion := int(number(first.findtext("inversion"), "inversion"))):
        above = _KINDS.get(words_of(kind), ("", ()))[1]
        if 1 <= inversion <= len(above):
            bass = root + above[inversion - 1]
        else:
            omit("an inversion that its chord does not have is played in root position")
    return name + suffix + ("" if bass in (None, root) else f"/{spelled((bass or 0) + fifths)}")


def _first_chord(harmony: Element, omit: Omit) -> Element:
    starts = [place for place, child in enumerate(harmony) if child.tag in ("root", "numeral", "function")]
    if len(starts) < 2:
        return harmony
    omit("of a polychord, only the first chord is played")
    (first := Element("harmony")).extend(harmony[: starts[1]])
    return first


def _note(chord: Element, which: str, omit: Omit) -> int | None:
    if not (step := words_of(chord.find(f"{which}/{which}-step"))):
        return None
    alter = number(chord.findtext(f"{which}/{which}-alter"), "accidental")
    if abs(alter) > 3:
        raise UserError(f"a chord's {which} is moved by {float(alter):g} semitones; write the chord again")
    if alter.denominator != 1:
        omit("a chord between two semitones is played on the nearest")
    return read_note(step) + 7 * round(alter)


def _suffix(kind: Element | None, degrees: list[Element], omit: Omit) -> str:
    printed = "" if kind is None else "".join(kind.get("text", "").split())
    if _says_more(whole := without_signs(printed), words_of(kind), degrees):
        return whole
    if words_of(kind) in _KINDS:
        suffix = _KINDS[words_of(kind)][0]
    elif _ONE_WORD.fullmatch(printed) and _is_readable(printed):
        return printed  # which has its degrees in it
    else:
        omit(f"the kind of chord {quote(printed or words_of(kind))} is unknown, so root and fifth are played")
        return "5"
    if suffix == "7" and "alt" in printed.lower():
        return "7alt"
    suffix, changes = _by_usual_name(suffix, [*dict.fromkeys(map(_change, degrees))])
    kept: list[str] = []
    for change in changes:
        if _is_readable(_joined(suffix, [*kept, change])):
            kept.append(change)
        else:
            omit(f"a chord is played without its {quote(change)}")
    return _joined(suffix, kept)


def _says_more(printed: str, kind: str, degrees: list[Element]) -> bool:
    """Whether it adds notes to its kind that no degree does, as 7sus4 does to a suspended fourth."""
    if not (_ONE_WORD.fullmatch(printed) and _is_readable(printed)):
        return False
    quality = read_chord(f"Eb{printed}/Bb").quality
    is_added_to = any(words_of(degree.find("degree-type")) == "add" for degree in degrees)
    return quality.kind == kind and not is_added_to and any(how == "add" for how, *_ in quality.changes)


def _change(degree: Element) -> str:
    value = int(number(degree.findtext("degree-value"), "degree"))
    alter = round(number(degree.findtext("degree-alter"), "accidental"))
    how, sign = words_of(degree.find("degree-type")), _SIGNS.get(alter, f"{alter:+} on ")
    if how == "subtract":
        return f"no{value}"
    if value == 7 and alter in _SIGNS and (how == "add" or alter == 1):
        # An added seventh is minor as it stands, but some programs flatten it as well.
        return "maj7" if alter == 1 else "add7"
    return f"{sign or 'add'}{value}"


def _by_usual_name(suffix: str, changes: list[str]) -> tuple[str, list[str]]:
    for plain, spelt_out, usual in _USUAL_NAMES:
        if suffix == plain and set(spelt_out) <= set(changes):
            return usual, [change for change in changes if change not in spelt_out]
    return suffix, changes


def _joined(suffix: str, changes: list[str]) -> str:
    """Brackets are left out only after a number, where no sign can be taken for the root's."""
    if not changes or (suffix[-1:].isdigit() and all(change[0] in "b#" for change in changes)):
        return suffix + "".join(changes)
    return f"{suffix}({','.join(changes)})"


def _is_readable(suffix: str) -> bool:
    try:
        read_chord(f"Eb{suffix}/Bb")
    except UserError:
        return False
    return True
