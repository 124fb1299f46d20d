"""How each process of a performance starts, shows that it is alive, and knows when to end."""

import ctypes
import faulthandler
import gc
import importlib
import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
from contextlib import suppress
from pathlib import Path

from ..controls.values import Values
from ..errors import UserError
from ..library import folders
from ..wires import ROLES, Wires
from .launch import Launch
from .windows_console import stop_when_the_console_closes

_MODULES = {
    "instrument": "stage.instrument.process",
    "sound": "stage.sound.process",
    "ports": "stage.ports.process",
    "window": "stage.window",
    "stands": "stage.stands",
    "listener": "stage.listener",
}
"""Each module has `run(child)`, which returns an exit code. They are imported only where they run."""

# Exit codes. Windows' C runtime exits with 3 when it aborts, so ours keep clear of the small numbers.
DONE, CRASHED, REFUSED = 0, 1, 2
NO_DEVICE, LOST_DEVICE, MOVED = 80, 81, 82
_GRACE_SECONDS = 2.0
_LONGEST_LOG = 1 << 20
_SET_PARENT_DEATH_SIGNAL = 1
_USUAL_THRESHOLDS = gc.get_threshold()
_SET_UP_THRESHOLD = 100_000  # what set-up makes is kept, so looking for garbage would only slow the start


class Child:
    def __init__(self, role: str, launch: Launch, wires: Wires) -> None:
        self.launch, self.wires = launch, wires
        self.dismissed = False
        self.say = wires.to_launcher[role].put
        self._rig: Values | None = None
        self._slot = ROLES.index(role)

    @property
    def ending(self) -> bool:
        return self.dismissed or self.wires.flags.closing

    @property
    def rig(self) -> Values:
        """As it stands now. The launcher puts it on its wire first, and the instrument from then on."""
        self._rig = self.wires.rig.fresh() or self._rig
        while not self._rig:  # it is being written
            self._rig = self.wires.rig.fresh()
        return self._rig

    def beat(self) -> None:
        self.wires.flags.heartbeats[self._slot] += 1

    def end_tidily_on_sigterm(self) -> None:
        signal.signal(signal.SIGTERM, lambda *_: setattr(self, "dismissed", True))

    def set_up_done(self) -> None:
        """A full collection of all that set-up has made would take longer than an audio block."""
        gc.freeze()
        gc.set_threshold(*_USUAL_THRESHOLDS)


def log_path(role: str) -> Path:
    return folders.home() / "logs" / f"{role}.log"


def main(role: str, launch: Launch, wires: Wires) -> None:
    # Ctrl-C, and a terminal that closes, reach every process; the launcher ends them in order.
    for name in ("SIGINT", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)
    gc.set_threshold(_SET_UP_THRESHOLD)
    _send_output_to_log(role)
    stop_when_the_console_closes(wires)
    child = Child(role, launch, wires)
    threading.Thread(target=_outlive_no_launcher, args=(child,), daemon=True).start()
    if sys.platform == "linux" and role not in ("instrument", "ports"):
        # These have nothing to tidy, and one that is frozen could not notice the launcher going.
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    try:
        code = importlib.import_module(f"scaletor_live.{_MODULES[role]}").run(child)
    except UserError as error:
        child.say(f"scaletor-live: {error}")
        code = REFUSED
    except Exception:
        traceback.print_exc()
        code = CRASHED
    sys.stderr.flush()
    os._exit(code)  # the audio and MIDI libraries can hang or crash while they are torn down


def _send_output_to_log(role: str) -> None:
    """ALSA, JACK and PortAudio all write to the terminal unasked."""
    path = log_path(role)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with suppress(FileNotFoundError):
            if path.stat().st_size > _LONGEST_LOG:
                path.unlink()
        log = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o644)
    except OSError:
        log = os.open(os.devnull, os.O_WRONLY)
    for stream in (1, 2):
        os.dup2(log, stream)
    # On Windows the old streams write to a console, and fail on a file.
    sys.stdout = sys.stderr = os.fdopen(log, "w", buffering=1, encoding="utf-8", errors="replace")
    faulthandler.enable()


def _outlive_no_launcher(child: Child) -> None:
    launcher = multiprocessing.parent_process()
    assert launcher
    launcher.join()
    child.dismissed = True
    time.sleep(_GRACE_SECONDS)
    os._exit(DONE)
