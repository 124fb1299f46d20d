"""The values of all the controls in one tuning, and the mix that they make."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from scaletor_engine import Mix
from scaletor_engine.scale import MAX_DIVISIONS

from ..controls.control import Control, Scope, Step
from ..controls.kinds import Ranged
from ..errors import UserError, quote, suggest
from .declarations import controls_for
from .tracks import SPAN, strips_for

_MIX_CONTROLS = ("track.", "beta", "master", "magnetic", "dynamics")
_STRIP = re.compile(r"strip\.([0-9]{1,2})\.(.+)")


class Console:
    def __init__(self, divisions: int = 12) -> None:
        self.divisions = divisions
        self.controls = controls_for(divisions)
        self.strips = strips_for(divisions)
        settable = (c for c in self.controls.values() if c.scope not in (Scope.ACTION, Scope.READ_ONLY))
        self.values: dict[str, Any] = {c.address: c.default for c in settable} | {"divisions": divisions}
        self.revision = 0
        self._mix: Mix | None = None

    def __getitem__(self, address: str) -> Any:
        return self.values[address]

    def resolve(self, address: str) -> str:
        """The address itself for `track.focus.*`, and for `strip.N.*`, the Nth track on the console."""
        if address.startswith("track.focus."):
            return f"track.{self['focus']}.{address.removeprefix('track.focus.')}"
        if (strip := _STRIP.fullmatch(address)) and 1 <= int(strip[1]) <= len(self.strips):
            return f"track.{self['strips'][int(strip[1]) - 1]}.{strip[2]}"
        return address

    def control(self, address: str, also_known: Iterable[str] = ()) -> Control:
        control = self.controls.get(self.resolve(address))
        if control is not None:
            return control
        if self.resolve(address) in controls_for(MAX_DIVISIONS):
            raise UserError(f"{address} lies beyond {self.divisions} divisions; use 1 to {self.divisions}")
        remedy = suggest(address, [*self.controls, *also_known], "`scaletor-live controls` lists them")
        raise UserError(f"there is no control {quote(address)}; {remedy}")

    def check(self, step: Step) -> Step:
        """The step with its own address and a value of the right kind."""
        control = self.control(step.address)
        return Step(control.address, control.read(step.value))

    def set(self, address: str, value: Any) -> None:
        """Take a value that has been checked, keeping every fader within its span.

        A value beyond the span widens it, and a narrower span pulls the value in.
        """
        self.values[address] = value
        self.revision += 1
        if address.startswith(_MIX_CONTROLS):
            self._mix = None
        if (span := self.controls[address].span) and abs(value) > self[span]:
            self.values[span] = abs(value)
        if self.controls[address].kind is SPAN:
            for fader in (control.address for control in self.controls.values() if control.span == address):
                self.values[fader] = min(value, max(-value, self[fader]))

    def update(self, values: Mapping[str, Any]) -> None:
        """Take values that belong together, with their spans as they are given."""
        self.values.update(values)
        self.revision += 1
        self._mix = None

    def set_bands(self, eq_all: str, gain: float) -> None:
        for length in range(1, self.divisions + 1):
            self.set(f"{eq_all.removesuffix('_all')}.{length}", gain)

    def span(self, control: Control) -> float | None:
        return self[control.span] if control.span else None

    def position(self, control: Control) -> float:
        kind = control.kind
        return kind.position(self[control.address], self.span(control)) if isinstance(kind, Ranged) else 0.0

    def retuned(self, divisions: int) -> "Console":
        """A console for another tuning, with every value that still makes sense there."""
        console = Console(divisions)
        for address in console.values.keys() & self.values.keys() - {"divisions"}:
            if self[address] != self.controls[address].default:
                with suppress(UserError):
                    console.values[address] = console.controls[address].read(self[address])
        return console

    def stored(self, *scopes: Scope) -> dict[str, Any]:
        controls = (control for control in self.controls.values() if control.scope in scopes)
        return {control.address: control.store(self[control.address]) for control in controls}

    @property
    def mix(self) -> Mix:
        if self._mix is None:
            heard = (strip for strip in self.strips.values() if self["master"] and self[strip.address("on")])
            tracks = [strip.track(self.values, self.divisions) for strip in heard]
            self._mix = Mix(tracks, self["beta"], self["dynamics"], self["magnetic"])
        return self._mix
