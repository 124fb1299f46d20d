"""A chord symbol in MusicXML."""

from contextlib import suppress
from xml.etree.ElementTree import Element

from ...errors import UserError
from ...theory.chord_reading import read_quality
from ...theory.chord_symbols import Quality, Symbol
from ...theory.notes import accidental, letter, read_note
from ..musicxml import add


def add_harmony(bar: Element, symbol: Symbol, offset: int = 0, *, is_for_print: bool = False) -> None:
    """Verovio prints every degree in brackets after the kind's text, even one that is marked as hidden.

    So the text stops where the degrees start: 7(♭9). A symbol that cannot be cut like that, such as 7sus4,
    stands whole, and without the degrees that only add to its kind. In print every symbol stands whole.
    """
    harmony, quality = add(bar, "harmony"), symbol.quality
    stem = None if is_for_print else _stem(quality)
    text = quality.suffix if stem is None else stem
    _note(harmony, "root", symbol.root)
    add(harmony, "kind", quality.kind, text=text.replace("b", "♭").replace("#", "♯"))
    if symbol.bass:
        _note(harmony, "bass", symbol.bass)
    for how, number, shift in () if is_for_print else quality.changes:
        if stem is not None or how != "add":
            degree = add(harmony, "degree", **({"print-object": "no"} if stem is None else {}))
            add(degree, "degree-value", number)
            add(degree, "degree-alter", shift)
            add(degree, "degree-type", how)
    if offset:
        add(harmony, "offset", offset)


def _stem(quality: Quality) -> str | None:
    """The start of the suffix that says its kind and no more."""
    if not quality.changes:
        return quality.suffix
    stems = []
    for cut in range(len(quality.suffix)):
        with suppress(UserError):
            start = read_quality(quality.suffix[:cut])
            stems += [start.suffix] * (start.kind == quality.kind and not start.changes)
    return next((stem for stem in stems if not _cuts_a_word(quality.suffix, len(stem))), None)


def _cuts_a_word(suffix: str, cut: int) -> bool:
    rest = suffix[cut:]
    if rest[:1].isdigit():
        return suffix[cut - 1 : cut] != "6"  # as in 69
    return rest[:1].isalpha() and not rest.lower().startswith(("b", "add", "no", "omit"))


def _note(harmony: Element, tag: str, name: str) -> None:
    """N.C. needs a root too, which is not shown."""
    element, note = add(harmony, tag), read_note(name or "C")
    add(element, f"{tag}-step", letter(note), **({} if name else {"text": ""}))
    if accidental(note):
        add(element, f"{tag}-alter", accidental(note))
