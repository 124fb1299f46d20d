"""The values of all the controls in one tuning, and the mix that they make."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from scaletor_engine import Mix, Track
from scaletor_engine.scale import MAX_DIVISIONS

from ..controls.control import Control, Step
from ..controls.kinds import Ranged
from ..errors import UserError, quote, suggest
from .declarations import controls_for, defaults_for
from .tracks import SPAN, strips_for

# What musicians call these controls, which no likeness of spelling would find.
_OTHER_WORDS = {
    **dict.fromkeys(("scale", "mode", "selected_scale"), "selected"),
    **dict.fromkeys(("key", "root", "root_note", "keynote"), "tonic"),
    **dict.fromkeys(("bpm", "beats_per_minute"), "tempo"),
    **dict.fromkeys(("meter", "metre", "time", "time_signature", "signature"), "beats_per_bar"),
    **dict.fromkeys(("temperature", "heat", "β"), "beta"),
    **dict.fromkeys(("edo", "tet", "tuning"), "divisions"),
    **dict.fromkeys(("title",), "name"),
    **dict.fromkeys(("description", "comment"), "about"),
}
_STRIP = re.compile(r"strip\.([0-9]{1,2})\.(.+)")


class Console:
    def __init__(self, divisions: int = 12) -> None:
        self.divisions = divisions
        self.controls = controls_for(divisions)
        self.strips = strips_for(divisions)
        self.values: dict[str, Any] = defaults_for(divisions) | {"divisions": divisions}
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
        meant = _OTHER_WORDS.get(address.replace(" ", "_").replace("-", "_"), address)
        remedy = suggest(meant, [*self.controls, *also_known], "`scaletor-live controls` lists them")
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
        if self.controls[address].in_mix:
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

    def values_of(self, wanted: Callable[[Control], bool]) -> dict[str, Any]:
        return {address: value for address, value in self.values.items() if wanted(self.controls[address])}

    @property
    def focused_track(self) -> Track:
        return self.strips[self["focus"]].track(self.values, self.divisions)

    @property
    def mix(self) -> Mix:
        if self._mix is None:
            heard = (strip for strip in self.strips.values() if self["master"] and self[strip.address("on")])
            tracks = [
                s.track(self.values, self.divisions) for s in heard if self["heard.notes"] or not s.listens
            ]
            self._mix = Mix(tracks, self["beta"], self["dynamics"], self["magnetic"], self["order"])
        return self._mix
