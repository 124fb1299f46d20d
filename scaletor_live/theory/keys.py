"""Reads a scale together with its tonic, in words or in the shorthand of keys and chords."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from scaletor_engine import Scale

from ..errors import UserError, quote
from .catalogue import LONGEST_NAME, find_scale, is_steps, scale_or_none
from .chord_reading import read_chord, usual_scale
from .chord_symbols import Symbol
from .languages import in_english
from .name_reading import named
from .notes import note_name, read_note, without_signs
from .spelling import fitting_tonic

_SIGNS = "[ -]?flat", "[ -]?sharp", "b", "#", " b(?= )", " #(?= )", ""
_LAST = re.compile(r"(?ai)(.+?)[\s,]+(?:(?:in|on|from)\s+)?([a-g](?:[ -]?flat|[ -]?sharp|b|#|))")
_THIRD_FIRST = re.compile(r"(?:(m|mi|min|-)|M|ma|maj) +(?=[^\W\d])")
_ON_B = re.compile(r"([Bb][b♭]?)([0-9]\S*)")  # B7alt is a chord, and not Altered with a b7
_SHARP_NINE = 0, 3, 4, 7, 10


class KeyAndChord(NamedTuple):
    tonic: str | None
    scale: Scale
    chord: Symbol | None = None


def read_key(text: str, divisions: int | None = None) -> tuple[str | None, Scale]:
    """The tonic, if one is given, and the scale."""
    return read_key_and_chord(text, divisions)[:2]


def read_key_and_chord(text: str, divisions: int | None = None) -> KeyAndChord:
    """A chord alone stands for the scale that is most often played over it. "D dorian over G7" gives both."""
    scale, over, written = text.partition(" over ")
    key = _key(scale, divisions)
    if not over:
        return key
    chord = read_chord(written)
    return KeyAndChord(key.tonic or chord.root or None, key.scale, chord)


def _key(text: str, divisions: int | None) -> KeyAndChord:
    if len(text) > LONGEST_NAME:
        return KeyAndChord(None, find_scale(text, divisions))
    typed = without_signs(text).strip()
    on_b = _ON_B.fullmatch(text.strip())
    if on_b and divisions in (None, 12) and (key := _as_chord(note_name(read_note(on_b[1])), on_b[2])):
        return key
    english, refusal = in_english(typed), None
    if scale := scale_or_none(text, divisions) or scale_or_none(english, divisions):
        return KeyAndChord(None, scale)
    for tonic, rest, is_plain in dict.fromkeys([*_splits(english), *_splits(typed)]):
        try:
            key = _on(tonic, rest, divisions)
        except UserError as error:
            refusal = error if is_plain else refusal
            continue
        if divisions and key.scale.divisions != divisions:
            remedy = f'with {divisions}, give steps such as "{tonic} {Scale.diatonic(divisions)}"'
            raise UserError(f"{quote(text)} is a name for 12 divisions; {remedy}")
        # Steps are how a tonality is stored, so their tonic must come back as it was.
        is_stored = is_steps(rest) and not key.chord
        return key if is_stored else key._replace(tonic=fitting_tonic(tonic, key.scale))
    if refusal:
        raise refusal
    return KeyAndChord(None, find_scale(text, divisions))  # which refuses, and says why


def _on(tonic: str, rest: str, divisions: int | None) -> KeyAndChord:
    if key := _as_chord(tonic, rest):
        return key
    if rest[:1].isdigit():
        raise UserError(f"{quote(rest)} is no chord")
    if third := _THIRD_FIRST.match(rest):  # as in "Am pentatonic"
        name = ("minor " if third[1] else "major ") + rest[third.end() :]
        if scale := scale_or_none(name, divisions):
            return KeyAndChord(tonic, scale)
    return KeyAndChord(tonic, find_scale(rest.strip(), divisions))


def _as_chord(tonic: str, rest: str) -> KeyAndChord | None:
    if (rest[:1].isspace() and is_steps(rest)) or rest[:1] in ("b", "#"):
        return None
    try:
        chord = read_chord(tonic + rest)
    except UserError:
        return None
    with suppress(UserError):
        if scale := named(rest):  # such as dim, sus4 and minor, which are scales too
            is_chord = not re.search(r"(?i)\s|m..or", rest) and {*chord.quality.notes} <= {*scale.notes}
            return KeyAndChord(tonic, scale, chord if is_chord else None)
    # Presets that name this chord mean Altered, although that scale lacks its fifth.
    scale = find_scale("Altered") if chord.quality.notes == _SHARP_NINE else usual_scale(chord)
    return KeyAndChord(tonic, scale, chord)


def _splits(typed: str) -> Iterator[tuple[str, str, bool]]:
    """Each way to take a tonic off, and whether it stood so plainly apart that the rest must be at fault."""
    is_apart = False
    for sign in _SIGNS:
        if found := re.match(f"(?ai)[a-g]{sign}", typed):
            rest = typed[found.end() :]
            with_space, is_apart = rest[:1].isspace() and not is_apart, is_apart or rest[:1].isspace()
            yield note_name(read_note(found[0])), rest, with_space
    if last := _LAST.fullmatch(typed):
        yield note_name(read_note(last[2])), f" {last[1]}", False
