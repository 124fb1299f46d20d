"""Scenes and their steps, as takes and the last state hold them."""

from typing import Any

from ...controls.control import Step
from ...controls.declared.field import DIVISIONS
from ...controls.declared.ranges import BEATS
from ...controls.kinds import plain
from ...errors import UserError
from ..console.console import VALUES
from ..fields.field_state import FIELD_STATE, FieldState
from .scene import Recall, Scene, SetField
from .schema import COUNT, FLAG, TEXT, Schema, optional, table_of, tuple_of

_Table = dict[str, Any]


def _store_step(cue: Step | SetField) -> _Table:
    if isinstance(cue, Step):
        return {"step": cue.address, "value": plain(cue.value)}
    return {"field": cue.state.stored(), "divisions": cue.state.divisions, "running": cue.running}


def _read_step(given: _Table) -> Step | SetField:
    if "step" in given:
        return Step(TEXT.read(given["step"]), given["value"])
    if "field" not in given:
        raise UserError("it holds a cue of an unknown kind; restore it from a copy")
    state = FieldState.read(given["field"], DIVISIONS.read(given["divisions"]))
    return SetField(state, optional(FLAG).read(given["running"]))


STEP_CUE = Schema(_store_step, _read_step)
_FIELDS, _VISITS, _SCRIPT = table_of(FIELD_STATE), table_of(COUNT), tuple_of(STEP_CUE)


def _store_scene(scene: Scene) -> _Table:
    return {
        "recall": scene.name,
        "about": scene.about,
        "preset": scene.identity,
        "values": VALUES.store(scene.values),
        "fields": _FIELDS.store(scene.fields),
        "chain_visits": _VISITS.store(scene.visits),
        "saved": scene.saved,
        "script": _SCRIPT.store(scene.script),
    }


def _read_scene(given: _Table) -> Scene:
    return Scene(
        name=TEXT.read(given["recall"]),
        about=TEXT.read(given["about"]),
        identity=TEXT.read(given["preset"]),
        values=VALUES.read(given["values"]),
        fields=_FIELDS.read(given["fields"]),
        visits=_VISITS.read(given["chain_visits"]),
        saved={**given.get("saved", {})},
        script=_SCRIPT.read(given["script"]),
    )


SCENE = Schema(_store_scene, _read_scene)
RECALL_CUE = Schema[Recall](
    lambda cue: _store_scene(cue.scene) | {"beats": cue.beats, "glide": cue.glides_tempo},
    lambda given: Recall(
        _read_scene(given), BEATS.read(given["beats"]), FLAG.read(given.get("glide", False))
    ),
)
