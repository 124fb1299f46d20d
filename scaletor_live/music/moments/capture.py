"""One moment of a performance, whole. Undo, the last state and the head of a take all hold this."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, NamedTuple

from ...controls.control import Undo
from ...controls.declared.field import RUNNING
from ...controls.declared.scale import UNHEARD
from ...controls.values import by_address
from ..console.declarations import controls_for
from ..state import State
from ..transport import Transport
from .captured import Restoring
from .scene import Recall, Scene
from .scene_schema import RECALL_CUE, SCENE
from .schema import COUNT, FLAG, TEXT, WHOLE, Schema, optional, record, stored


class Waiting(NamedTuple):
    """A recall that waits for the beat or the bar, and its entry if it is the set list's."""

    recall: Recall
    entry: int | None


_WAITING = Schema[Waiting](
    lambda waiting: RECALL_CUE.store(waiting.recall) | {"entry": waiting.entry},
    lambda given: Waiting(RECALL_CUE.read(given), optional(COUNT).read(given["entry"])),
)


@dataclass(frozen=True)
class Place:
    """Where a performance stands in its set list, and what it is about to recall."""

    set_list: str | None = stored("set_list", optional(TEXT), None)
    entry: int | None = stored("entry", optional(COUNT), None)  # the last that was recalled
    is_on_list: bool = stored("is_on_list", FLAG, False)  # that entry is what is playing
    bars_left: int | None = stored("bars_left", optional(COUNT), None)  # of the entry, after the bar in hand
    waiting: Waiting | None = stored("waiting", optional(_WAITING), None)
    # The waiting recall has let a bar line pass, so the band has been given a whole bar.
    is_warned: bool = stored("is_warned", FLAG, False)
    # The next entry, settled during this one's last bar.
    upcoming: Scene | None = stored("upcoming", optional(SCENE), None)
    # The player has changed the music since it was recalled or saved.
    is_edited: bool = stored("is_edited", FLAG, False)


@dataclass(frozen=True)
class Capture:
    """`scene` holds the controls as they are heard, and `pieces` what each `Captured` kept, by its key."""

    seed: int
    scene: Scene
    pieces: dict[str, Any]
    place: Place = field(default_factory=Place)

    @property
    def transport(self) -> Transport:
        transport: Transport = self.pieces[Transport.key]
        return transport


class Restore(NamedTuple):
    """Brings back so much of a capture, while time and the rig go on as they are."""

    capture: Capture
    reach: Undo


class Change(NamedTuple):
    """A step of undo or redo. With no `reach`, it brings back only the recall that was waiting."""

    key: str
    capture: Capture
    reach: Undo | None


def capture(state: State, place: Place | None = None) -> Capture:
    values = state.console.values_of(lambda control: control.in_takes)
    scene = Scene(state.name, values, {}, tuple(state.script), state.about, state.identity)
    pieces = {key: piece.capture() for key, piece in state.pieces.items()}
    return Capture(state.seed, scene, pieces, place or Place())


def unheard(moment: Capture) -> Capture:
    """Without what the input had heard."""
    scene = replace(moment.scene, values=moment.scene.values | by_address(UNHEARD))
    pieces = {key: _blank().pieces[key].without_heard(kept) for key, kept in moment.pieces.items()}
    return replace(moment, scene=scene, pieces=pieces)


def revive(state: State, moment: Capture) -> None:
    """Make a new state go on exactly as the captured one would have."""
    state.take_controls(moment.scene)
    state.follow_console()
    for key, piece in state.pieces.items():
        piece.restore(moment.pieces[key], Restoring())
    state.follow_console()


def restore(state: State, cue: Restore) -> None:
    moment, scene, now, then = cue.capture, cue.capture.scene, state.transport, cue.capture.transport
    if cue.reach is Undo.SCENE:
        controls = controls_for(scene.divisions)
        state.take_controls(
            replace(scene, values={a: v for a, v in scene.values.items() if controls[a].in_presets})
        )
        state.follow_console()
    elif cue.reach is Undo.CHAIN and scene.divisions == state.console.divisions:
        state.set(RUNNING, scene.get(RUNNING, RUNNING.default))
    how = Restoring(cue.reach, now.tick - then.tick, now.bar - then.bar, now.position != then.position)
    for key, piece in state.pieces.items():
        if cue.reach in piece.undone_by:
            piece.restore(moment.pieces[key], how)
    state.follow_console()


def saved_keys(saved: Mapping[str, Any], divisions: int) -> set[str]:
    """Those of a preset's `[state]` that belong to pieces other than the fields. They are checked."""
    return {key for piece in _blank().pieces.values() for key in piece.check_saved(saved, divisions)}


@cache
def _blank() -> State:
    return State(0)


def _store(moment: Capture) -> dict[str, Any]:
    return {
        "seed": moment.seed,
        "scene": SCENE.store(moment.scene),
        "pieces": {key: piece.schema.store(moment.pieces[key]) for key, piece in _blank().pieces.items()},
        "place": record(Place).store(moment.place),
    }


def _read(given: dict[str, Any]) -> Capture:
    """A piece that is new since the file was written starts afresh."""
    pieces = {
        key: piece.schema.read(given["pieces"][key]) if key in given["pieces"] else piece.capture()
        for key, piece in _blank().pieces.items()
    }
    return Capture(
        WHOLE.read(given["seed"]), SCENE.read(given["scene"]), pieces, record(Place).read(given["place"])
    )


CAPTURE = Schema(_store, _read)
