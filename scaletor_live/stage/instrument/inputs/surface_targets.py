"""The show as a control surface sees it: targets with positions and lights."""

import math
import re
from collections.abc import Callable
from functools import lru_cache

from scaletor_controllers.targets import Light, Reading
from scaletor_engine import Scale

from ....controls.control import Control, Scope, Step
from ....controls.declared.field import FOCUS, STRIPS
from ....controls.declared.rig import TAKEOVER
from ....controls.declared.scale import SELECTED
from ....controls.kinds import Ladder, Number, Ranged, Switch
from ....errors import UserError
from ....library.layouts import SURFACE_ONLY
from ....music.fields.on_scales import candidates, of_length
from ....session.show import Show

_step = lru_cache(maxsize=4096)(Step.read)


class SurfaceTargets:
    def __init__(self, show: Show, do: Callable[[Step], None]) -> None:
        self._show, self._do = show, do
        self._counts: tuple[int, list[int]] = -1, []

    @property
    def takeover(self) -> str:
        return self._show.rig[TAKEOVER]

    @property
    def strip_count(self) -> int:
        return len(self._show.console.strips)

    def read(self, target: str) -> Reading | None:
        if special := SURFACE_ONLY.fullmatch(target.lower()):
            return self._read_special(special)
        instrument = self._show.heard.instrument
        console, (control, given) = self._show.console, self._parse(target)
        if control is None or control.scope is Scope.READ_ONLY:
            return None
        address, kind, label = control.address, control.kind, _label(control)
        if control.scope is Scope.ACTION or kind is None:
            return Reading(address, label, light=self._action_light(control, given))
        value = console[control]
        if given is not None:
            try:
                is_set = kind.read(given) in (value, instrument.tonality)
                return Reading(address, label, light=Light.ON if is_set else Light.OFF)
            except UserError:
                return None
        light = Light.ON if value is True else Light.OFF if isinstance(kind, Switch) else Light.DIM
        position = console.position(control) if isinstance(kind, Ranged) else None
        centred = isinstance(kind, Number) and kind.signed
        return Reading(
            address, label, kind.show(value), position, light, centred, control in instrument.ramps
        )

    def move(self, target: str, position: float) -> None:
        control, _ = self._parse(target)
        if control and isinstance(control.kind, Ranged):
            self._set(control, control.kind.at(position, self._show.console.span(control)))

    def nudge(self, target: str, clicks: int) -> None:
        console, (control, _) = self._show.console, self._parse(target)
        if control and control in console and isinstance(control.kind, Ranged):
            self._set(control, control.kind.nudge(console[control], clicks, console.span(control)))

    def press(self, target: str) -> None:
        console, (control, given) = self._show.console, self._parse(target)
        if special := SURFACE_ONLY.fullmatch(target.lower()):
            self._press_special(special)
        elif control is None:
            return
        elif control.scope is Scope.ACTION or given is not None:
            self._do(Step(control.address, given))
        elif control in console:
            kind, value = control.kind, console[control]
            self._do(
                Step(control.address, kind.following(value) if isinstance(kind, Ladder) else control.default)
            )

    def wants_button(self, target: str) -> bool:
        reading, (control, _) = self.read(target), self._parse(target)
        return (
            reading is None or reading.position is None or bool(control and isinstance(control.kind, Switch))
        )

    def _parse(self, target: str) -> tuple[Control | None, str | None]:
        console, step = self._show.console, _step(target)
        return console.controls.get(console.resolve(step.address)), step.value

    def _set(self, control: Control, value: object) -> None:
        if value != self._show.console[control]:
            self._do(Step(control.address, value))

    def _action_light(self, control: Control, given: str | None) -> Light:
        try:
            is_lit = control.lit(self._show.heard.status, control.read(given)) if control.lit else False
        except UserError:
            return Light.OFF
        return Light.OFF if is_lit is None else Light.ON if is_lit else Light.DIM

    def _read_special(self, special: re.Match[str]) -> Reading | None:
        instrument, (strip, length, height) = self._show.heard.instrument, special.groups()
        if strip:
            focused = self._show.console[STRIPS].index(self._show.console[FOCUS]) + 1 == int(strip)
            return Reading(special[0], "Focus", light=Light.ON if focused else Light.OFF)
        field = instrument.field
        if not 1 <= int(length) <= field.divisions:
            return None
        if self._counts[0] != instrument.transport.tick or len(self._counts[1]) != field.divisions:
            self._counts = instrument.transport.tick, field.on_by_length
        # A square root, so that a few ordered scales still show beside the hundreds of noise.
        level = math.sqrt(
            self._counts[1][int(length) - 1] / math.comb(field.divisions - 1, (field.divisions - 1) // 2)
        )
        own = Light.ON if instrument.tonality.scale.length == int(length) else Light.DIM
        return Reading(special[0], "Bell", light=own if level > float(height) else Light.OFF)

    def _press_special(self, special: re.Match[str]) -> None:
        instrument, (strip, length, height) = self._show.heard.instrument, special.groups()
        field, strips = instrument.field, self._show.console[STRIPS]
        if strip and 1 <= int(strip) <= len(strips):
            self._do(FOCUS.step(strips[int(strip) - 1]))
        elif length and len(on := of_length(candidates(field.on, instrument.tonality.scale), int(length))):
            index = on[min(len(on) - 1, int(float(height) * len(on)))]
            self._do(SELECTED.step(Scale(field.divisions, int(index))))


def _label(control: Control) -> str:
    """Unless it has one of its own, the word that tells it from the others of its group."""
    words = control.address.removeprefix(control.field or "").split(".")
    return control.label or words[min(1, len(words) - 1) if not control.track else -1].capitalize()
