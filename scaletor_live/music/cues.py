"""All that can be done to the instrument. A cue needs no file, so a take can hold every one."""

from typing import Any, NamedTuple

from ..controls.control import Step, Undo
from .moments.capture import CAPTURE, Restore
from .moments.scene import Recall, SetField
from .moments.scene_schema import RECALL_CUE, STEP_CUE
from .moments.schema import COUNT, Schema, named, row


class Key(NamedTuple):
    """A key of the keyboard; a velocity of 0 lets it go.

    Live, the instrument works ahead of what is heard, so the key went down some ticks `ago`.
    """

    number: int
    velocity: int
    ago: int = 0


Cue = Step | Key | SetField | Recall | Restore


def _store(cue: Cue) -> dict[str, Any]:
    match cue:
        case Key():
            return {"key": _KEY.store(cue)}
        case Recall():
            return dict(RECALL_CUE.store(cue))
        case Restore(capture, reach):
            return {"restore": CAPTURE.store(capture), "reach": REACH_OF_UNDO.store(reach)}
    return dict(STEP_CUE.store(cue))


def _read(given: dict[str, Any]) -> Cue:
    if "key" in given:
        return _KEY.read(given["key"])
    if "recall" in given:
        return RECALL_CUE.read(given)
    if "restore" in given:
        return Restore(CAPTURE.read(given["restore"]), REACH_OF_UNDO.read(given["reach"]))
    return STEP_CUE.read(given)


_KEY = row(Key, number=COUNT, velocity=COUNT, ago=COUNT)
REACH_OF_UNDO = named({"FIELD": Undo.FIELD, "CHAIN": Undo.CHAIN, "SCENE": Undo.SCENE})
CUE = Schema(_store, _read)
