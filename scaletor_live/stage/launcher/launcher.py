"""Starts the processes of a performance, restarts any that fail, and leaves none behind."""

import multiprocessing
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from multiprocessing import resource_tracker
from multiprocessing.process import BaseProcess

from filelock import FileLock, Timeout

from ...controls.declared.rig import LISTEN_DEVICE, STANDS
from ...controls.values import Values
from ...errors import UserError, reason
from ...library import folders
from ...wires import ROLES, Wires
from .. import child
from ..child import CRASHED, DONE, LOST_DEVICE, MOVED, NO_DEVICE, REFUSED
from ..launch import Launch, names_port, sound_choice
from ..messages import SoundReport
from ..snapshots import Snapshots
from ..windows_console import stop_when_the_console_closes
from .output_lister import OutputLister
from .terminal import Terminal

_POLL_SECONDS = 0.03
# Counted in polls and not in seconds, so that a laptop's sleep does not look like a hang.
_POLLS_TO_A_HANG = {"instrument": 200, "sound": 50, "ports": 100, "listener": 100}
_POLLS_TO_START = {
    "sound": 2000,  # which compiles its sources at the very first start
    "listener": 500,
}  # a driver can hang in opening its device; the others may take their time
_RETRY_SECONDS = 0.25
_SEARCH_SECONDS = 10.0  # between looks for a sound device that has never been there
_LAST_PORTS_SECONDS = 15.0  # JACK takes seconds to clear away the process before
_INPUT_SECONDS = 3.0  # between looks for an input
_QUICK_CRASHES = 5


class NothingToPlayOnError(Exception):
    """There is neither a screen nor a sound device."""


@dataclass
class Role:
    """One of a performance's jobs, and the process that does it."""

    name: str
    start_at: float | None = 0.0  # None while it runs, and once it is given up
    process: BaseProcess | None = None
    absent: bool = False
    has_worked: bool = False
    heartbeat: int = 0
    silent_polls: int = 0
    crashes: list[float] = field(default_factory=list)


