"""The state that is saved every few seconds, for `play --resume` and for a restart in mid-show.

The captures that undo and redo lead to never change, so each is written once, to a file of its own.
"""

import re
import shutil
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ..controls.control import Scope
from ..controls.declared.rig import STANDS
from ..errors import UserError, at
from ..music.console.declarations import controls_for
from ..music.cues import REACH_OF_UNDO
from ..music.instrument import Instrument
from ..music.moments.capture import CAPTURE, Capture, Change
from ..music.moments.schema import optional
from . import folders, stored_json
from .migrations import CAPTURES_VERSION, upgraded_capture
from .preset import shelf
from .set_list.set_list_places import todays_reference
from .text import check_version, read_text

VERSION = CAPTURES_VERSION
_MOST_BYTES = 64 << 20
_REMEDY = "it cannot be resumed"
_REACH = optional(REACH_OF_UNDO)


class LastState(NamedTuple):
    capture: Capture
    undo: tuple[Change, ...] = ()
    redo: tuple[Change, ...] = ()
    time: float | None = None  # the stage time of the instrument's next tick
    ended: bool = False  # by the player, and not by a crash
    rig: tuple[tuple[str, Any], ...] = ()  # only version 1 kept the rig's controls here


def save_last_state(state: LastState) -> None:
    last, earlier = _paths()
    changes = {_change_path(change.key): change for change in (*state.undo, *state.redo)}
    for path, change in changes.items():
        if not path.exists():
            stored = {"reach": _REACH.store(change.reach), "capture": CAPTURE.store(change.capture)}
            folders.write_whole(path, stored_json.dumps({"version": VERSION, **stored}))
    table: dict[str, Any] = {
        "version": VERSION,
        "capture": CAPTURE.store(state.capture),
        "time": state.time,
        "ended": state.ended,
    }
    table |= {way: [change.key for change in getattr(state, way)] for way in ("undo", "redo")}
    with folders.aside(last) as draft:
        draft.write_text(stored_json.dumps(table), encoding="utf-8")
        if last.exists():
            shutil.copyfile(last, earlier)  # a move would leave a moment with no last state
    for path in set(folders.files_in(folders.home() / "undo", ".json")) - changes.keys():
        with suppress(OSError):
            path.unlink()


def load_last_state(notify: Callable[[str], None]) -> LastState | None:
    """The newest state that is whole. One that is not is named, and put where no save will replace it."""
    for path in filter(Path.exists, _paths()):
        try:
            with at(path), stored_json.undamaged(_REMEDY):
                state = _read(_table(path))
                Instrument.revived(state.capture).tick()  # a trial, so that it cannot fail on stage
                return state
        except UserError as error:
            notify(f"{error}. It is kept as {folders.set_aside(path).name}.")
    return None


def _table(path: Path) -> dict[str, Any]:
    table = stored_json.loads(read_text(path, _MOST_BYTES))
    check_version(table["version"], VERSION)
    return table


def _read(table: dict[str, Any]) -> LastState:
    if table["version"] == 1:
        place = table["place"]
        capture = _capture({"capture": table["memory"] | {"place": place}, "version": 1})
        controls, values = controls_for(capture.scene.divisions), capture.scene.values
        rig = tuple(
            (a, v) for a, v in values.items() if controls[a].scope is Scope.RIG and a != STANDS.address
        )
        return LastState(capture, ended=bool(place.get("ended")), rig=rig)
    time = None if table["time"] is None else float(table["time"])
    undo, redo = _read_changes(table["undo"]), _read_changes(table["redo"])
    return LastState(_capture(table), undo, redo, time, bool(table["ended"]))


def _capture(table: dict[str, Any]) -> Capture:
    stored = upgraded_capture(table["capture"], table["version"])
    if table["version"] <= 2:  # which named presets by their files, and the set list by its whole path
        place = stored["place"]
        for scene in filter(None, (stored["scene"], place.get("waiting"), place.get("upcoming"))):
            scene["preset"] = shelf.todays_identity(scene["preset"])
        place["set_list"] = place["set_list"] and todays_reference(place["set_list"])
    return CAPTURE.read(stored)


def _read_changes(keys: Iterable[str]) -> tuple[Change, ...]:
    """One that is missing or damaged ends the way back, and costs nothing else."""
    changes: list[Change] = []
    for key in keys:
        try:
            with stored_json.undamaged(_REMEDY):
                table = _table(_change_path(key))
                changes.append(Change(key, _capture(table), _REACH.read(table["reach"])))
        except UserError:
            changes.clear()
    return tuple(changes)


def _change_path(key: str) -> Path:
    if not re.fullmatch("[0-9a-f]+", key):
        raise ValueError(key)
    return folders.home() / "undo" / f"{key}.json"


def _paths() -> tuple[Path, Path]:
    return folders.home() / "last-state.json", folders.home() / "last-state-earlier.json"
