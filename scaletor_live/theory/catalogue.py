"""A name for every scale, and the scale for every name."""

import re
from contextlib import suppress
from functools import cache

from scaletor_engine import Scale
from scaletor_engine.scale import MAX_DIVISIONS, MIN_DIVISIONS

from ..errors import UserError, quote, suggest
from . import common_names, maqams, name_reading
from .name_reading import key_of
from .naming import name_for

_STEPS = re.compile(r"[\[({]?\s*([0-9]{1,24}(?:[\s,;-]+[0-9]{1,2})*)[\s,]*[\])}]?")
LONGEST_NAME = 200


def name_of(scale: Scale) -> str:
    """Its common name. Failing that, the nearest one and what differs or, outside 12 divisions, its steps."""
    return str(name_for(scale) if scale.divisions == 12 else _named(scale.divisions).get(scale, [scale])[0])


def aliases(scale: Scale) -> list[str]:
    return _named(scale.divisions).get(scale, [""])[1:]


def has_common_name(scale: Scale) -> bool:
    return scale in _named(scale.divisions)


def named_scales(divisions: int) -> tuple[Scale, ...]:
    """Those with a common name, the most familiar first."""
    return tuple(_named(divisions))


def ring_number(scale: Scale) -> int:
    """Ian Ring's number, in which the tonic is the lowest bit: major is 2741."""
    return sum(1 << note for note in scale.notes)


def is_steps(text: str) -> bool:
    return bool(_STEPS.fullmatch(text.strip()))


def find_scale(text: str, divisions: int | None = None) -> Scale:
    """The scale with this name or these steps. With `divisions`, it must be of that tuning."""
    if (scale := _look_up(text, divisions)) is not None:
        return scale
    if divisions == maqams.DIVISIONS:
        names = [names[0] for names in maqams.table().values()]
        remedy = suggest(text, names, 'use a name such as "Rast", or steps such as "4 3 3 4 4 3 3"')
        raise UserError(f"no maqam is called {quote(text)}; {remedy}")
    raise name_reading.unknown(text)


def scale_or_none(text: str, divisions: int | None = None) -> Scale | None:
    """For a guess, since finding the nearest name for a refusal takes milliseconds."""
    with suppress(UserError):
        return _look_up(text, divisions)
    return None


def _look_up(text: str, divisions: int | None) -> Scale | None:
    if len(text) > LONGEST_NAME:
        raise UserError(f"{quote(text)} is too long for a scale; use {LONGEST_NAME} letters at most")
    if steps := _STEPS.fullmatch(text.strip()):
        return _from_steps(steps[1], divisions)
    maqam = maqams.named(text)
    scale = maqam if maqam and divisions == maqam.divisions else name_reading.named(text) or maqam
    if scale is not None and divisions not in (None, scale.divisions):
        remedy = f'with {divisions}, give steps such as "{Scale.diatonic(divisions)}"'
        raise UserError(f"{quote(text)} is a name for {scale.divisions} divisions; {remedy}")
    return scale


def search(text: str, divisions: int, limit: int) -> list[Scale]:
    """The exact match, then scales whose name holds the text or whose steps start with it."""
    found = [exact] if (exact := scale_or_none(text, divisions)) else []
    if key := key_of(text):
        found += [scale for scale, keys in _index(divisions) if key in keys[0] or keys[1].startswith(key)]
    return list(dict.fromkeys(found))[:limit]


def _named(divisions: int) -> dict[Scale, list[str]]:
    return (
        common_names.table() if divisions == 12 else maqams.table() if divisions == maqams.DIVISIONS else {}
    )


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


@cache
def _index(divisions: int) -> list[tuple[Scale, tuple[str, str]]]:
    every = (Scale(12, index) for index in range(2048) if divisions == 12)
    scales = dict.fromkeys([*_named(divisions), *every])
    return [(s, (" ".join(map(key_of, [name_of(s), *aliases(s)])), key_of(str(s)))) for s in scales]
