"""The controls of a field. Those that say `field=MAIN` are declared again for every other field."""

from collections.abc import Callable
from typing import Any

from scaletor_engine.chain import ROUNDS
from scaletor_engine.mix import DYNAMICS as KNOWN_DYNAMICS
from scaletor_engine.mix import ORDERS
from scaletor_engine.scale import MAX_DIVISIONS, MIN_DIVISIONS

from ..control import Control, Handler, InSteps, Scope, Undo, Value, action
from ..group import Group
from ..kinds import Choice, Kind, Number, Order, Switch, Taper, Text, Whole
from ..status import MAIN, FieldStatus
from .ranges import BEATS, GAIN, REACH, SHARE

_MOST_SWEEPS = 1_000_000
_MOST_VISITS = 1 << 33


def _own(address: str, kind: Kind[Value], default: Value, help: str, **more: Any) -> Control[Value]:
    return Control(address, kind, default, help, field=MAIN, **more)


def _operation(address: str, help: str, argument: Kind[Value] | None = None, **more: Any) -> Control[Value]:
    return action(address, help, argument, field=MAIN, undo=Undo.FIELD, sweeps=lambda _: ROUNDS, **more)


def _by_length(
    address: str, help: str, lit: Callable[[FieldStatus, int | None], bool | None]
) -> Control[int | None]:
    def make(divisions: int) -> Control:
        return _operation(
            address,
            help,
            Whole(1, divisions),
            optional=True,
            lit=lambda status, length: lit(status.field, length),
        )

    return OPERATIONS.tuned(make)


def _holds(lengths: frozenset[int], length: int | None) -> bool | None:
    """A Release button with nothing to release is idle."""
    return (length in lengths if length else bool(lengths)) or None


CHAIN = Group("The chain", "Chain", "chain")
DIVISIONS = CHAIN.add(
    Control(
        "divisions",
        Whole(MIN_DIVISIONS, MAX_DIVISIONS),
        12,
        "Steps to the octave; a new field",
        handler=Handler.SESSION,
        undo=Undo.SCENE,
        is_of_whole_piece=True,
    )
)
BETA_LIMIT = _own("beta_limit", REACH, 5.0, "The span of the β fader", in_mix=True)
BETA = CHAIN.add(
    _own("beta", GAIN, 5.0, "Cold: 0 is noise, up is order, down its opposite", span=BETA_LIMIT, in_mix=True)
)
CHAIN.add(BETA_LIMIT)
MASTER = CHAIN.add(
    _own(
        "master",
        Switch(),
        True,
        "One switch for all the tracks; off, the field is noise",
        in_mix=True,
        label="Tracks",
    )
)
RUNNING = CHAIN.add(
    _own("running", Switch(), True, "Whether the chain runs, so that scales go On and Off", label="Evolve")
)
MAGNETIC = CHAIN.add(
    _own("magnetic", Switch(), False, "Tracks see the frozen scales in place of the On ones", in_mix=True)
)
DYNAMICS = CHAIN.add(
    _own("dynamics", Choice(KNOWN_DYNAMICS), "glauber", "The rule by which a scale flips", in_mix=True)
)
ORDER = CHAIN.add(
    _own(
        "order",
        Choice(ORDERS),
        "random",
        "The order of a sweep; alternating is faster for coupling",
        in_mix=True,
    )
)
SPEED = CHAIN.add(_own("speed", Number(0.01, 1000, Taper.LOG), 8.0, "Sweeps a beat"))


def strip_controls(names: tuple[str, ...]) -> tuple[Control[tuple[str, ...]], Control[str]]:
    """For a field that has these tracks."""
    return (
        _own("strips", Order(names), names, "The order of the tracks on the console and on faders"),
        _own("focus", Choice(names), names[0], "The track whose equalizer is at hand", is_work=False),
    )


STRIPS, FOCUS = strip_controls(("interval1",))

