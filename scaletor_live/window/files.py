"""The player's files as the window knows them. They are read and changed here, far from the music."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from ..library.preset import shelf
from ..library.preset.shelf import Listing
from ..library.set_list import set_list_edits
from ..library.set_list.set_list_edits import Draft
from ..library.take import takes
from ..library.take.takes import ListedTake
from .watching import Watched
from .worker import WindowWorker

_Result = TypeVar("_Result")


class FileLists(NamedTuple):
    presets: list[Listing]  # by slot, and then the deleted
    set_lists: list[set_list_edits.Listed]
    takes: list[ListedTake]
    names: dict[str, str | None]  # of the presets that the draft's entries ask for; None if one is missing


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

    def is_missing(self, place: int) -> bool:
        """Whether that entry of the set list in hand has lost its preset."""
        rows = self.draft.rows if self.draft else ()
        return place < len(rows) and self.listed.names.get(rows[place].preset, "") is None

    def refresh(self) -> None:
        self.run(lambda: None)


def _read(draft: Draft | None) -> FileLists:
    names = set_list_edits.preset_names(draft) if draft else {}
    return FileLists(
        shelf.listings() + shelf.deleted_listings(), [*set_list_edits.listed()], takes.listings(), names
    )
