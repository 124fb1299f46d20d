"""Every control and action of a tuning. Presets, surfaces, OSC, the window and the reference read this."""

from functools import cache
from typing import Any

from ...controls.control import Control
from ...controls.declared import presets, rig, scale, sound, takes, time
from ...controls.declared.field import DIVISIONS
from ...controls.group import TunedGroup
from ..fields.specs import FIELDS
from ..voices import VOICES

_OF_MUSIC = scale.SELECTION, scale.ADVANCE, scale.HARMONY, scale.LISTENING, scale.HEARD, time.TIME
_AFTER_VOICES = sound.SOUND, presets.RECALLING, takes.TAKES, rig.RIG


@cache
def groups_for(divisions: int) -> tuple[TunedGroup, ...]:
    routes = tuple(control for voice in VOICES for control in (voice.port, voice.midi_channel))
    return (
        *(group for spec in FIELDS for group in spec.groups(divisions)),
        *(group.at(divisions) for group in _OF_MUSIC),
        *(TunedGroup("Voices", voice.title, "sound", tuple(voice.controls(divisions))) for voice in VOICES),
        *(group.at(divisions) for group in _AFTER_VOICES),
        TunedGroup("The rig", "Voices on MIDI out", None, routes),
    )


@cache
def controls_for(divisions: int) -> dict[str, Control]:
    return {control.address: control for group in groups_for(divisions) for control in group.controls}


@cache
def defaults_for(divisions: int) -> dict[str, Any]:
    """Of the controls that an instrument holds."""
    controls = controls_for(divisions).values()
    defaults = {each.address: each.default for each in controls if each.has_value and each.in_takes}
    return defaults | {DIVISIONS.address: divisions}
