"""Flattens a program and its instruments into zones, each a sample with its settings, as FluidSynth does."""

from collections.abc import Iterator
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from ...errors import UserError
from ...library.soundfont import Level, SoundFont, damaged
from . import generators as gen

MOST_ZONES = 8192
_MOST_PAIRS = 1 << 18
_MOST_MODULATORS = 64  # of a zone
_ATTENUATION_SHARE = 0.4  # as the first sound cards applied it, and so as banks are made
_EVERY = 127 << 8


class Route(NamedTuple):
    """A modulator without its amount. It adds the product of its two inputs to the target."""

    source: int
    target: int
    scale: int
    shape: int = 0


# The other default modulators rest at zero. FluidSynth silences the one from velocity to the cutoff.
_DEFAULT_MODULATORS = {Route(0x502, gen.ATTENUATION, 0): 960}
_SILENCED = Route(0x102, gen.CUTOFF, 0xC02)


class Zone(NamedTuple):
    keys: range
    velocities: range
    sample: int
    settings: list[float]  # by the generators' numbers
    modulators: dict[Route, int]


class _WrittenZone(NamedTuple):
    generators: dict[int, int]
    modulators: dict[Route, int]


def zones_of(font: SoundFont, row: int) -> list[Zone]:
    zones_in = cache(partial(_written, font.instruments, gen.SAMPLE, len(font.samples) - 1))
    zones, pairs = [], 0
    for outer in _written(font.programs, gen.INSTRUMENT, len(font.instruments.headers) - 1, row):
        for inner in zones_in(outer.generators[gen.INSTRUMENT]):
            keys, velocities = _overlap(outer, inner, gen.KEYS), _overlap(outer, inner, gen.VELOCITIES)
            if keys and velocities:
                sample = inner.generators[gen.SAMPLE]
                zones.append(Zone(keys, velocities, sample, _settings(outer, inner), _routes(outer, inner)))
            if len(zones) > MOST_ZONES or (pairs := pairs + 1) > _MOST_PAIRS:
                raise UserError(f"it has more than {MOST_ZONES} zones; choose another")
    return zones


def _written(level: Level, pointer: int, count: int, row: int) -> list[_WrittenZone]:
    """A first zone that points to nothing holds what is common to the others."""
    zones, common = [], _WrittenZone({}, {})
    for index, zone in enumerate(_as_stored(level, row)):
        if pointer in zone.generators:
            zone.generators[pointer] &= 0xFFFF
            if zone.generators[pointer] >= count:
                raise damaged("a zone points to nothing")
            zones.append(
                _WrittenZone(common.generators | zone.generators, common.modulators | zone.modulators)
            )
        elif index == 0:
            common = zone
    return zones


def _as_stored(level: Level, row: int) -> Iterator[_WrittenZone]:
    first, last = level.headers["zone"][row : row + 2].tolist()
    for begins, ends in pairwise(level.zones[first : last + 1].tolist()):
        generators = level.generators[begins[0] : ends[0]].tolist()
        modulators = level.modulators[begins[1] : ends[1]][:_MOST_MODULATORS].tolist()
        yield _WrittenZone(
            {kind: amount for kind, amount in generators if kind < gen.COUNT},
            {Route(source, target, *rest): amount for source, target, amount, *rest in modulators},
        )


def _overlap(outer: _WrittenZone, inner: _WrittenZone, kind: int) -> range:
    one, other = outer.generators.get(kind, _EVERY), inner.generators.get(kind, _EVERY)
    return range(max(one & 255, other & 255), min(one >> 8 & 255, other >> 8 & 255) + 1)


def _settings(outer: _WrittenZone, inner: _WrittenZone) -> list[float]:
    settings = [0.0] * gen.COUNT
    for kind, amount in (gen.DEFAULTS | inner.generators).items():
        settings[kind] = amount
    for kind in outer.generators.keys() - gen.ONLY_IN_INSTRUMENTS:
        settings[kind] += outer.generators[kind]
    settings[gen.ATTENUATION] *= _ATTENUATION_SHARE
    return settings


def _routes(outer: _WrittenZone, inner: _WrittenZone) -> dict[Route, int]:
    """An instrument's modulator replaces a default one, and a program's adds to both."""
    amounts = _DEFAULT_MODULATORS | inner.modulators
    for route, amount in outer.modulators.items():
        amounts[route] = amounts.get(route, 0) + amount
    return {
        route: amount
        for route, amount in amounts.items()
        if amount and route.source and route.target < gen.COUNT and route != _SILENCED
    }
