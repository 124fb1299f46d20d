"""The state that is saved every few seconds, for `play --resume` and for a restart in mid-show."""

import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import UserError, at
from ..music.instrument import Instrument
from ..music.memory import revive
from . import folders, stored_json
from .text import check_version, read_text

VERSION = 1


class Place(NamedTuple):
    """Where a performance stands, apart from its instrument."""

    set_list: str | None = None
    entry: int | None = None
    bars_left: int | None = None  # of the entry
    time: float | None = None  # the stage time of the instrument's next tick
    ended: bool = False  # by the player, and not by a crash


def save_last_state(memory: dict[str, Any], place: Place) -> None:
    last, earlier = _paths()
    text = stored_json.dumps({"version": VERSION, "memory": memory, "place": place._asdict()})
    with folders.aside(last) as draft:
        draft.write_text(text, encoding="utf-8")
        if last.exists():
            shutil.copyfile(last, earlier)  # a move would leave a moment with no last state


def load_last_state(notify: Callable[[str], None]) -> tuple[Instrument, Place] | None:
    """The newest state that is whole. One that is not is named, and put where no save will replace it."""
    for path in filter(Path.exists, _paths()):
        try:
            with at(path), stored_json.undamaged("it cannot be resumed"):
                table = stored_json.loads(read_text(path))
                check_version(table["version"], VERSION)
                revive(table["memory"]).tick()  # a trial, so that it cannot fail on stage
                return revive(table["memory"]), _place(table["place"])
        except UserError as error:
            kept = folders.unused(path.with_name(f"{path.stem}-unread.json"))
            with suppress(OSError):
                path = path.replace(kept)
            notify(f"{error}. It is kept as {path.name}.")
    return None


def _place(stored: dict[str, Any]) -> Place:
    if not all(isinstance(value, Place.__annotations__[key]) for key, value in stored.items()):
        raise TypeError("not a place")
    return Place(**stored)


def _paths() -> tuple[Path, Path]:
    return folders.home() / "last-state.json", folders.home() / "last-state-earlier.json"
