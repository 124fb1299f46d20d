"""The state that is saved every few seconds, for `play --resume` and for a restart in mid-show."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import UserError, at
from ..music.instrument import Instrument
from ..music.memory import revive
from . import folders, stored_json
from .text import check_version, read_text

VERSION = 1


def save_last_state(memory: dict[str, Any], place: dict[str, Any]) -> None:
    """`place` is where the performance stands in its set list."""
    last, earlier = _paths()
    text = stored_json.dumps({"version": VERSION, "memory": memory, "place": place})
    with folders.aside(last) as draft:
        draft.write_text(text, encoding="utf-8")
        if last.exists():
            last.replace(earlier)


def load_last_state(notify: Callable[[str], None]) -> tuple[Instrument, dict[str, Any]] | None:
    """The newest state that is whole. One that is not is named, and put where no save will replace it."""
    for path in filter(Path.exists, _paths()):
        try:
            with at(path), stored_json.undamaged("it cannot be resumed"):
                table = stored_json.loads(read_text(path))
                check_version(table["version"], VERSION)
                revive(table["memory"]).tick()  # a trial, so that it cannot fail on stage
                return revive(table["memory"]), dict(table["place"])
        except UserError as error:
            kept = folders.unused(path.with_name(f"{path.stem}-unread.json"))
            with suppress(OSError):
                path = path.replace(kept)
            notify(f"{error}. It is kept as {path.name}.")
    return None


def _paths() -> tuple[Path, Path]:
    return folders.home() / "last-state.json", folders.home() / "last-state-earlier.json"
