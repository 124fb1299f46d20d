"""A name for every scale, and the scale for every name."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache

from scaletor_engine import Scale
from scaletor_engine.scale import MAX_DIVISIONS, MIN_DIVISIONS

from ..errors import UserError, quote, suggest
from . import common_names
from .notes import without_signs

_MAJOR = (0, 2, 4, 5, 7, 9, 11)
_DEGREES = ("1", "♭2", "2", "♭3", "3", "4", "♯4", "5", "♭6", "6", "♭7", "7")
_SIGNS = {-1: "♭", 0: "♮", 1: "♯"}
_SHIFTS = {"b": -1, "": 0, "natural": 0, "#": 1}
_CHANGE = re.compile(r"(add|no|)(b|#|natural|)([2-7])")
_STEPS = re.compile(r"[\[({]?\s*([0-9]{1,24}(?:[\s,;-]+[0-9]{1,2})*)[\s,]*[\])}]?")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii")
_LONGEST_NAME = 200


@lru_cache(maxsize=4096)
def name_of(scale: Scale) -> str:
    """Its common name, or the nearest one and what differs. Outside 12 divisions, its steps."""
    if scale.divisions != 12:
        return str(scale)
    if scale in _common():
        return _common()[scale][0]
    nearest = sorted(_familiar(), key=lambda base: (base.index ^ scale.index).bit_count())[:12]
    changes = {base: _changes(base, scale) for base in nearest}
    nearest.sort(key=lambda base: (len(changes[base]), _familiar().index(base)))
    names = (" ".join([_common()[base][0], *changes[base]]) for base in nearest)
    # A few traditional names use their accidentals loosely, and so are taken already.
    return next(name for name in names if _named(_key(name)) == scale)


def aliases(scale: Scale) -> list[str]:
    return _common().get(scale, [""])[1:]


def has_common_name(scale: Scale) -> bool:
    return scale in _common()


def ring_number(scale: Scale) -> int:
    """Ian Ring's number, in which the tonic is the lowest bit: major is 2741."""
    return sum(1 << note for note in scale.notes)


def find_scale(text: str, divisions: int | None = None) -> Scale:
    """The scale with this name or these steps. With `divisions`, it must be of that tuning."""
    steps = _STEPS.fullmatch(text.strip()) if len(text) <= _LONGEST_NAME else None
    if steps:
        return _from_steps(steps[1], divisions)
    scale = _named(_key(text[:_LONGEST_NAME]))
    if scale is None:
        known = (name for names in _common().values() for name in names)
        remedy = suggest(text, known, 'use a name such as "Dorian", or steps such as "2 1 2 2 2 1 2"')
        raise UserError(f"no scale is called {quote(text)}; {remedy}")
    if divisions not in (None, 12):
        example = Scale.diatonic(divisions)
        raise UserError(f'names are for 12 divisions; with {divisions}, give steps such as "{example}"')
    return scale


def search(text: str, divisions: int, limit: int) -> list[Scale]:
    """The exact match, then scales whose name holds the text or whose steps start with it."""
    try:
        found = [find_scale(text, divisions)]
    except UserError:
        found = []
    if divisions == 12 and (key := _key(text)):
        found += [scale for scale, keys in _index() if key in keys[0] or keys[1].startswith(key)]
    return list(dict.fromkeys(found))[:limit]


def _from_steps(text: str, divisions: int | None) -> Scale:
    steps = [int(step) for step in re.findall("[0-9]+", text)]
    if len(steps) == 1 and steps[0] != divisions and (divisions or steps[0] > MAX_DIVISIONS):
        steps = [int(digit) for digit in text]
    total = sum(steps)
    if 0 in steps:
        raise UserError(f"{quote(text)} has a step of 0; give the gaps between the notes, each 1 or more")
    if total != (divisions or total) or not MIN_DIVISIONS <= total <= MAX_DIVISIONS:
        wanted = divisions or f"between {MIN_DIVISIONS} and {MAX_DIVISIONS}"
        raise UserError(f"the steps {quote(text)} add up to {total}; they must add up to {wanted}")
    return Scale.from_steps(steps)


