"""Note names. A spelled note is its place on the line of fifths: F is -1, C is 0, F# is 6."""

import re
from functools import lru_cache

from ..errors import UserError, quote

TONICS = ("C", "Db", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")
SPELLABLE = range(-8, 13)
"""From Fb to B#: every note with at most one accidental."""

_LETTERS = "FCGDAEB"
_NAME = re.compile(r"([a-g])[ -]?(b|#|flat|sharp|)")
_ACCIDENTALS = {"": 0, "b": -1, "flat": -1, "#": 1, "sharp": 1}


@lru_cache(maxsize=256)  # the tonic is read at every tick
def read_note(text: str) -> int:
    found = _NAME.fullmatch(without_signs(text).strip().lower())
    if not found:
        raise UserError(f"{quote(text)} is not a note; use a letter from A to G, with b or # if needed")
    return _LETTERS.index(found[1].upper()) - 1 + 7 * _ACCIDENTALS[found[2]]


def letter(note: int) -> str:
    return _LETTERS[(note + 1) % 7]


def accidental(note: int) -> int:
    return (note + 1) // 7


def pitch_class(note: int) -> int:
    return 7 * note % 12


def note_name(note: int) -> str:
    return letter(note) + "#" * accidental(note) + "b" * -accidental(note)


def with_signs(name: str) -> str:
    """A note's name with real accidentals, for the eye."""
    return name[0] + name[1:].replace("b", "♭").replace("#", "♯")


def without_signs(text: str) -> str:
    """Any name as it is typed."""
    return text.replace("♭", "b").replace("♯", "#").replace("♮", "natural ")
