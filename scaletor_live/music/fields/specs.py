"""The fields that an instrument has. To add one, describe it and list it in `FIELDS`."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import cast

from scaletor_engine import Mix, mix

from ...controls.control import Control, Value
from ...controls.declared.field import (
    ANNEALING,
    BETA,
    CHAIN,
    COUNTS,
    DIVISIONS,
    DYNAMICS,
    MAGNETIC,
    MASTER,
    OPERATIONS,
    ORDER,
    TIDE,
    strip_controls,
)
from ...controls.declared.scale import HEARD_NOTES
from ...controls.group import TunedGroup
from ...controls.status import MAIN
from ...controls.values import Values
from .tracks import Strip, scale_strips


@dataclass(frozen=True, eq=False)
class FieldSpec:
    prefix: str  # of its addresses
    title: str
    tracks: Callable[[int], Iterable[Strip]]  # for so many divisions, in the console's usual order
    divisions: Callable[[Values], int]
    most_divisions: int | None = None  # that its controls are declared for, if not for the tuning's

    @property
    def name(self) -> str:
        return self.prefix.removesuffix(".")

    def strips(self, tuning: int) -> dict[str, Strip]:
        return _strips(self, self.most_divisions or tuning)

    def groups(self, tuning: int) -> Iterator[TunedGroup]:
        divisions, strips = self.most_divisions or tuning, self.strips(tuning)
        chain = CHAIN.at(divisions)
        yield self._own(chain._replace(controls=chain.controls + strip_controls(tuple(strips))))
        yield from (self._own(group.at(divisions)) for group in (ANNEALING, TIDE))
        tracks = tuple(control for strip in strips.values() for control in strip.controls(divisions))
        yield TunedGroup(self.title if self.prefix else "Tracks", "Tracks", None, tracks)
        yield from (self._own(group.at(divisions)) for group in (OPERATIONS, COUNTS))

    def read(self, values: Values, control: Control[Value]) -> Value:
        """This field's value of a control that is declared for the main one."""
        value: Value = values.values[self.prefix + control.address]
        return value

    def mix(self, values: Values) -> Mix:
        divisions = self.divisions(values)
        strips = self.strips(values[DIVISIONS]).values() if self.read(values, MASTER) else ()
        heard = [strip for strip in strips if values[strip.on] and (values[HEARD_NOTES] or not strip.listens)]
        return Mix(
            [strip.track(values, divisions) for strip in heard],
            self.read(values, BETA),
            cast(mix.Dynamics, self.read(values, DYNAMICS)),
            self.read(values, MAGNETIC),
            cast(mix.Order, self.read(values, ORDER)),
        )

    def _own(self, group: TunedGroup) -> TunedGroup:
        if not self.prefix:
            return group
        controls = tuple(each.under(self.prefix) for each in group.controls if each.field == MAIN)
        return TunedGroup(self.title, f"{self.title}: {group.title.lower()}", group.sheet, controls)


@cache
def _strips(spec: FieldSpec, divisions: int) -> dict[str, Strip]:
    return {strip.name: replace(strip, prefix=spec.prefix) for strip in spec.tracks(divisions)}


SCALES = FieldSpec(MAIN, "Scales", scale_strips, lambda values: values[DIVISIONS])
FIELDS = [SCALES]