ANNEALING = Group("The chain", "Anneal", "chain")
ANNEAL_FROM = ANNEALING.add(_own("anneal.from", GAIN, 0.0, "Where an anneal starts β"))
ANNEAL_TO = ANNEALING.add(_own("anneal.to", GAIN, 5.0, "Where an anneal takes β"))
ANNEAL_BEATS = ANNEALING.add(_own("anneal.beats", BEATS, 32.0, "How many beats an anneal takes"))

TIDE = Group("The chain", "Tide", "chain")
TIDE_DEPTH = TIDE.add(
    _own("tide.depth", SHARE, 0.0, "How far β swings about its fader; at 1 it ebbs to noise")
)
TIDE_BEATS = TIDE.add(
    _own(
        "tide.beats",
        Number(1, 4096, notches=(4, 8, 16, 32, 64, 128, 256)),
        32.0,
        "Beats in which the tide goes out and comes in",
    )
)

OPERATIONS = Group("Operations", "Operations", "chain")
ANNEAL: Control[None] = OPERATIONS.add(
    action(
        "anneal",
        "Run the chain and ramp β; a hand on β ends it",
        field=MAIN,
        in_steps=InSteps.IN_TIME,
        lit=lambda status, _: status.field.annealing,
    )
)


def _sweep(divisions: int) -> Control:
    times = Whole(0, min(_MOST_SWEEPS, _MOST_VISITS >> divisions - 1))
    about = "Sweep so many times, running or not"
    return action("sweep", about, times, field=MAIN, optional=True, sweeps=lambda given: given or 1)


SWEEP: Control[int | None] = OPERATIONS.tuned(_sweep)
RESET: Control[None] = OPERATIONS.add(
    _operation("reset", "Turn every free scale On or Off by chance", label="Scramble")
)
SUBSPACE = _by_length(
    "subspace", "Keep in play only the scales that stay On", lambda field, _: field.restricting
)
RELEASE_SUBSPACE = _by_length(
    "release_subspace",
    "Bring back the scales that are out of play",
    lambda field, length: _holds(field.restricted_lengths, length),
)
FREEZE = _by_length("freeze", "Hold On the scales that come On", lambda field, _: field.freezing)
RELEASE_FREEZE = _by_length(
    "release_freeze", "Let frozen scales go", lambda field, length: _holds(field.frozen_lengths, length)
)
FREEZE_SELECTED: Control[None] = OPERATIONS.add(
    action("freeze_selected", "Hold the selected scale On", undo=Undo.FIELD)
)
DELETE_SELECTED: Control[None] = OPERATIONS.add(
    action("delete_selected", "Take the selected scale out of play", undo=Undo.FIELD)
)
FIRST_SYMBOL_RULE = OPERATIONS.add(
    action(
        "first_symbol_rule",
        "Turn On the scales of a sequence, and stop the chain",
        Text("a sequence's name or a file"),
        handler=Handler.SESSION,
        undo=Undo.CHAIN,
    )
)

_COUNT = Whole(0, 1 << 62)
COUNTS = Group("Read only", "Read only")
ON_COUNT = COUNTS.add(_own("on_count", _COUNT, 0, "How many scales are On", scope=Scope.READ_ONLY))
FROZEN_COUNT = COUNTS.add(
    _own("frozen_count", _COUNT, 0, "How many scales are frozen", scope=Scope.READ_ONLY)
)
ON_SHARE = COUNTS.add(
    _own("on_share", SHARE, 0.0, "The share of the scales that are On", scope=Scope.READ_ONLY)
)
HEAT = COUNTS.add(
    _own("heat", SHARE, 0.0, "The rate of flips, from 0 at rest to 1 in noise", scope=Scope.READ_ONLY)
)
SWEEPS = COUNTS.add(_own("sweeps", _COUNT, 0, "Sweeps since the field began", scope=Scope.READ_ONLY))
