"""The session as a control surface sees it: targets with positions and lights."""

import math
import re
from collections.abc import Callable
from functools import lru_cache

from scaletor_controllers.desk import Light, Reading
from scaletor_engine import Scale

from ...controls.control import Control, Scope, Step
from ...controls.kinds import Ladder, Number, Ranged, Switch
from ...errors import UserError
from ...library.layouts import SURFACE_ONLY
from ...music.on_scales import candidates, of_length
from ...session.session import Session

_step = lru_cache(maxsize=4096)(Step.read)


class SessionDesk:
    def __init__(self, session: Session, do: Callable[[Session, Step], None]) -> None:
        self.session, self._attempt = session, do
        self._counts: tuple[int, list[int]] = -1, []

    @property
    def takeover(self) -> str:
        return str(self.session.instrument.console["takeover"])

    @property
    def strip_count(self) -> int:
        return len(self.session.instrument.console.strips)

    def read(self, target: str) -> Reading | None:
        if special := SURFACE_ONLY.fullmatch(target.lower()):
            return self._read_special(special)
        instrument = self.session.instrument
        console, (control, given) = instrument.console, self._parse(target)
        if control is None or control.scope is Scope.READ_ONLY:
            return None
        address, kind, label = control.address, control.kind, self._label(control.address)
        if control.scope is Scope.ACTION or kind is None:
            return Reading(address, label, light=self._action_light(control, given))
        value = console[address]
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
            address, label, kind.show(value), position, light, centred, address in instrument.ramps
        )

    def move(self, target: str, position: float) -> None:
        control, _ = self._parse(target)
        if control and isinstance(control.kind, Ranged):
            self._set(control, control.kind.at(position, self.session.instrument.console.span(control)))

    def nudge(self, target: str, clicks: int) -> None:
        console, (control, _) = self.session.instrument.console, self._parse(target)
        if control and control.address in console.values and isinstance(control.kind, Ranged):
            self._set(control, control.kind.nudge(console[control.address], clicks, console.span(control)))

    def press(self, target: str) -> None:
        console, (control, given) = self.session.instrument.console, self._parse(target)
        if special := SURFACE_ONLY.fullmatch(target.lower()):
            self._press_special(special)
        elif control is None:
            return
        elif control.scope is Scope.ACTION or given is not None:
            self._do(Step(control.address, given))
        elif control.address in console.values:
            kind, value = control.kind, console[control.address]
            self._do(
                Step(control.address, kind.following(value) if isinstance(kind, Ladder) else control.default)
            )

    def wants_button(self, target: str) -> bool:
        reading, (control, _) = self.read(target), self._parse(target)
        return (
            reading is None or reading.position is None or bool(control and isinstance(control.kind, Switch))
        )

    def _do(self, step: Step) -> None:
        self._attempt(self.session, step)

    def _parse(self, target: str) -> tuple[Control | None, str | None]:
        console, step = self.session.instrument.console, _step(target)
        return console.controls.get(console.resolve(step.address)), step.value

    def _set(self, control: Control, value: object) -> None:
        if value != self.session.instrument.console[control.address]:
            self._do(Step(control.address, value))

    def _label(self, address: str) -> str:
        first, *rest = address.split(".")
        if first == "track":
            strip = self.session.instrument.console.strips[rest[0]]
            return strip.label if rest[1] == "volume" else " ".join(rest[1:]).capitalize()
        return (first if not rest or rest[0] in ("level", "mix", "register") else rest[0]).capitalize()

    def _action_light(self, control: Control, given: str | None) -> Light:
        try:
            is_lit = control.lit(self.session.status, control.read(given)) if control.lit else False
        except UserError:
            return Light.OFF
        return Light.OFF if is_lit is None else Light.ON if is_lit else Light.DIM

    def _read_special(self, special: re.Match[str]) -> Reading | None:
        instrument, (strip, length, height) = self.session.instrument, special.groups()
        if strip:
            focused = instrument.console["strips"].index(instrument.console["focus"]) + 1 == int(strip)
            return Reading(special[0], "Focus", light=Light.ON if focused else Light.OFF)
        chain = instrument.chain
        if not 1 <= int(length) <= chain.divisions:
            return None
        if self._counts[0] != instrument.transport.tick or len(self._counts[1]) != chain.divisions:
            self._counts = instrument.transport.tick, chain.count_by_length()
        # A square root, so that a few ordered scales still show beside the hundreds of noise.
        level = math.sqrt(
            self._counts[1][int(length) - 1] / math.comb(chain.space.bits, chain.space.bits // 2)
        )
        own = Light.ON if instrument.tonality.scale.length == int(length) else Light.DIM
        return Reading(special[0], "Bell", light=own if level > float(height) else Light.OFF)

    def _press_special(self, special: re.Match[str]) -> None:
        instrument, (strip, length, height) = self.session.instrument, special.groups()
        chain, strips = instrument.chain, instrument.console["strips"]
        if strip and 1 <= int(strip) <= len(strips):
            self._do(Step("focus", strips[int(strip) - 1]))
        elif length and len(on := of_length(candidates(chain.on, instrument.tonality.scale), int(length))):
            index = on[min(len(on) - 1, int(float(height) * len(on)))]
            self._do(Step("selected", Scale(chain.divisions, int(index))))
