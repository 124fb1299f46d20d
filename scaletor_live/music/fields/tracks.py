"""The tracks on the console: each one's name, its condition, and the engine track that it makes."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

from scaletor_engine import Balance, Coupling, Interpolation, Interval, Modes, Notes, Track
from scaletor_engine.scale import MAX_DIVISIONS
from scaletor_engine.tracks import NETWORKS, RELATIONS

from ...controls.control import Control, Value, action
from ...controls.declared.field import DIVISIONS
from ...controls.declared.ranges import GAIN, REACH
from ...controls.kinds import Choice, Kind, Number, NumberSet, Switch, Whole
from ...controls.values import Values
from ...theory.degrees import Degree
from .context import FieldContext
from .heard import HeardNotes, above_the_tonic

INTERVAL_NAMES = ("H", "W", "m3", "M3", "P4", "TT", "P5", "m6", "M6", "m7", "M7", "8")
"""The paper's names for the steps of 12 divisions."""
RELATION_SIGNS = {"<": "<", "<=": "≤", "=": "=", "!=": "≠", ">=": "≥", ">": ">"}
RELATION = Choice(
    tuple(RELATIONS),
    {"==": "=", "<>": "!=", **{sign: relation for relation, sign in RELATION_SIGNS.items()}},
    slips={"=<": "<=", "=>": ">=", "=!": "!=", "/=": "!=", "~=": "!=", "=/=": "!=", "><": "!="},
)
BAND = Number(-1, 1)

INTERVAL_TITLES = (
    *("half steps", "whole steps", "minor thirds", "major thirds", "fourths", "tritones", "fifths"),
    *("minor sixths", "major sixths", "minor sevenths", "major sevenths", "octaves"),
)
_IN_FIGURES = {"third": "3rd", "fourth": "4th", "fifth": "5th", "sixth": "6th", "seventh": "7th"}
_ENDINGS = {1: "st", 2: "nd", 3: "rd"}
_MOST_NOTES_NAMED = 2  # on a strip


@dataclass(frozen=True, eq=False)
class Strip:
    """`condition` declares the track's own controls, by the names that `make` takes.

    `label` is for a surface's small display, `caption` for the two lines of a strip, and `title` has room.
    """

    name: str
    label: str
    title: str
    make: Callable[..., Track]
    condition: tuple[Control, ...]
    listens: bool = False  # so it takes no part while nothing is heard
    told: Callable[[Values, FieldContext], dict[str, Any]] = lambda values, context: {}  # more for `make`
    usual: Mapping[str, Any] = field(default_factory=dict)  # the defaults that differ from other tracks'
    prefix: str = ""  # of its field
    caption: str = ""  # if it is not the label
    unconditioned: str = ""  # in the place of a summary, if it has no condition
    note_name: Callable[[int], str] = str  # for the notes that it holds

    def address(self, control: str) -> str:
        return f"{self.prefix}track.{self.name}.{control}"

    @cached_property
    def on(self) -> Control[bool]:
        return self._declare("on", Switch(), False, "Whether the track takes part in the mix")

    @cached_property
    def additive(self) -> Control[bool]:
        return self._declare(
            "additive", Switch(), False, "Whether it adds its vote to others', or intersects and has a veto"
        )

    @cached_property
    def volume(self) -> Control[float]:
        about = "How hard the track pulls; below 0 it repels"
        return self._declare("volume", GAIN, 2.0, about, span=self.limit, label=self.label)

    @cached_property
    def favor(self) -> Control[float]:
        return self._declare("favor", GAIN, 1.0, "The pull On for scales that match", span=self.limit)

    @cached_property
    def penalize(self) -> Control[float]:
        return self._declare(
            "penalize", GAIN, 1.0, "The push Off for scales that do not match", span=self.limit
        )

    @cached_property
    def limit(self) -> Control[float]:
        return self._declare("limit", REACH, 5.0, "The span of the track's faders")

    @cached_property
    def terms(self) -> dict[str, Control]:
        """The handles of its condition's controls, by the names that `make` takes."""
        return {
            own.address: self._declare(own.address, own.kind, own.default, own.help) for own in self.condition
        }

    def bands(self, divisions: int) -> tuple[Control[float], ...]:
        return self._bands[:divisions]

    def all_bands(self, divisions: int) -> Control[float]:
        about, bands = "Set every band of the equalizer", self.bands(divisions)
        return action(self.address("eq_all"), about, BAND, sets=bands, field=self.prefix, track=self.name)

    def controls(self, divisions: int) -> Iterator[Control]:
        yield from (self.on, self.additive, self.volume, self.favor, self.penalize, self.limit)
        yield from (*self.bands(divisions), self.all_bands(divisions), *self.terms.values())

    def track(self, values: Values, divisions: int, context: FieldContext) -> Track:
        return self.make(
            volume=values[self.volume],
            favor=values[self.favor],
            penalize=values[self.penalize],
            additive=values[self.additive],
            eq=[values[band] for band in self.bands(divisions)],
            **self.told(values, context),
            **{name: values[term] for name, term in self.terms.items()},
        )

    def summary(self, values: Values) -> str:
        """The condition in a few signs, such as "≤ 2"."""
        if "hold" in self.terms:
            held = sorted(values[self.terms["hold"]])
            if len(held) > _MOST_NOTES_NAMED:
                return f"{len(held)} chosen"
            return " ".join(map(self.note_name, held)) or "any"
        shown = {name: term.kind.show(values[term]) for name, term in self.terms.items() if term.kind}
        prefixes = {"add": "+", "others": "+", "drop": "−", "within": "±"}
        words = (prefixes.get(key, "") + RELATION_SIGNS.get(w, w) for key, w in shown.items() if w != "none")
        return " ".join(words) or ("none" if self.condition else self.unconditioned)

    @cached_property
    def _bands(self) -> tuple[Control[float], ...]:
        about, lengths = "The gain on scales of one length: 0 lets them boil", range(1, MAX_DIVISIONS + 1)
        return tuple(self._declare(f"eq.{length}", BAND, 1.0, about, length=length) for length in lengths)

    def _declare(
        self, name: str, kind: Kind[Value] | None, default: Value, help: str, **more: Any
    ) -> Control[Value]:
        more.setdefault("label", name.replace(".", " ").capitalize())
        default = self.usual.get(name.partition(".")[0], default)
        return Control(
            self.address(name), kind, default, help, in_mix=True, field=self.prefix, track=self.name, **more
        )


