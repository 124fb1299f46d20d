"""Lays the present section over the piece's controls, and takes it off again."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from ...controls.control import Control
from ...controls.declared.form import SECTIONS
from ...controls.kinds import Number, plain
from ...controls.sections import Section, Setting
from ...errors import UserError
from ..console.console import Console
from ..console.ramp import Ramps
from ..moments.captured import Captured, Recalling, Restoring
from ..moments.schema import COUNT, TEXT, Schema, record, stored, table_of, tuple_of
from .form import FormPlayer

_STRIDE = 12  # ticks between the values of a ramp, each of which the engine may have to plan


@dataclass(frozen=True)
class ArrangerMemory:
    # The piece's own values of the controls that the section has set, as plain data.
    beneath: dict[str, Any] = stored(
        "beneath", table_of(Schema(lambda value: value, lambda given: given)), {}
    )
    # The controls that a hand has moved, which the section leaves alone until it comes again.
    let_go: tuple[str, ...] = stored("let_go", tuple_of(TEXT), ())
    entrance: int = stored("entrance", COUNT, 0)


class Arranger(Captured[ArrangerMemory]):
    key = "arranger"
    schema = record(ArrangerMemory)

    def __init__(self, console: Console, ramps: Ramps, form: FormPlayer) -> None:
        self._console, self._ramps, self._form = console, ramps, form
        self._now = ArrangerMemory()
        self._inputs: object = None  # of the last tick that did anything
        self.spared: Collection[Control] = ()  # by every section

    @property
    def beneath(self) -> dict[str, Any]:
        values = {}
        for address, given in self._now.beneath.items():
            with suppress(UserError, KeyError):  # it may lie beyond a new tuning
                values[address] = self._console.controls[address].read(given)
        return values

    def let_go(self, control: Control) -> None:
        """What a hand sets becomes the piece's own value."""
        now = self._now
        if control.address in now.beneath:
            beneath = {address: value for address, value in now.beneath.items() if address != control.address}
            self._now = replace(now, beneath=beneath, let_go=(*now.let_go, control.address))

    def tick(self) -> bool:
        """Says whether a control has changed."""
        console, form, now = self._console, self._form, self._now
        inputs = now, form.now, console.revision, form.ticks_into_bar // _STRIDE, self.spared
        if inputs == self._inputs or not (console[SECTIONS] or now.beneath):
            return False
        self._inputs = inputs
        if now.entrance != form.now.entrances:
            self._now = now = replace(now, let_go=(), entrance=form.now.entrances)
        section, revision = console[SECTIONS].named(form.section), console.revision
        settings = {
            control: setting
            for address, setting in (self._settings_of(section).items() if section else ())
            if address not in now.let_go and (control := console.controls[address]) not in self.spared
        }
        if now.beneath.keys() != {control.address for control in settings}:
            self._change_hands(settings)
        for control, setting in settings.items():
            if control in self._ramps:  # an anneal has started
                self.let_go(control)
            elif section and console[control] != (value := self._value(control, setting, section)):
                console.set(control, value)
        return console.revision != revision

    def capture(self) -> ArrangerMemory:
        return self._now

    def restore(self, kept: ArrangerMemory, how: Restoring) -> None:
        self._now = kept

    def recall(self, how: Recalling) -> None:
        self._now = ArrangerMemory()

    def _settings_of(self, section: Section) -> dict[str, Setting]:
        controls = self._console.controls
        along = (pair for address in section.settings for pair in controls[address].also)
        return {control.address: Setting(value) for control, value in along} | dict(section.settings)

    def _change_hands(self, wanted: Collection[Control]) -> None:
        console, beneath, kept = self._console, self.beneath, {}
        for address, value in beneath.items():
            if console.controls[address] not in wanted:
                console.set(console.controls[address], value)
        for control in wanted:
            own = self._ramps.end(control)
            kept[control.address] = plain(
                beneath.get(control.address, console[control] if own is None else own)
            )
        self._now = replace(self._now, beneath=kept)

    def _value(self, control: Control, setting: Setting, section: Section) -> Any:
        if not setting.is_ramp:
            return setting.value
        start = control.read(self._now.beneath[control.address]) if setting.start is None else setting.start
        value = start + (setting.value - start) * self._form.share_of(section, _STRIDE)
        kind = control.kind
        return kind.at(kind.position(value)) if isinstance(kind, Number) and kind.notches else round(value, 4)
