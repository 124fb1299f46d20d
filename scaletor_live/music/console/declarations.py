"""Every control and action of a tuning. Presets, surfaces, OSC, the window and the reference read this."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

from ...controls.control import Control
from ...controls.declared import presets, rig, scale, sound, takes, time
from ...controls.declared.field import DIVISIONS
from ...controls.declared.form import FORM, SECTIONS
from ...controls.group import TunedGroup
from ...controls.sections import Sections
from ..fields.specs import FIELDS
from ..rhythm.controls import FEEL, OF_RHYTHMS
from ..voices import VOICES

_OF_SCALES = scale.SELECTION, scale.STUDY, scale.ADVANCE, scale.HARMONY, scale.LISTENING, scale.HEARD
_OF_MUSIC = *_OF_SCALES, time.TIME, FEEL
_AFTER_VOICES = sound.SOUND, presets.RECALLING, takes.TAKES, rig.RIG


@cache
def groups_for(divisions: int) -> tuple[TunedGroup, ...]:
    routes = tuple(control for voice in VOICES for control in (voice.output, voice.port, voice.midi_channel))
    return (
        *(group for spec in FIELDS for group in spec.groups(divisions)),
        *(group.at(divisions) for group in (OF_RHYTHMS, *_OF_MUSIC)),
        _form(divisions),
        *(TunedGroup("Voices", voice.title, "sound", tuple(voice.controls(divisions))) for voice in VOICES),
        *(group.at(divisions) for group in _AFTER_VOICES),
        TunedGroup("The rig", "Where the voices go", None, routes),
    )


def _form(divisions: int) -> TunedGroup:
    """A section can set the other controls, so it has to be told of them."""
    group, sections = FORM.at(divisions), replace(SECTIONS, kind=Sections(partial(controls_for, divisions)))
    return group._replace(controls=tuple(sections if each == SECTIONS else each for each in group.controls))


@cache
def controls_for(divisions: int) -> dict[str, Control]:
    return {control.address: control for group in groups_for(divisions) for control in group.controls}


@cache
def defaults_for(divisions: int) -> dict[str, Any]:
    """Of the controls that an instrument holds."""
    controls = controls_for(divisions).values()
    defaults = {each.address: each.default for each in controls if each.has_value and each.in_takes}
    return defaults | {DIVISIONS.address: divisions}