def scale_strips(divisions: int) -> list[Strip]:
    intervals = [_interval(step, divisions) for step in range(1, divisions + 1)]
    counts = NumberSet(1, divisions - 1)
    interpolation = (
        Control("add", counts, frozenset(), "Favour scales that become a seen one by adding so many notes"),
        Control("drop", counts, frozenset(), "Favour scales that become a seen one by dropping so many"),
    )
    network = Control("network", Choice(NETWORKS), "notes", "Which scales are neighbours")
    hold = Control("hold", NumberSet(0, divisions - 1), frozenset(), "Notes to contain, above the tonic")
    others = Control("others", Whole(0, divisions), 2, "How many more notes than were heard a scale may have")
    return [
        *intervals[:4],
        Strip("balance", "Balance", "Balance: tenths off centre", Balance, comparison(10, 0)),
        Strip("modes", "Modes", "Number of modes", Modes, comparison(divisions, 1)),
        Strip(
            "interpolation",
            "Add/drop",
            "Interpolation: add or drop",
            Interpolation,
            interpolation,
            caption="Add or drop",
        ),
        Strip("coupling", "Coupling", "Coupling of neighbours", Coupling, (network,)),
        Strip(
            "notes",
            "Contains",
            "Contains these notes",
            Notes,
            (hold,),
            note_name=_degree if divisions == 12 else "↑{}".format,
        ),
        *intervals[4:],
        # Every scale matches, so its bands act directly.
        Strip("bell", "Size", "Scale size", Notes, (), caption="Scale size", unconditioned="by EQ"),
        Strip("heard", "Heard", "Heard lately", HeardNotes, (others,), listens=True, told=_heard),
    ]


def _interval(step: int, divisions: int) -> Strip:
    label = f"Step {step}"
    caption = title = f"Steps of {step}"
    if divisions == 12:
        label = INTERVAL_NAMES[step - 1]
        title = f"{label}: {INTERVAL_TITLES[step - 1]}"
        words = INTERVAL_TITLES[step - 1].removesuffix("s").split()
        caption = " ".join(_IN_FIGURES.get(word, word) for word in words).capitalize() + "s"
    return Strip(
        f"interval{step}", label, title, partial(Interval, step), comparison(divisions, 0), caption=caption
    )


def _degree(note: int) -> str:
    degree = Degree.usual(note)
    return f"{degree}{_ENDINGS.get(degree.number, 'th')}"


def _heard(values: Values, context: FieldContext) -> dict[str, Any]:
    return {"hold": above_the_tonic(values, values[DIVISIONS])}


def comparison(highest: int, default: int, relation: str = "=") -> tuple[Control, ...]:
    return (
        Control("relation", RELATION, relation, "How the track compares a scale with its value"),
        Control("value", Whole(0, highest), default, "What the track compares a scale with"),
    )


_USUAL = {strip.name: strip for strip in scale_strips(12)}
NOTES_ON, HEARD_ON = _USUAL["notes"].on, _USUAL["heard"].on
NOTES_HOLD: Control[frozenset[int]] = _USUAL["notes"].terms["hold"]
