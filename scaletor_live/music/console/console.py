"""The values of all the controls in one tuning, and the mix that they make."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, Self, cast

from scaletor_engine import Mix
from scaletor_engine.scale import MAX_DIVISIONS

from ...controls.control import Control, Scope, Step, Value
from ...controls.declared.field import BETA, DIVISIONS, FOCUS, STRIPS
from ...controls.declared.ranges import REACH
from ...controls.kinds import Ranged
from ...controls.values import Values, by_address
from ...errors import UserError, quote, suggest
from ..fields.context import FieldContext
from ..fields.specs import FIELDS, SCALES, FieldSpec
from ..fields.tracks import Strip
from ..moments.schema import Schema
from .declarations import controls_for, defaults_for

# What musicians call these controls, which no likeness of spelling would find.
_OTHER_WORDS = {
    **dict.fromkeys(("scale", "mode", "selected_scale"), "selected"),
    **dict.fromkeys(("key", "root", "root_note", "keynote"), "tonic"),
    **dict.fromkeys(("bpm", "beats_per_minute"), "tempo"),
    **dict.fromkeys(("meter", "metre", "time", "time_signature", "signature"), "beats_per_bar"),
    **dict.fromkeys(("temperature", "β"), "beta"),
    **dict.fromkeys(("edo", "tet", "tuning"), "divisions"),
    **dict.fromkeys(("title",), "name"),
    **dict.fromkeys(("description", "comment"), "about"),
}
_BETAS = {BETA.under(spec.prefix) for spec in FIELDS}  # which move in every tick of an anneal
_STRIP = re.compile(r"(\w+\.|)(?:track\.focus|strip\.([0-9]{1,2}))\.(.+)")


class Console(Values):
    def __init__(self, divisions: int = 12) -> None:
        super().__init__(defaults_for(divisions))
        self.divisions = divisions
        self.controls = controls_for(divisions)
        self.revision = 0
        self._mixes: dict[FieldSpec, tuple[FieldContext | None, Mix]] = {}

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        (console := cls(values[DIVISIONS.address])).update(values)
        return console

    @property
    def strips(self) -> dict[str, Strip]:
        """Of the main field."""
        return SCALES.strips(self.divisions)

    def resolve(self, address: str) -> str:
        """The address itself for `track.focus.*`, and for `strip.N.*`, the Nth track on the console."""
        found = _STRIP.fullmatch(address)
        if not found or not (spec := next((each for each in FIELDS if each.prefix == found[1]), None)):
            return address
        order = spec.read(self, STRIPS)
        number = int(found[2]) if found[2] else order.index(spec.read(self, FOCUS)) + 1
        if 1 <= number <= len(order):
            return spec.strips(self.divisions)[order[number - 1]].address(found[3])
        return address

    def control(self, address: str, also_known: Iterable[str] = ()) -> Control:
        control = self.controls.get(self.resolve(address))
        if control is not None:
            return control
        if self.resolve(address) in controls_for(MAX_DIVISIONS):
            raise UserError(f"{address} lies beyond {self.divisions} divisions; use 1 to {self.divisions}")
        meant = _OTHER_WORDS.get(address.replace(" ", "_").replace("-", "_"), address)
        remedy = suggest(meant, [*self.controls, *also_known], "`scaletor-live controls` lists them")
        raise UserError(f"there is no control {quote(address)}; {remedy}")

    def check(self, step: Step) -> Step:
        """The step with its own address and a value of the right kind."""
        control = self.control(step.address)
        return Step(control.address, control.read(step.value))

    def set(self, control: Control[Value], value: Value) -> None:
        """Take a value that has been checked, keeping every fader within its span.

        A value beyond the span widens it, and a narrower span pulls the value in.
        """
        self.values[control.address] = value
        self.revision += 1
        if control.in_mix and control not in _BETAS:
            self._mixes = {}
        if control.span and (size := abs(cast(float, value))) > self[control.span]:
            self.values[control.span.address] = size
        if control.kind is REACH:
            reach = cast(float, value)
            for fader in (each for each in self.controls.values() if each.span == control):
                self.values[fader.address] = min(reach, max(-reach, self[fader]))

    def update(self, values: Mapping[str, Any]) -> None:
        """Take values that belong together, with their spans as they are given."""
        self.values.update(values)
        self.revision += 1
        self._mixes = {}

    def changed(self, changes: Mapping[Control, Any]) -> "Console":
        return Console.of(self.values | by_address(changes))

    def span(self, control: Control) -> float | None:
        return self[control.span] if control.span else None

    def position(self, control: Control) -> float:
        kind = self.controls[control.address].kind
        return kind.position(self[control], self.span(control)) if isinstance(kind, Ranged) else 0.0

    def retune(self, divisions: int) -> None:
        """Keep every value that still makes sense in the other tuning."""
        changed = {a: value for a, value in self.values.items() if value != self.controls[a].default}
        self.divisions, self.controls, self.values = divisions, controls_for(divisions), {}
        self.update(defaults_for(divisions))
        for address in changed.keys() & self.values.keys() - {DIVISIONS.address}:
            with suppress(UserError):
                self.values[address] = self.controls[address].read(changed[address])

    def values_of(self, wanted: Callable[[Control], bool]) -> dict[str, Any]:
        return {address: value for address, value in self.values.items() if wanted(self.controls[address])}

    def mix(self, spec: FieldSpec = SCALES, context: FieldContext | None = None) -> Mix:
        if spec not in self._mixes or self._mixes[spec][0] != context:
            self._mixes[spec] = context, spec.mix(self, context or FieldContext.of(self))
        elif (beta := spec.beta(self)) != self._mixes[spec][1].beta:
            self._mixes[spec] = context, replace(self._mixes[spec][1], beta=beta)
        return self._mixes[spec][1]


def _store_values(values: dict[str, Any]) -> dict[str, Any]:
    """Those that a preset would set to their default are left out, as are those that are new since."""
    controls = controls_for(values[DIVISIONS.address])
    return {
        address: controls[address].store(value)
        for address, value in values.items()
        if controls[address].scope is not Scope.MUSIC or value != controls[address].default
    }


def _read_values(given: dict[str, Any]) -> dict[str, Any]:
    console = Console(DIVISIONS.read(given.get(DIVISIONS.address, DIVISIONS.default)))
    defaults = console.values_of(lambda control: control.scope is Scope.MUSIC)
    return defaults | dict(console.check(Step(*pair)) for pair in given.items())


VALUES: Schema[dict[str, Any]] = Schema(_store_values, _read_values)
CONSOLE: Schema[Console] = Schema(
    lambda console: _store_values(console.values_of(lambda control: control.in_takes)),
    lambda given: Console.of(_read_values(given)),
)
