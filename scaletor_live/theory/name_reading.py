"""Reads a scale's name as players type it. Every word counts, or the name is refused."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from itertools import permutations
from typing import NamedTuple

from scaletor_engine import Scale

from ..errors import UserError, quote, suggest
from . import common_names
from .degrees import MAJOR, Degree, plain_degrees
from .notes import without_signs

_SHIFTS = {"bb": -2, "b": -1, "flat": -1, "natural": 0, "nat": 0, "#": 1, "sharp": 1, "##": 2}
_CHANGE = re.compile(r"(add|no|omit|)(bb|##|b|#|flat|sharp|natural|nat|)(1[013]|[2-79])")
_JOINS = re.compile(r"[\s_,.()/'’\"\-‐‑–—]+")
_KINDS = re.compile(r"^(the)?(scale|mode|raa?ga?|thaa?t)?|(scale|mode|raa?ga?|thaa?t)$")
_ROMAN = "i", "ii", "iii", "iv", "v", "vi", "vii"
_EXAMPLES = 'use a name such as "Dorian", or steps such as "2 1 2 2 2 1 2"'


class _Change(NamedTuple):
    verb: str
    shift: int | None
    number: int  # within the octave
    text: str


def key_of(name: str) -> str:
    """A name without its case, its accents and what joins its words."""
    letters = unicodedata.normalize("NFKD", without_signs(name)).casefold()
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _JOINS.sub("", re.sub(r"['’]s\b|\bmode\s*#?(?=\s*[0-9]|\s*[iv]+\b)", "", plain))


def named(text: str) -> Scale | None:
    """None if it is no name. One that is understood but cannot be played is refused with the reason."""
    key = key_of(text)
    keys = dict.fromkeys([key, _KINDS.sub("", key)])
    for table in (_by_key(), _by_other_orders()):
        for each in keys:
            if each in table:
                return table[each]
    if ring := re.fullmatch(r"ring([0-9]{1,4})", key):
        number = int(ring[1])
        notes = (note for note in range(12) if number >> note & 1)
        return Scale.from_notes(notes) if number % 2 and number < 4096 else None
    refusal = None
    for base, changes in (reading for each in keys for reading in _readings(each)):
        try:
            return _changed(base, changes)
        except UserError as error:
            refusal = refusal or error
    if refusal:
        raise UserError(f"{quote(text)}: {refusal}")
    return None


def unknown(text: str) -> UserError:
    """It names the first word that no name holds, and the nearest name."""
    words = [word for word in _JOINS.split(text) if word]
    strange = [word for word in words if key_of(word) not in _words() and _changes_in(key_of(word)) is None]
    names = [name for names in common_names.table().values() for name in names]
    rest = " ".join(word for word in words if word not in strange)
    remedy = suggest(text, names, suggest(rest, names, _EXAMPLES))
    cause = f" ({quote(strange[0])} is not a word that we know)" if strange and len(words) > 1 else ""
    return UserError(f"no scale is called {quote(text)}{cause}; {remedy}")


@cache
def _by_key() -> dict[str, Scale]:
    table = {key_of(name): scale for scale, names in common_names.table().items() for name in names}
    for number, numeral in enumerate(_ROMAN, 1):
        table.setdefault(f"messiaen{numeral}", table[f"messiaen{number}"])
    return {
        key_of(other): table[key_of(name)] for other, name in common_names.OTHER_SPELLINGS.items()
    } | table


@cache
def _by_other_orders() -> dict[str, Scale]:
    """An order that two scales could claim finds neither."""
    claims: dict[str, set[Scale]] = {}
    for scale, names in common_names.table().items():
        for words in (name.split() for name in names if name.count(" ") < 4 and not re.search("[0-9]", name)):
            for order in permutations(words):
                claims.setdefault(key_of(" ".join(order)), set()).add(scale)
    return {key: scales.pop() for key, scales in claims.items() if len(scales) == 1}


@cache
def _by_any_order() -> dict[str, Scale]:
    return _by_other_orders() | _by_key()


@cache
def _words() -> set[str]:
    names = (name for names in common_names.table().values() for name in names)
    return {
        *(key_of(word) for name in names for word in _JOINS.split(name)),
        *_by_key(),
        *_SHIFTS,
        "add",
        "no",
    }


def _readings(key: str) -> Iterator[tuple[Scale, list[_Change]]]:
    """The ways to read a key as a common name with changes after it or before, on familiar names first."""
    table, cuts = _by_any_order(), range(len(key), 0, -1)
    splits = [(key[:cut], key[cut:]) for cut in cuts] + [(key[-cut:], key[:-cut]) for cut in cuts]
    known = [(table[name], rest) for name, rest in splits if name in table]
    for base, rest in sorted(known, key=lambda split: split[0] not in common_names.familiar_scales()):
        if changes := _changes_in(rest):
            yield base, changes


def _changes_in(key: str) -> list[_Change] | None:
    found = [*_CHANGE.finditer(key)]
    if "".join(match[0] for match in found) != key:
        return None
    return [_Change(m[1], _SHIFTS.get(m[2]), (int(m[3]) - 1) % 7 + 1, m[0]) for m in found]


def _changed(base: Scale, changes: list[_Change]) -> Scale:
    degrees = plain_degrees(base)
    dropped = {note for change in changes if change.verb != "add" for note in _meant(change, degrees)}
    notes = set(base.notes) - dropped
    staying = frozenset(notes)
    for change in changes:
        if change.verb == "add":
            notes.add((MAJOR[change.number - 1] + (change.shift or 0)) % 12)
        elif not change.verb:
            note = _altered(change, _meant(change, degrees), staying)
            if note in notes:
                raise UserError(
                    f"{change.text} would merge two notes into one; "
                    f'write "no {change.number}" to leave a note out, or give the steps'
                )
            notes.add(note)
    return Scale.from_notes(notes)


def _meant(change: _Change, degrees: tuple[Degree, ...]) -> list[int]:
    """The note of the base that a change drops or moves."""
    own = [degree.note for degree in degrees if degree.number == change.number]
    named = MAJOR[change.number - 1] + (change.shift or 0)
    if not change.verb and change.shift is None:
        raise UserError(f'{change.text} needs a sign or a word before it, such as "b{change.text}" or "add"')
    if change.verb and (change.shift is not None or len(degrees) != 7):
        own = (
            [named]
            if any(degree.note == named for degree in degrees)
            else []
            if change.shift is not None
            else own
        )
    if len(own) != 1 or own == [0]:
        remedy = "leave it out" if change.verb else f'write "add {change.text}" for one more note'
        raise UserError(f"that scale has no single degree {change.number} for {change.text}; {remedy}")
    return own


def _altered(change: _Change, own: list[int], staying: frozenset[int]) -> int:
    """One sharp or flat counts from the mode's own degree if that gives a new note, or else from major."""
    shift = change.shift or 0
    from_own = (own[0] + shift) % 12
    return (
        from_own if abs(shift) == 1 and from_own not in staying else (MAJOR[change.number - 1] + shift) % 12
    )
