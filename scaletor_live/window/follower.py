"""Keeps the window's lists and its tour in step with what happens elsewhere."""

from functools import partial
from pathlib import Path

from ..library.set_list.set_list_edits import Draft
from . import tour
from .ui import Ui

_REREAD_SECONDS = 3.0  # while a sheet is open, for files that other programs change


class Follower:
    def __init__(self, ui: Ui) -> None:
        self._ui = ui
        self._seen: object = None
        self._set_list, self._read_at = "", 0.0

    def follow(self) -> None:
        ui, files, status, now = self._ui, self._ui.files, self._ui.status, self._ui.snapshot.time
        ui.worker.collect()
        tour.follow(ui)
        for sheet in ui.sheets.values():
            sheet.follow()
        if status.set_list_file != self._set_list and not status.take:
            self._set_list = status.set_list_file
            self._take_up(Path(self._set_list) if self._set_list else None)
        seen = ui.state.sheet, status.slots, status.name, ui.rig.recorded_seconds is None
        if seen != self._seen or (ui.state.sheet and now - self._read_at > _REREAD_SECONDS):
            self._seen, self._read_at = seen, now
            files.refresh()

    def _take_up(self, path: Path | None) -> None:
        files = self._ui.files

        def keep(draft: Draft) -> None:
            files.draft = draft
            files.refresh()

        if path is None:
            files.draft = None
        elif not files.draft or files.draft.path != path:
            files.run(partial(Draft.read, path), keep)
