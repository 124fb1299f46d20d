"""With no terminal, what would be said there goes to a log, and a failure is shown in a window."""

import faulthandler
import io
import time
import traceback
from collections import deque
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import TextIO

from ..installation import COMMAND
from ..library import folders

_LONGEST_LOG = 1 << 20
_KEPT_LETTERS, _SHOWN_LINES = 4000, 4


class OpeningLog(io.TextIOBase):
    """It remembers its last words, even if the log cannot be written."""

    def __init__(self, path: Path) -> None:
        self._last: deque[str] = deque(maxlen=_KEPT_LETTERS)
        self._log: TextIO | None = None
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            is_long = path.exists() and path.stat().st_size > _LONGEST_LOG
            self._log = path.open("w" if is_long else "a", 1, encoding="utf-8", errors="replace")
            self._log.write(f"Opened on {time.asctime()}.\n")
            faulthandler.enable(self._log)

    def write(self, text: str) -> int:
        if self._log:
            with suppress(OSError):
                self._log.write(text)
        self._last.extend(text)
        return len(text)

    def last_words(self) -> str:
        lines = (line.removeprefix(f"{COMMAND}: ") for line in "".join(self._last).splitlines() if line)
        return "\n".join(list(dict.fromkeys(lines))[-_SHOWN_LINES:])


def run_without_terminal(run: Callable[[], object]) -> int:
    """Returns the exit code, once the player has read what went wrong."""
    log = folders.home() / "logs" / "launcher.log"
    with redirect_stdout(said := OpeningLog(log)), redirect_stderr(said):
        try:
            run()
            return 0
        except SystemExit as ending:
            if not ending.code:
                return 0
            code, cause = ending.code if isinstance(ending.code, int) else 1, said.last_words()
        except Exception as error:
            traceback.print_exc()
            code, cause = 1, f"It met a fault of its own. {type(error).__name__}: {error}"
        from ..window.failure import show_failure

        show_failure("Scaletor Live cannot play", cause, log)
    return code