class Launcher:
    def __init__(self, launch: Launch, rig: Values, terminal: Terminal) -> None:
        self._launch, self._rig, self._terminal = launch, rig, terminal
        self._wires = Wires()
        self._wires.rig.put(Values(rig.values))
        self._snapshots = Snapshots(self._wires, with_field=False)
        self._roles = {name: Role(name) for name in ROLES}
        self._code: int | None = None

    def run(self, needs_screen_or_sound: bool) -> int:
        with _only_instance(self._terminal), self._stopping_on_signals():
            try:
                with OutputLister(self._wires):
                    self._supervise(needs_screen_or_sound)
            finally:
                self._close()
        return self._code or DONE

    def _supervise(self, needs_screen_or_sound: bool) -> None:
        sound, window = self._roles["sound"], self._roles["window"]
        while self._code is None and not self._wires.flags.stopping:
            self._poll()
            if needs_screen_or_sound and window.absent and sound.absent and not sound.has_worked:
                raise NothingToPlayOnError
            time.sleep(_POLL_SECONDS)

    def _poll(self) -> None:
        self._follow_rig()
        for role in self._roles.values():
            if role.process and role.process.exitcode is not None:
                self._ended(role, role.process.exitcode)
            elif role.process:
                self._listen(role)
            if role.start_at is not None and time.monotonic() >= role.start_at and self._is_wanted(role.name):
                self._start(role)
        self._pass_on_notices()
        if self._launch.headless or self._roles["window"].absent:
            self._terminal.show(self._snapshots)

    def _is_wanted(self, name: str) -> bool:
        rig = self._rig
        wanted = {
            "window": not self._launch.headless,
            "sound": sound_choice(rig),
            "stands": rig[STANDS],
            "listener": names_port(rig[LISTEN_DEVICE]),
        }
        return bool(wanted.get(name, True))

    def _follow_rig(self) -> None:
        """A new choice is tried at once, whatever became of the last."""
        before, self._rig = self._rig, self._wires.rig.fresh() or self._rig
        changed = {
            "sound": sound_choice(before) != sound_choice(self._rig),
            "stands": before[STANDS] != self._rig[STANDS],
            "listener": before[LISTEN_DEVICE] != self._rig[LISTEN_DEVICE],
        }
        for role in (self._roles[name] for name in changed if changed[name]):
            role.crashes.clear()
            role.start_at = None if role.process else 0.0

    def _start(self, role: Role) -> None:
        arguments = role.name, self._launch, self._wires
        role.process = multiprocessing.get_context("spawn").Process(target=child.main, args=arguments)
        role.start_at, role.silent_polls = None, 0
        self._wires.flags.heartbeats[ROLES.index(role.name)] = role.heartbeat = 0
        role.process.start()

    def _listen(self, role: Role) -> None:
        """End a process that has hung, so that it is restarted."""
        assert role.process
        heartbeat = self._wires.flags.heartbeats[ROLES.index(role.name)]
        role.silent_polls = role.silent_polls + 1 if heartbeat == role.heartbeat else 0
        role.heartbeat = heartbeat
        if heartbeat:
            role.has_worked, role.absent = True, False
        if role.silent_polls == (_POLLS_TO_A_HANG if heartbeat else _POLLS_TO_START).get(role.name):
            role.process.kill()

    def _ended(self, role: Role, code: int) -> None:
        now, never_worked = time.monotonic(), not role.has_worked
        role.process = None
        if role.name == "instrument" and code in (DONE, REFUSED):
            self._code = code
        elif code == MOVED:
            role.start_at = now
        elif role.name == "sound" and (code in (NO_DEVICE, LOST_DEVICE) or not role.heartbeat):
            # With no device, pyo's boot may take the whole process down.
            if code != NO_DEVICE:
                self._wires.sound_report.put(SoundReport(0))
            role.absent, role.start_at = True, now + (_SEARCH_SECONDS if never_worked else _RETRY_SECONDS)
        elif role.name == "listener" and code != CRASHED:  # the instrument says that the input has gone
            role.start_at = now + (0 if code == DONE else _INPUT_SECONDS)
        elif code == NO_DEVICE:
            role.absent = True
            if role.name == "window":
                self._say("There is no display, so there is no window. Ctrl-C quits.")
        elif code == DONE and role.name == "window":
            self._wires.flags.stopping = True
        elif code in (DONE, LOST_DEVICE):
            role.start_at = now
        else:
            self._crashed(role, now, by_itself=code == CRASHED or not role.heartbeat)

    def _crashed(self, role: Role, now: float, by_itself: bool) -> None:
        # One that has never worked is given up however slowly it fails.
        recent = (crash for crash in role.crashes if crash > now - 30 or not role.has_worked)
        role.crashes = [*recent, *[now] * by_itself]
        log = child.log_path(role.name)
        if role.name == "instrument":
            self._wires.flags.restarts += 1
        if len(role.crashes) < _QUICK_CRASHES:
            self._say(f"The {role.name} process stopped and is restarting; see {log}.")
            role.start_at = now
        else:
            self._say(f"The {role.name} process keeps failing; see {log}.")
            role.absent = True
            self._code = CRASHED if role.name == "instrument" else self._code
            if role.name == "window":
                self._terminal.stand_in_for_window(log, lambda: setattr(self._wires.flags, "stopping", True))

    def _say(self, text: str) -> None:
        self._terminal.say(text)
        self._wires.from_launcher.put(text)

    def _pass_on_notices(self) -> None:
        for role, notices in self._wires.to_launcher.items():
            for text in notices.take():
                # The instrument shows its own in the window.
                (self._terminal.say if role == "instrument" else self._say)(text)
            if lost := notices.lost():
                self._terminal.say(f"{lost} more notices of the {role} process came too fast to show.")

    def _close(self) -> None:
        """The instrument goes first, since it has notes to end and files to finish."""
        instrument = self._roles["instrument"]
        self._wires.flags.stopping = True
        self._wait_for([instrument], 5.0 if instrument.heartbeat else 0.0)
        self._wires.flags.closing = True
        self._wait_for(list(self._roles.values()), 1.0)
        flags, report = self._wires.flags, self._wires.port_report.fresh()
        # If the ports had died or hung, a synth would drone on or stay out of tune, and a surface stay lit.
        if (report and report.goodbyes) or any(
            (*flags.may_sound, *flags.retuned, *flags.bent, flags.is_in_mpe_zone, flags.is_mts_source)
        ):
            self._start(self._roles["ports"])
            self._wait_for([self._roles["ports"]], _LAST_PORTS_SECONDS)
        self._pass_on_notices()
        self._terminal.close()
        # multiprocessing's own helper would otherwise linger for a moment.
        with suppress(AttributeError, OSError):
            resource_tracker._resource_tracker._stop()  # type: ignore[attr-defined]

    def _wait_for(self, roles: list[Role], seconds: float) -> None:
        deadline = time.monotonic() + seconds
        for process in (role.process for role in roles if role.process):
            process.join(max(0.0, deadline - time.monotonic()))
            process.kill()
            process.join()

    @contextmanager
    def _stopping_on_signals(self) -> Iterator[None]:
        def stop(*_: object) -> None:
            self._wires.flags.stopping = True

        stop_when_the_console_closes(self._wires)
        names = "SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"
        numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
        before = {number: signal.signal(number, stop) for number in numbers}
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)


@contextmanager
def _only_instance(terminal: Terminal) -> Iterator[None]:
    home = folders.home()
    lock = FileLock(home / "playing.lock", timeout=0)
    try:
        home.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        remedy = "quit it, or give this one another folder with SCALETOR_HOME"
        raise UserError(f"{home}: Scaletor Live is already running from this data folder; {remedy}") from None
    except OSError as error:
        remedy = "set SCALETOR_HOME to a folder that you can write to"
        terminal.say(
            f"{home}: the data folder cannot be written ({reason(error)}), so nothing is saved; {remedy}."
        )
    try:
        yield
    finally:
        lock.release()