def _key(name: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    plain = unicodedata.normalize("NFKD", without_signs(name)).casefold()
    plain = re.sub(r"['’]s\b|\bmode\s*#?(?=\s*[0-9iv])|\bscale$", "", plain)
    return re.sub(r"[^a-z0-9#]", "", plain)


@cache
def _familiar() -> list[Scale]:
    return [scale for scale, _ in common_names.familiar()]


@cache
def _common() -> dict[Scale, list[str]]:
    table: dict[Scale, list[str]] = {}
    for scale, names in [*common_names.familiar(), *common_names.others()]:
        table.setdefault(scale, []).extend(names)
    return table


@cache
def _by_key() -> dict[str, Scale]:
    table = {_key(name): scale for scale, names in _common().items() for name in names}
    for number, numeral in enumerate(_ROMAN, 1):
        table.setdefault(f"messiaen{numeral}", table[f"messiaen{number}"])
    return table


@cache
def _index() -> list[tuple[Scale, tuple[str, str]]]:
    scales = dict.fromkeys([*_common(), *(Scale(12, index) for index in range(2048))])
    return [(s, (" ".join(map(_key, [name_of(s), *aliases(s)])), _key(str(s)))) for s in scales]


def _named(key: str) -> Scale | None:
    if key in _by_key():
        return _by_key()[key]
    if ring := re.fullmatch(r"ring([0-9]{1,4})", key):
        number = int(ring[1])
        notes = (note for note in range(12) if number >> note & 1)
        return Scale.from_notes(notes) if number % 2 and number < 4096 else None
    return next(_readings(key), None)


def _readings(key: str) -> Iterator[Scale]:
    """The ways to read a key as a common name with changes, those on familiar names first."""
    splits = [(_by_key()[key[:cut]], key[cut:]) for cut in range(len(key), 0, -1) if key[:cut] in _by_key()]
    for base, rest in sorted(splits, key=lambda split: split[0] not in _familiar()):
        changes = _CHANGE.findall(rest)
        if "".join(map("".join, changes)) == rest and (scale := _changed(base, changes)):
            yield scale


def _changed(base: Scale, changes: list[tuple[str, str, str]]) -> Scale | None:
    dropped, added = set(), set()
    for verb, sign, number in changes:
        degree = int(number) - 1
        note = _MAJOR[degree] + _SHIFTS[sign]
        own = base.notes[degree] if base.length == 7 else None
        if verb == "no":
            dropped.add(note if own is None or sign else own)
        elif verb == "add":
            added.add(note)
        elif own is not None and sign:
            dropped.add(own)
            added.add(note)
        else:
            return None
    return Scale.from_notes(set(base.notes) - dropped | added) if dropped <= set(base.notes) else None


def _changes(base: Scale, scale: Scale) -> list[str]:
    added = set(scale.notes) - set(base.notes)
    altered, dropped = [], []
    for degree, note in enumerate(base.notes):
        if note in scale.notes:
            continue
        if base.length != 7:
            dropped.append(f"no {_DEGREES[note]}")
        elif near := [new for new in sorted(added) if abs(new - note) == 1 and _is_usual(degree, new)]:
            added.remove(near[0])
            altered.append(f"{_SIGNS[near[0] - _MAJOR[degree]]}{degree + 1}")
        else:
            dropped.append(f"no {degree + 1}")
    return [*altered, *(f"add {_DEGREES[note]}" for note in sorted(added)), *dropped]


def _is_usual(degree: int, note: int) -> bool:
    """Whether a musician would call this note that degree: not ♯3, nor a double flat."""
    return abs(note - _MAJOR[degree]) <= 1 and (degree, note) != (2, 5)
