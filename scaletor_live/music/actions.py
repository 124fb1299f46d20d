"""The actions that are declared as the instrument's own."""

from collections.abc import Callable
from functools import partial
from typing import Any

from scaletor_engine import Scale

from .events import TICKS, Hush
from .on_scales import next_on
from .state import State


def _anneal(state: State, _: None) -> None:
    console = state.console
    state.set("running", True)
    state.ramp("beta", console["anneal.from"], console["anneal.to"], console["anneal.beats"])


def _sweep(state: State, times: int | None) -> None:
    state.annealer.sweep(state.field, 1 if times is None else times)


def _reset(state: State, _: None) -> None:
    state.annealer.cancel_all()
    state.field.reset()


def _begin(operation: str, state: State, length: int | None) -> None:
    state.annealer.begin(state.field, operation, length or 0, state.console["running"])


def _release(operation: str, state: State, length: int | None) -> None:
    state.annealer.cancel(operation, length or 0)
    (state.field.release_freeze if operation == "freeze" else state.field.release_subspace)(length)


def _step_scale(way: int, state: State, _: None) -> None:
    scale = state.tonality.scale
    if (index := next_on(state.chain.on, scale.index, way)) is not None:
        state.select(Scale(scale.divisions, index))


def _step_mode(way: int, state: State, _: None) -> None:
    state.select(state.tonality.scale.mode(way))


def _stop(state: State, _: None) -> None:
    if state.console["playing"]:
        state.set("playing", False)
    else:
        state.locate(0)


def _panic(state: State, _: None) -> None:
    state.keys.down.clear()
    state.set("keys.sustain", False)
    for address in ("keys.bend", "keys.wheel", "keys.pressure"):
        state.set(address, 0.0)
    state.sounding.stop_all()
    state.events.append(Hush(state.transport.tick, state.transport.now))


ACTIONS: dict[str, Callable[[State, Any], None]] = {
    "anneal": _anneal,
    "sweep": _sweep,
    "reset": _reset,
    "subspace": partial(_begin, "subspace"),
    "freeze": partial(_begin, "freeze"),
    "release_subspace": partial(_release, "subspace"),
    "release_freeze": partial(_release, "freeze"),
    "freeze_selected": lambda state, _: state.field.freeze_scale(state.tonality.scale),
    "delete_selected": lambda state, _: state.field.delete_scale(state.tonality.scale),
    "next_scale": partial(_step_scale, 1),
    "previous_scale": partial(_step_scale, -1),
    "next_mode": partial(_step_mode, 1),
    "previous_mode": partial(_step_mode, -1),
    "stop": _stop,
    "rewind": lambda state, _: state.locate(0),
    "locate": lambda state, beat: state.locate(round(beat * TICKS)),
    "keys.damp": lambda state, _: state.keys.damp(state, despite_pedal=True),
    "panic": _panic,
}
