"""Why a control of the mix can change nothing just now."""

import numpy as np

from scaletor_engine.plan import Plan
from scaletor_engine.space import space_of

from ...controls.control import Control
from ...controls.declared.field import BETA, MASTER, RUNNING
from ...controls.declared.scale import HEARD_NOTES
from ..fields.specs import FIELDS, FieldSpec
from .console import Console

_MOST_DIVISIONS_TRIED = 14  # beyond that, trying a fader would hold the window up
_TOO_WEAK = 0.02  # a change in a scale's chance of being On


def why_idle(console: Console, control: Control, any_free: bool = True) -> str:
    """Empty if it can do something, or is no fader of a mix."""
    spec = next((each for each in FIELDS if each.prefix == control.field), None)
    if spec is None or not (control.span or (control.track and control.length)):
        return ""
    strips = spec.strips(console.divisions)
    strip = strips[control.track] if control.track else None
    noun = spec.words.get("scale", "scale")
    reasons = {
        "This track is off; turn it on.": strip and not console[strip.on],
        "Nothing has been heard; choose an input under Set-up, or play the keyboard.": strip
        and strip.listens
        and not console[HEARD_NOTES],
        "The chain is stopped; press Evolve to run it.": not spec.read(console, RUNNING),
        f"Every {noun} is frozen or out of play; press Release.": not any_free,
        "All the tracks are switched off; press Tracks off.": not spec.read(console, MASTER),
        "No track is on, so there is only noise.": not any(console[each.on] for each in strips.values()),
        "β is at 0, so there is only noise; raise it.": strip
        and not spec.leader(console).read(console, BETA),
        "This track's volume is at 0; raise it.": strip
        and control != strip.volume
        and not console[strip.volume],
    }
    reason = next((reason for reason, holds in reasons.items() if holds), "")
    if reason or not strip or _moves_some_scale(console, spec, control):
        return reason
    return "The other tracks outweigh it for every scale that it reaches."


def _moves_some_scale(console: Console, spec: FieldSpec, control: Control[float]) -> bool:
    """At one end of its travel or the other. Rhythms, and a mix that looks at other scales, are not tried."""
    if spec.prefix or (divisions := console.divisions) > _MOST_DIVISIONS_TRIED:
        return True
    span, chances = console.span(control) or 1.0, []
    for value in (-span, console[control], span):
        plan = Plan(space_of(divisions), console.changed({control: value}).mix(spec))
        if not plan.is_single_site:
            return True
        chances.append((1 + np.tanh(plan.pulls())) / 2)
    return bool(np.ptp(chances, axis=0).max() > _TOO_WEAK)
