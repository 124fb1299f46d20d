"""Runs a preset's steps on an instrument of their own, so that a recall brings the finished scene."""

import math
from dataclasses import replace

from scaletor_engine.chain import ROUNDS

from ..controls.control import InSteps, Scope, Step, Undo
from .capture import Capture
from .instrument import Instrument
from .scene import Preset, Recall, Scene, SetField


def settle(preset: Preset, start: Capture, most_visits: float = math.inf) -> Scene:
    """`start` gives what the preset leaves as it is. Sweeps beyond `most_visits` are left to the music."""
    scene = Scene(**vars(preset))
    if not preset.script:
        return scene
    instrument = Instrument.revived(start)
    instrument.apply(Recall(replace(scene, script=())))
    before, first_visit = instrument.scene, instrument.chain.visits
    given, later, sets_field = set(preset.values), list[Step | SetField](), False
    for number, cue in enumerate(preset.script):
        when = _when(cue, instrument, most_visits - (instrument.chain.visits - first_visit))
        if when is InSteps.IN_TIME:
            later += preset.script[number:]
            break
        if when is InSteps.ON_ARRIVAL:
            later.append(cue)
            continue
        instrument.apply(cue)
        instrument.settle()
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
    # Steps that leave the field alone leave it to the chain, which has moved on meanwhile.
    is_untouched = after.state == before.state and instrument.chain.visits == first_visit and not sets_field
    state = preset.state if is_untouched else after.state
    return replace(scene, values=values, state=state, script=tuple(later), visits=instrument.chain.visits)


def _when(cue: Step | SetField, instrument: Instrument, visits_left: float) -> InSteps:
    if not isinstance(cue, Step):
        return InSteps.BEFORE
    control = instrument.console.control(cue.address)
    sweeps = (cue.value or 1) if cue.address == "sweep" else ROUNDS * (control.undo is Undo.FIELD)
    return InSteps.IN_TIME if sweeps * instrument.chain.space.size > visits_left else control.in_steps
