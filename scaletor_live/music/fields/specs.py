"""The fields that an instrument has. To add one, describe it and list it in `FIELDS`."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, cast

from scaletor_engine import Mix, mix

from ...controls.control import Control, Value
from ...controls.declared.field import (
    ANNEAL,
    ANNEALING,
    BETA,
    CHAIN,
    COUNTS,
    DIVISIONS,
    DYNAMICS,
    FOCUS,
    MAGNETIC,
    MASTER,
    OPERATIONS,
    ORDER,
    SPEED,
    TIDE,
    TIDE_DEPTH,
    strip_controls,
)
from ...controls.declared.scale import HEARD_NOTES
from ...controls.group import TunedGroup
from ...controls.status import MAIN, RHYTHM
from ...controls.values import Values
from ...theory.rhythm_names import MOST_PULSES
from ..rhythm.controls import RHYTHM_LINK
from .context import FieldContext
from .rhythm_tracks import rhythm_strips
from .tracks import Strip, scale_strips


@dataclass(frozen=True, eq=False)
class FieldSpec:
    prefix: str  # of its addresses
    title: str
    tracks: Callable[[int], Iterable[Strip]]  # for so many divisions, in the console's usual order
    divisions: Callable[[Values, FieldContext], int]
    most_divisions: int | None = None  # that its controls are declared for, if not for the tuning's
    link: Control[bool] | None = None  # while it is on, the field takes the main one's β
    stride: int = 1  # ticks whose visits are made together
    usual: Mapping[Control, Any] = field(default_factory=dict)  # the defaults that differ from the main one's
    words: Mapping[str, str] = field(default_factory=dict)  # in the place of the main one's, in help

    @property
    def name(self) -> str:
        return self.prefix.removesuffix(".")

    @property
    def follows_tuning(self) -> bool:
        """Any other may change its size in mid-piece, and come back to it."""
        return self.most_divisions is None

    def strips(self, tuning: int) -> dict[str, Strip]:
        return _strips(self, self.most_divisions or tuning)

    def groups(self, tuning: int) -> Iterator[TunedGroup]:
        divisions, strips = self.most_divisions or tuning, self.strips(tuning)
        chain = CHAIN.at(divisions)
        yield self._own(chain._replace(controls=chain.controls + strip_controls(tuple(strips))))
        yield from (self._own(group.at(divisions)) for group in (ANNEALING, TIDE))
        tracks = tuple(control for strip in strips.values() for control in strip.controls(divisions))
        yield TunedGroup(
            self.title if self.prefix else "Tracks", "Tracks", None, (*map(self._worded, tracks),)
        )
        yield from (self._own(group.at(divisions)) for group in (OPERATIONS, COUNTS))

    def read(self, values: Values, control: Control[Value]) -> Value:
        """This field's value of a control that is declared for the main one."""
        value: Value = values.values[self.prefix + control.address]
        return value

    def leader(self, values: Values) -> "FieldSpec":
        """The field whose β it has just now."""
        return SCALES if self.link and values[self.link] else self

    def beta(self, values: Values) -> float:
        return self.leader(values).read(values, BETA)

    def mix(self, values: Values, context: FieldContext) -> Mix:
        divisions = self.divisions(values, context)
        strips = self.strips(values[DIVISIONS]).values() if self.read(values, MASTER) else ()
        heard = [strip for strip in strips if values[strip.on] and (values[HEARD_NOTES] or not strip.listens)]
        return Mix(
            [strip.track(values, divisions, context) for strip in heard],
            self.beta(values),
            cast(mix.Dynamics, self.read(values, DYNAMICS)),
            self.read(values, MAGNETIC),
            cast(mix.Order, self.read(values, ORDER)),
        )

    def _own(self, group: TunedGroup) -> TunedGroup:
        if not self.prefix:
            return group
        controls = tuple(self._declared(each) for each in group.controls if each.field == MAIN)
        return TunedGroup(
            self.title, f"{self.title}: {group.title.lower()}", group.sheet and self.name, controls
        )

    def _declared(self, control: Control) -> Control:
        """A hand on its own β ends the link."""
        also = ((self.link, False),) if self.link and control in (BETA, ANNEAL, TIDE_DEPTH) else ()
        own = replace(control.under(self.prefix), default=self.usual.get(control, control.default), also=also)
        return self._worded(own)

    def _worded(self, control: Control) -> Control:
        if not self.words or control.track == _LIKE_SCALES:
            return control
        about = re.sub(r"\w+", lambda word: self.words.get(word[0], word[0]), control.help)
        return replace(control, help=about)


@cache
def _strips(spec: FieldSpec, divisions: int) -> dict[str, Strip]:
    return {strip.name: replace(strip, prefix=spec.prefix) for strip in spec.tracks(divisions)}


_LIKE_SCALES = "scales"
SCALES = FieldSpec(MAIN, "Scales", scale_strips, lambda values, context: values[DIVISIONS])
RHYTHMS = FieldSpec(
    RHYTHM,
    "Rhythms",
    rhythm_strips,
    lambda values, context: context.grid.pulses,
    MOST_PULSES,
    RHYTHM_LINK,
    stride=24,
    usual={SPEED: 2.0, FOCUS: "bell"},
    words={"scale": "rhythm", "scales": "rhythms", "notes": "strokes", "Notes": "Pulses", "tonic": "first"},
)
FIELDS = [SCALES, RHYTHMS]
RHYTHM_SCALES = RHYTHMS.strips(MOST_PULSES)[_LIKE_SCALES]
