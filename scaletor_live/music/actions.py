"""The actions that the instrument can carry out by itself. Those that need files belong to the session."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from scaletor_engine import Scale

from .events import TICKS, Hush
from .progression import neighbour_in_order

if TYPE_CHECKING:
    from .instrument import Instrument


def _anneal(instrument: "Instrument", _: None) -> None:
    console = instrument.console
    instrument.set("running", True)
    instrument.glide("beta", console["anneal.from"], console["anneal.to"], console["anneal.beats"])


def _sweep(instrument: "Instrument", times: int | None) -> None:
    instrument.annealer.sweep(instrument.chain, 1 if times is None else times)


def _reset(instrument: "Instrument", _: None) -> None:
    instrument.annealer.cancel_all()
    instrument.chain.reset()


def _begin(operation: str, instrument: "Instrument", length: int | None) -> None:
    instrument.annealer.begin(instrument.chain, operation, length or 0, instrument.console["running"])


def _release(operation: str, instrument: "Instrument", length: int | None) -> None:
    chain = instrument.chain
    instrument.annealer.cancel(operation, length or 0)
    (chain.release_freeze if operation == "freeze" else chain.release_subspace)(length)


def _step_scale(way: int, instrument: "Instrument", _: None) -> None:
    on, scale = np.flatnonzero(instrument.chain.on), instrument.tonality.scale
    if len(on):
        instrument.select(Scale(scale.divisions, neighbour_in_order(on, scale.index, way)))


def _step_mode(way: int, instrument: "Instrument", _: None) -> None:
    instrument.select(instrument.tonality.scale.mode(way))


def _stop(instrument: "Instrument", _: None) -> None:
    if instrument.console["playing"]:
        instrument.set("playing", False)
    else:
        instrument.locate(0)


def _panic(instrument: "Instrument", _: None) -> None:
    instrument.keys.down.clear()
    instrument.set("keys.sustain", False)
    instrument.sounding.stop_all()
    instrument.events.append(Hush(instrument.transport.tick, instrument.transport.now))


ACTIONS: dict[str, Callable[["Instrument", Any], None]] = {
    "anneal": _anneal,
    "sweep": _sweep,
    "reset": _reset,
    "subspace": partial(_begin, "subspace"),
    "freeze": partial(_begin, "freeze"),
    "release_subspace": partial(_release, "subspace"),
    "release_freeze": partial(_release, "freeze"),
    "freeze_selected": lambda instrument, _: instrument.chain.freeze_scale(instrument.tonality.scale),
    "delete_selected": lambda instrument, _: instrument.chain.delete_scale(instrument.tonality.scale),
    "next_scale": partial(_step_scale, 1),
    "previous_scale": partial(_step_scale, -1),
    "next_mode": partial(_step_mode, 1),
    "previous_mode": partial(_step_mode, -1),
    "stop": _stop,
    "rewind": lambda instrument, _: instrument.locate(0),
    "locate": lambda instrument, beat: instrument.locate(round(beat * TICKS)),
    "panic": _panic,
}
