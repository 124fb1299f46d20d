"""Why a control of the mix can change nothing just now."""

import numpy as np

from scaletor_engine.plan import Plan
from scaletor_engine.space import space_of

from .console import Console

_MOST_DIVISIONS_TRIED = 14  # beyond that, trying a fader would hold the window up
_TOO_WEAK = 0.02  # a change in a scale's chance of being On


def why_idle(console: Console, address: str, any_free: bool = True) -> str:
    """Empty if it can do something, or is no fader of the mix."""
    is_beta, (group, name, part) = address == "beta", [*address.split(".", 2), "", ""][:3]
    if not is_beta and not (
        group == "track" and part.partition(".")[0] in ("volume", "favor", "penalize", "eq")
    ):
        return ""
    tracks = [strip for strip in console.strips.values() if console[strip.address("on")]]
    reasons = {
        "This track is off; turn it on.": not is_beta and not console[f"track.{name}.on"],
        "Nothing has been heard; choose an input under Set-up, or play the keyboard.": name == "heard"
        and not console["heard.notes"],
        "The chain is stopped; press Stopped to run it.": not console["running"],
        "Every scale is frozen or out of play; press Release.": not any_free,
        "Master is off, so no track pulls.": not console["master"],
        "No track is on, so there is only noise.": not tracks,
        "β is at 0, so there is only noise; raise it.": not is_beta and not console["beta"],
        "This track's volume is at 0; raise it.": not is_beta
        and part != "volume"
        and not console[f"track.{name}.volume"],
    }
    reason = next((reason for reason, holds in reasons.items() if holds), "")
    if reason or is_beta or _moves_some_scale(console, address):
        return reason
    return "The other tracks outweigh it for every scale that it reaches."


def _moves_some_scale(console: Console, address: str) -> bool:
    """At one end of its travel or the other. A mix that looks at other scales is not tried."""
    if console.divisions > _MOST_DIVISIONS_TRIED:
        return True
    span, trial, chances = console.span(console.controls[address]) or 1.0, Console(console.divisions), []
    for value in (-span, console[address], span):
        trial.update(console.values | {address: value})
        plan = Plan(space_of(console.divisions), trial.mix)
        if not plan.is_single_site:
            return True
        chances.append((1 + np.tanh(plan.fields())) / 2)
    return bool(np.ptp(chances, axis=0).max() > _TOO_WEAK)
