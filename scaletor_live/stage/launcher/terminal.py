"""The launcher's terminal: notices and, where there is no window, a live status line."""

import multiprocessing
import shutil
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ...controls.declared.field import BETA
from ...controls.values import Values
from ...installation import is_opened_by_icon
from ...session.snapshot import Snapshot
from ..snapshots import Snapshots

_LIVE_SECONDS, _LOGGED_SECONDS = 0.1, 5.0


class Terminal:
    def __init__(self) -> None:
        self._is_live = sys.stderr.isatty()
        self._width = 0  # of the status line that is showing
        self._due = 0.0

    def say(self, text: str) -> None:
        self._write(f"{self._erased()}{text}\n")

    def show(self, snapshots: Snapshots) -> None:
        if time.monotonic() < self._due or not (snapshot := snapshots.fresh()):
            return
        self._due = time.monotonic() + (_LIVE_SECONDS if self._is_live else _LOGGED_SECONDS)
        if self._is_live:
            line = status_line(snapshot)[: shutil.get_terminal_size().columns - 1]
            self._write(f"\r{line:<{self._width}}")
            self._width = len(line)
        else:
            self.say(status_line(snapshot))

    def stand_in_for_window(self, log: Path, stop: Callable[[], object]) -> None:
        """The music goes on without its window. With no terminal either, the player needs a way to end it."""
        if not is_opened_by_icon():
            return
        process = multiprocessing.get_context("spawn").Process(
            target=_offer_to_quit, args=(log,), daemon=True
        )
        process.start()

        def wait() -> None:
            process.join()
            if process.exitcode == 0:
                stop()

        threading.Thread(target=wait, daemon=True).start()

    def close(self) -> None:
        self._write(self._erased())

    def _erased(self) -> str:
        width, self._width = self._width, 0
        return f"\r{'':{width}}\r" if width else ""

    def _write(self, text: str) -> None:
        with suppress(OSError):  # the show goes on without its terminal
            sys.stderr.write(text)
            sys.stderr.flush()


def _offer_to_quit(log: Path) -> None:
    from ...window.failure import show_failure

    show_failure(
        "The window keeps failing", "The music and the controllers go on until you quit.", log, "Quit"
    )


def status_line(snapshot: Snapshot) -> str:
    parts = [
        snapshot.status.name,
        f"bar {snapshot.status.bar}.{int(snapshot.status.beat) + 1}"
        + ("" if snapshot.status.playing else " stopped"),
        f"β {Values(snapshot.values)[BETA]:+z.2f}",
        f"{snapshot.on_count} On",
        snapshot.status.tonality.title
        + (f" → {snapshot.status.coming.title}" if snapshot.status.coming else ""),
    ]
    return "  |  ".join(parts)
