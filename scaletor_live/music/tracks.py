"""The tracks on the console: each one's name, its condition, and the engine track that it makes."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from scaletor_engine import Balance, Coupling, Interpolation, Interval, Modes, Notes, Track
from scaletor_engine.tracks import NETWORKS, RELATIONS

from ..controls.control import Control, action
from ..controls.kinds import Choice, Number, NumberSet, Switch, Taper, Whole
from .heard import Heard, above_the_tonic

INTERVAL_NAMES = ("H", "W", "m3", "M3", "P4", "TT", "P5", "m6", "M6", "m7", "M7", "8")
"""The paper's names for the steps of 12 divisions."""
RELATION_SIGNS = {"<": "<", "<=": "≤", "=": "=", "!=": "≠", ">=": "≥", ">": ">"}
RELATION = Choice(
    tuple(RELATIONS),
    {"==": "=", "<>": "!=", **{sign: relation for relation, sign in RELATION_SIGNS.items()}},
    slips={"=<": "<=", "=>": ">=", "=!": "!=", "/=": "!=", "~=": "!=", "=/=": "!=", "><": "!="},
)
GAIN = Number(-100, 100, Taper.SIGNED_SQUARE, reach=5)
SPAN = Number(0.1, 100, Taper.LOG, decimals=1)
BAND = Number(-1, 1)

_INTERVAL_TITLES = (
    *("half steps", "whole steps", "minor thirds", "major thirds", "fourths", "tritones", "fifths"),
    *("minor sixths", "major sixths", "minor sevenths", "major sevenths", "octaves"),
)


@dataclass(frozen=True)
class Strip:
    """`condition` declares the track's own controls, by the names that `make` takes."""

    name: str
    label: str
    title: str
    make: Callable[..., Track]
    condition: tuple[Control, ...]
    listens: bool = False  # so it takes no part while nothing is heard

    def address(self, control: str) -> str:
        return f"track.{self.name}.{control}"

    def controls(self, divisions: int) -> Iterator[Control]:
        at, span, part = self.address, self.address("limit"), partial(Control, in_mix=True)
        bands = tuple(at(f"eq.{length}") for length in range(1, divisions + 1))
        yield part(at("on"), Switch(), False, "Whether the track takes part in the mix")
        yield part(at("additive"), Switch(), False, "Add it to other additive tracks, or else intersect")
        yield part(at("volume"), GAIN, 2.0, "How hard the track pulls; below 0 it repels", span=span)
        yield part(at("favor"), GAIN, 1.0, "The pull On for scales that match", span=span)
        yield part(at("penalize"), GAIN, 1.0, "The push Off for scales that do not match", span=span)
        yield part(span, SPAN, 5.0, "The span of the track's faders")
        for band in bands:
            yield part(band, BAND, 1.0, "The gain on scales of one length: 0 lets them boil")
        yield action(at("eq_all"), "Set every band of the equalizer", BAND, sets=bands)
        for control in self.condition:
            yield part(at(control.address), control.kind, control.default, control.help)

    def track(self, values: Mapping[str, Any], divisions: int) -> Track:
        names = ["volume", "favor", "penalize", "additive", *(control.address for control in self.condition)]
        eq = [values[self.address(f"eq.{length}")] for length in range(1, divisions + 1)]
        heard = {"hold": above_the_tonic(values, divisions)} if self.listens else {}
        return self.make(eq=eq, **heard, **{name: values[self.address(name)] for name in names})

    def summary(self, values: Mapping[str, Any]) -> str:
        """The condition in a few signs, such as "≤ 2"."""
        shown = {c.address: c.kind.show(values[self.address(c.address)]) for c in self.condition if c.kind}
        prefixes = {"add": "+", "others": "+", "drop": "−"}
        words = (prefixes.get(key, "") + RELATION_SIGNS.get(w, w) for key, w in shown.items() if w != "none")
        return " ".join(words) or ("none" if self.condition else "all")


@cache
def strips_for(divisions: int) -> dict[str, Strip]:
    """Every track of a tuning, in the console's usual order."""
    intervals = [_interval(step, divisions) for step in range(1, divisions + 1)]
    counts = NumberSet(1, divisions - 1)
    interpolation = (
        Control("add", counts, frozenset(), "Favour scales that become a seen one by adding so many notes"),
        Control("drop", counts, frozenset(), "Favour scales that become a seen one by dropping so many"),
    )
    network = Control("network", Choice(NETWORKS), "notes", "Which scales are neighbours")
    hold = Control("hold", NumberSet(0, divisions - 1), frozenset(), "Notes to contain, above the tonic")
    others = Control("others", Whole(0, divisions), 2, "How many more notes than were heard a scale may have")
    strips = [
        *intervals[:4],
        Strip("balance", "Balance", "Balance, in tenths off centre", Balance, _comparison(10, 0)),
        Strip("modes", "Modes", "Modes", Modes, _comparison(divisions, 1)),
        Strip("interpolation", "Interp.", "Interpolation", Interpolation, interpolation),
        Strip("coupling", "Coupling", "Coupling of neighbours", Coupling, (network,)),
        Strip("notes", "Notes", "Notes to hold", Notes, (hold,)),
        *intervals[4:],
        Strip("bell", "Bell", "The bell itself", Notes, ()),  # every scale matches, so its bands act directly
        Strip("heard", "Heard", "Heard lately", Heard, (others,), listens=True),
    ]
    return {strip.name: strip for strip in strips}


def _interval(step: int, divisions: int) -> Strip:
    label, title = f"Step {step}", f"Steps of {step}"
    if divisions == 12:
        label = INTERVAL_NAMES[step - 1]
        title = f"{label}: {_INTERVAL_TITLES[step - 1]}"
    return Strip(f"interval{step}", label, title, partial(Interval, step), _comparison(divisions, 0))


def _comparison(highest: int, default: int) -> tuple[Control, ...]:
    return (
        Control("relation", RELATION, "=", "How the track compares a scale with its value"),
        Control("value", Whole(0, highest), default, "What the track compares a scale with"),
    )
