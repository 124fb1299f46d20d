"""The player's files as the window knows them. They are read and changed here, far from the music."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from ..library import set_list_edits, shelf, takes
from ..library.set_list_edits import Draft
from ..library.shelf import Listing
from .watching import Watched
from .worker import WindowWorker

_Result = TypeVar("_Result")


class FileLists(NamedTuple):
    presets: list[Listing]  # by slot, and then the deleted
    set_lists: list[set_list_edits.Listed]
    takes: "list[takes.Listing]"
    names: dict[str, str | None]  # of the presets that the draft's entries ask for


class PlayerFiles(Watched):
    def __init__(self, worker: WindowWorker) -> None:
        self._run = worker.run
        self.listed = FileLists([], [], [], {})
        self.draft: Draft | None = None  # the set list in hand, which may be ahead of its file

    def run(self, work: Callable[[], _Result], then: Callable[[_Result], None] = lambda _: None) -> None:
        """`then` finds the lists up to date."""
        draft = self.draft

        def finish(result: tuple[_Result, FileLists]) -> None:
            self.listed = result[1]
            then(result[0])

        self._run(lambda: (work(), _read(draft)), finish)

    def refresh(self) -> None:
        self.run(lambda: None)


def _read(draft: Draft | None) -> FileLists:
    rows = {row.preset: row for row in draft.rows} if draft else {}
    names = {preset: set_list_edits.preset_name(draft, row) for preset, row in rows.items() if draft}
    return FileLists(
        shelf.listings() + shelf.deleted_listings(), [*set_list_edits.listed()], takes.listings(), names
    )
