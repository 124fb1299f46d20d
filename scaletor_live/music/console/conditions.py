"""A condition such as `W=5` or `balance<=2`, as the steps that set up its track."""

import re

from ...controls.control import Control, Step
from ...errors import UserError, quote, suggest
from ..fields.tracks import INTERVAL_NAMES
from .console import Console

_CONDITION = re.compile(r"\s*([^\s<>=!≤≥≠]+)\s*([<>=!≤≥≠]+)\s*(\S.*?)\s*", re.DOTALL)
_VOLUME = 5


def condition_steps(text: str, console: Console) -> list[Step]:
    found = _CONDITION.fullmatch(text[:200])
    if not found:
        raise UserError("it is not a condition; write a name, a relation and a value, such as W=5")
    name, relation, value = found.groups()
    track = _track(name, console)
    strip = console.strips[track]
    if "relation" in strip.terms:
        settings: dict[Control, object] = {strip.terms["relation"]: relation, strip.terms["value"]: value}
    elif relation in ("=", "=="):
        settings = dict.fromkeys(strip.terms.values(), value)
    else:
        raise UserError(f"{track} cannot be compared; write {track}=VALUE")
    settings |= {strip.volume: _VOLUME, strip.on: True}
    return [console.check(control.step(value)) for control, value in settings.items()]


def _track(name: str, console: Console) -> str:
    intervals = {label: f"interval{step}" for step, label in enumerate(INTERVAL_NAMES, 1)}
    # Case tells m3 from M3, and matters nowhere else.
    track = intervals.get(name) or intervals.get(name.upper()) or name.lower()
    if track not in console.strips:
        known = [*console.strips, *(label for label, track in intervals.items() if track in console.strips)]
        remedy = suggest(name, known, f"use one of {', '.join(known)}")
        raise UserError(f"there is no track {quote(name)}; {remedy}")
    return track
