"""Gives every scale of 12 divisions a name, and the degrees that the name speaks of."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from scaletor_engine import Scale

from ..errors import UserError
from . import common_names
from .degrees import Degree, plain_degrees
from .name_reading import named
from .notes import SPELLABLE


class Name(NamedTuple):
    base: Scale
    changes: tuple[str, ...]
    degrees: tuple[Degree, ...]

    def __str__(self) -> str:
        return " ".join([common_names.table()[self.base][0], *self.changes])


@lru_cache(maxsize=2048)
def name_for(scale: Scale) -> Name:
    """Its common name, or the nearest one and what differs."""
    if scale in common_names.table():
        return Name(scale, (), plain_degrees(scale))
    familiar = common_names.familiar_scales()
    nearest = sorted(familiar, key=lambda base: (base.index ^ scale.index).bit_count())[:12]
    ways = [_by_degrees(scale) if _has_one_of_each(scale) else (), (_from(base, scale) for base in nearest)]
    names = (
        name for way in ways for name in sorted(way, key=lambda n: (len(n.changes), familiar.index(n.base)))
    )
    # A few traditional names use their accidentals loosely, and so are taken already.
    return next(name for name in names if _finds(name, scale))


def _finds(name: Name, scale: Scale) -> bool:
    with suppress(UserError):
        return named(str(name)) == scale
    return False


def _has_one_of_each(scale: Scale) -> bool:
    """Whether players can read it as seven degrees. Nobody hears a fourth as a ♯3, or a fifth as a ♯♯4."""
    if scale.length != 7 or scale.notes[2] > 4:
        return False
    fifths = [degree.fifths for degree in plain_degrees(scale)]
    return max(fifths) - min(fifths) < len(SPELLABLE) and all(abs(d.shift) < 2 for d in plain_degrees(scale))


def _by_degrees(scale: Scale) -> Iterator[Name]:
    degrees = plain_degrees(scale)
    for base in (base for base in common_names.familiar_scales() if base.length == 7):
        yield Name(
            base, tuple(_signed(degree) for degree in degrees if degree not in plain_degrees(base)), degrees
        )


def _from(base: Scale, scale: Scale) -> Name:
    added = set(scale.notes) - set(base.notes)
    kept, altered, dropped = [], [], []
    for degree in plain_degrees(base):
        near = (Degree.of(degree.number, note) for note in sorted(added) if abs(note - degree.note) == 1)
        if degree.note in scale.notes:
            kept.append(degree)
        elif base.length != 7:
            dropped.append(f"no {Degree.usual(degree.note)}")
        elif new := next(filter(_is_usual, near), None):
            added.remove(new.note)
            altered.append(new)
        else:
            dropped.append(f"no {degree.number}")
    more = [Degree.usual(note) for note in sorted(added)]
    changes = *map(_signed, altered), *(f"add {degree}" for degree in more), *dropped
    return Name(base, changes, tuple(sorted([*kept, *altered, *more], key=lambda degree: degree.note)))


def _signed(degree: Degree) -> str:
    return str(degree) if degree.shift else f"♮{degree}"


def _is_usual(degree: Degree) -> bool:
    return abs(degree.shift) <= 1 and degree != (3, 1)
