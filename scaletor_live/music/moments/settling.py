"""Runs a preset's steps on an instrument of their own, so that a recall brings the finished scene."""

import math
from contextlib import closing
from dataclasses import replace

from ...controls.control import InSteps, Scope, Step
from ...controls.status import MAIN
from ..instrument import Instrument
from .capture import Capture
from .scene import Preset, Recall, Scene, SetField


def settle(preset: Preset, start: Capture, most_visits: float = math.inf) -> Scene:
    """`start` gives what the preset leaves as it is. Sweeps beyond `most_visits` are left to the music."""
    scene = Scene(**vars(preset))
    if not preset.script:
        return scene
    with closing(Instrument.revived(start)) as instrument:
        return _after_its_steps(scene, instrument, most_visits)


def _after_its_steps(scene: Scene, instrument: Instrument, most_visits: float) -> Scene:
    instrument.apply(Recall(replace(scene, script=())))
    before, first_visits = instrument.scene, _visits(instrument)
    given, later, sets_field = set(scene.values), list[Step | SetField](), False
    for number, cue in enumerate(scene.script):
        when = _when(
            cue, instrument, most_visits - sum(_visits(instrument).values()) + sum(first_visits.values())
        )
        if when is InSteps.IN_TIME:
            later += scene.script[number:]
            break
        if when is InSteps.ON_ARRIVAL:
            later.append(cue)
            continue
        instrument.apply(cue)
        instrument.run_out()
        if isinstance(cue, Step):
            given.add(cue.address)
        else:
            sets_field = True
    after, controls = instrument.scene, instrument.console.controls
    values = {
        address: value
        for address, value in after.values.items()
        if controls[address].scope is Scope.MUSIC or address in given or value != before.values[address]
    }
    # Steps that leave a field alone leave it to the chain, which has moved on meanwhile.
    visits = _visits(instrument)
    touched = {
        prefix: state
        for prefix, state in after.fields.items()
        if state != before.fields[prefix]
        or visits[prefix] != first_visits[prefix]
        or (sets_field and prefix == MAIN)
    }
    return replace(scene, values=values, fields=scene.fields | touched, script=tuple(later), visits=visits)


def _visits(instrument: Instrument) -> dict[str, int]:
    return {prefix: field.visits for prefix, field in instrument.fields.items()}


def _when(cue: Step | SetField, instrument: Instrument, visits_left: float) -> InSteps:
    if not isinstance(cue, Step):
        return InSteps.BEFORE
    control = instrument.console.control(cue.address)
    sweeps, field = (
        control.sweeps(cue.value) if control.sweeps else 0,
        instrument.fields[control.field or MAIN],
    )
    return InSteps.IN_TIME if sweeps * field.size > visits_left else control.in_steps
