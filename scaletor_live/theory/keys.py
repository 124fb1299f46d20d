"""Reads a scale together with its tonic, in words or in the shorthand of keys and chords."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from scaletor_engine import Scale

from ..errors import UserError, quote
from .catalogue import LONGEST_NAME, find_scale
from .chord_reading import read_chord, usual_scale
from .chord_symbols import Symbol
from .name_reading import named
from .notes import note_name, read_note, without_signs

_SIGNS = "[ -]?flat", "[ -]?sharp", "b", "#", " b(?= )", " #(?= )", ""
_LAST = re.compile(r"(?ai)(.+?)[\s,]+(?:(?:in|on|from)\s+)?([a-g](?:[ -]?flat|[ -]?sharp|b|#|))")
_STEPS = re.compile(r"\s+[\[({]?[0-9][0-9\s,;-]*[\])}]?")
_SHARP_NINE = 0, 3, 4, 7, 10


class Key(NamedTuple):
    tonic: str | None
    scale: Scale
    chord: Symbol | None = None


def read_key(text: str, divisions: int | None = None) -> tuple[str | None, Scale]:
    """The tonic, if one is given, and the scale."""
    return read_key_and_chord(text, divisions)[:2]


def read_key_and_chord(text: str, divisions: int | None = None) -> Key:
    """A chord alone stands for the scale that is most often played over it. "D dorian over G7" gives both."""
    scale, over, written = text.partition(" over ")
    key = _key(scale, divisions)
    if not over:
        return key
    chord = read_chord(written)
    return Key(key.tonic or chord.root or None, key.scale, chord)


def _key(text: str, divisions: int | None) -> Key:
    try:
        return Key(None, find_scale(text, divisions))
    except UserError as error:
        refusal = error
    for tonic, rest, is_plain in _splits(text) if len(text) <= LONGEST_NAME else ():
        if key := _as_chord(tonic, rest):
            if divisions not in (None, 12):
                remedy = f'with {divisions}, give steps such as "{tonic} {Scale.diatonic(divisions)}"'
                raise UserError(f"{quote(text)} is a name for 12 divisions; {remedy}")
            return key
        try:
            if not rest[:1].isdigit():
                return Key(tonic, find_scale(rest.strip(), divisions))
        except UserError as error:
            refusal = error if is_plain else refusal
    raise refusal


def _as_chord(tonic: str, rest: str) -> Key | None:
    if _STEPS.fullmatch(rest) or rest[:1] in ("b", "#"):
        return None
    try:
        chord = read_chord(tonic + rest)
    except UserError:
        return None
    with suppress(UserError):
        if scale := named(rest):  # such as dim, sus4 and minor, which are scales too
            is_chord = not re.search(r"(?i)\s|m..or", rest) and {*chord.quality.notes} <= {*scale.notes}
            return Key(tonic, scale, chord if is_chord else None)
    # Presets that name this chord mean Altered, although that scale lacks its fifth.
    scale = find_scale("Altered") if chord.quality.notes == _SHARP_NINE else usual_scale(chord)
    return Key(tonic, scale, chord)


def _splits(text: str) -> Iterator[tuple[str, str, bool]]:
    """Each way to take a tonic off, and whether it stood so plainly apart that the rest must be at fault."""
    typed, is_apart = without_signs(text).strip(), False
    for sign in _SIGNS:
        if found := re.match(f"(?ai)[a-g]{sign}", typed):
            rest = typed[found.end() :]
            with_space, is_apart = rest[:1].isspace() and not is_apart, is_apart or rest[:1].isspace()
            yield note_name(read_note(found[0])), rest, with_space
    if last := _LAST.fullmatch(typed):
        yield note_name(read_note(last[2])), f" {last[1]}", False
