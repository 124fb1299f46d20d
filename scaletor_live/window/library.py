"""The player's files as the window knows them. They are read and changed here, far from the music."""

import traceback
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import platformdirs

from ..errors import UserError, reason
from ..library import folders, set_file, set_list_edits, shelf, takes
from ..library.preset_edits import Earlier
from ..library.set_list_edits import Draft
from ..library.shelf import Listing
from ..sound.output import Output

Devices = tuple[list[Output], list[Output]]
"""The sound outputs, and the inputs."""
ListDevices = Callable[[], Devices | None]
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Files:
    presets: list[Listing] = field(default_factory=list)  # by slot, and then the deleted
    set_lists: list[set_list_edits.Listed] = field(default_factory=list)
    takes: "list[takes.Listing]" = field(default_factory=list)
    names: dict[str, str | None] = field(
        default_factory=dict
    )  # of the presets that the draft's entries ask for


class Library:
    """With no `list_devices`, it has no threads either, and all is done at once."""

    def __init__(self, say: Callable[[str], None], list_devices: ListDevices | None) -> None:
        self._say, self._list_devices = say, list_devices
        # Quick work is done in order. An export, or a look at the sound devices, must not hold it up.
        self._quick, self._slow = (ThreadPoolExecutor(n) if list_devices else None for n in (1, 3))
        self._waiting: list[tuple[Future[Any], Callable[[Any], None]]] = []
        self.files = Files()
        self.draft: Draft | None = None  # the set list in hand, which may be ahead of its file
        self.earlier: tuple[Listing | None, list[Earlier]] = None, []
        self.set_files: list[Path] = []
        self.devices: Devices | None = [], []  # None while they are looked for

    def run(self, work: Callable[[], _Result], then: Callable[[_Result], None] = lambda _: None) -> None:
        """`then` finds the lists up to date."""
        draft = self.draft

        def finish(result: tuple[_Result, Files]) -> None:
            self.files = result[1]
            then(result[0])

        self._start(self._quick, lambda: (work(), _read(draft)), finish)

    def run_slowly(self, work: Callable[[], _Result], then: Callable[[_Result], None]) -> None:
        self._start(self._slow, work, then)

    def refresh(self) -> None:
        self.run(lambda: None)

    def look_for_devices(self) -> None:
        if self._list_devices and self.devices is not None:
            self.devices = None
            self.run_slowly(self._list_devices, lambda found: setattr(self, "devices", found or ([], [])))

    def look_for_set_files(self) -> None:
        self.run_slowly(_set_files, partial(setattr, self, "set_files"))

    def collect(self) -> None:
        for job in [job for job in self._waiting if job[0].done()]:
            self._waiting.remove(job)
            self._finish(job[0].result, job[1])

    def close(self) -> None:
        """What was asked for is still written."""
        if self._quick:
            self._quick.shutdown()

    def _start(self, threads: Executor | None, work: Callable[[], Any], then: Callable[[Any], None]) -> None:
        if threads:
            self._waiting.append((threads.submit(work), then))
        else:
            self._finish(work, then)

    def _finish(self, result: Callable[[], Any], then: Callable[[Any], None]) -> None:
        try:
            then(result())
        except UserError as error:
            self._say(str(error))
        except OSError as error:
            self._say(f"{error.filename}: {reason(error)}; check that it is still there.")
        except Exception:
            if not self._quick:
                raise
            traceback.print_exc()
            self._say("That failed by a fault of ours; see logs/window.log in the data folder.")


def _read(draft: Draft | None) -> Files:
    rows = {row.preset: row for row in draft.rows} if draft else {}
    names = {preset: set_list_edits.preset_name(draft, row) for preset, row in rows.items() if draft}
    return Files(
        shelf.listings() + shelf.deleted_listings(), [*set_list_edits.listed()], takes.listings(), names
    )


def _set_files() -> list[Path]:
    """In the places where one that was sent or copied would lie."""
    usual = (
        platformdirs.user_downloads_path(),
        platformdirs.user_desktop_path(),
        platformdirs.user_documents_path(),
    )
    return [
        path
        for folder in dict.fromkeys((*usual, folders.exports()))
        for path in folders.files_in(folder, set_file.SUFFIX)
    ]
