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

from ..errors import UserError, reason
from ..library import folders
from ..wires import ROLES, Wires
from . import child
from .child import CRASHED, DONE, LOST_DEVICE, MOVED, NO_DEVICE, REFUSED
from .messages import SoundReport
from .output_lister import OutputLister
from .plan import Plan
from .terminal import Terminal
from .windows_console import stop_when_the_console_closes

_POLL_SECONDS = 0.03
# Counted in polls and not in seconds, so that a laptop's sleep does not look like a hang.
_POLLS_TO_A_HANG = {"instrument": 200, "sound": 50, "ports": 100}
_POLLS_TO_START = {"sound": 500}  # a driver can hang in opening its device; the others may take their time
_RETRY_SECONDS = 0.25
_SEARCH_SECONDS = 10.0  # between looks for a sound device that has never been there
_LAST_PORTS_SECONDS = 15.0  # JACK takes seconds to clear away the process before
_QUICK_CRASHES = 5


class NothingToPlayOnError(Exception):
    """There is neither a screen nor a sound device."""


@dataclass
class Post:
    """One role, and the process that fills it."""

    role: str
    start_at: float | None = 0.0  # None while it runs, and if it is not wanted
    process: BaseProcess | None = None
    absent: bool = False
    has_worked: bool = False
    heartbeat: int = 0
    silent_polls: int = 0
    crashes: list[float] = field(default_factory=list)


class Launcher:
    def __init__(self, plan: Plan, terminal: Terminal) -> None:
        self._plan, self._terminal = plan, terminal
        self._wires = Wires()
        self._posts = {role: Post(role) for role in ROLES}
        for role, unwanted in (("window", plan.headless), ("sound", plan.audio == "none"), ("stands", True)):
            if unwanted:
                self._posts[role].start_at = None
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
        sound, window = self._posts["sound"], self._posts["window"]
        while self._code is None and not self._wires.flags.stopping:
            self._poll()
            if needs_screen_or_sound and window.absent and sound.absent and not sound.has_worked:
                raise NothingToPlayOnError
            time.sleep(_POLL_SECONDS)

    def _poll(self) -> None:
        stands = self._posts["stands"]
        if not self._wires.flags.wants_stands:
            stands.start_at, stands.absent = None, False
        elif stands.process is None and stands.start_at is None and not stands.absent:
            stands.start_at = 0.0
        for post in self._posts.values():
            if post.process and post.process.exitcode is not None:
                self._ended(post, post.process.exitcode)
            elif post.process:
                self._listen(post)
            if post.start_at is not None and time.monotonic() >= post.start_at:
                self._start(post)
        self._pass_on_notices()
        if self._plan.headless or self._posts["window"].absent:
            self._terminal.show(self._wires.snapshot)

    def _start(self, post: Post) -> None:
        arguments = post.role, self._plan, self._wires
        post.process = multiprocessing.get_context("spawn").Process(target=child.main, args=arguments)
        post.start_at, post.silent_polls = None, 0
        self._wires.flags.heartbeats[ROLES.index(post.role)] = post.heartbeat = 0
        post.process.start()

    def _listen(self, post: Post) -> None:
        """End a process that has hung, so that it is restarted."""
        assert post.process
        heartbeat = self._wires.flags.heartbeats[ROLES.index(post.role)]
        post.silent_polls = post.silent_polls + 1 if heartbeat == post.heartbeat else 0
        post.heartbeat = heartbeat
        if heartbeat:
            post.has_worked, post.absent = True, False
        if post.silent_polls == (_POLLS_TO_A_HANG if heartbeat else _POLLS_TO_START).get(post.role):
            post.process.kill()

    def _ended(self, post: Post, code: int) -> None:
        now, role, never_worked = time.monotonic(), post.role, not post.has_worked
        post.process = None
        if role == "instrument" and code in (DONE, REFUSED):
            self._code = code
        elif code == MOVED:
            post.start_at = now
        elif role == "sound" and (code in (NO_DEVICE, LOST_DEVICE) or not post.heartbeat):
            # With no device, pyo's boot may take the whole process down.
            if code != NO_DEVICE:
                self._wires.sound_report.put(SoundReport(0))
            post.absent, post.start_at = True, now + (_SEARCH_SECONDS if never_worked else _RETRY_SECONDS)
        elif code == NO_DEVICE:
            post.absent = True
            if role == "window":
                self._say("There is no display, so there is no window. Ctrl-C quits.")
        elif code == DONE and role != "ports":
            self._wires.flags.stopping |= role == "window"
        elif code in (DONE, LOST_DEVICE):
            post.start_at = now
        else:
            self._crashed(post, now, by_itself=code == CRASHED or not post.heartbeat)

    def _crashed(self, post: Post, now: float, by_itself: bool) -> None:
        post.crashes = [*(crash for crash in post.crashes if crash > now - 30), *[now] * by_itself]
        log = child.log_path(post.role)
        if post.role == "instrument":
            self._wires.flags.restarts += 1
        if len(post.crashes) < _QUICK_CRASHES:
            self._say(f"The {post.role} process stopped and is restarting; see {log}.")
            post.start_at = now
        else:
            self._say(f"The {post.role} process keeps failing; see {log}.")
            post.absent = True
            self._code = CRASHED if post.role == "instrument" else self._code

    def _say(self, text: str) -> None:
        self._terminal.say(text)
        self._wires.from_launcher.put(text)

    def _pass_on_notices(self) -> None:
        for role, notices in self._wires.to_launcher.items():
            for text in notices.take():
                self._terminal.say(text)
            if lost := notices.lost():
                self._terminal.say(f"{lost} more notices of the {role} process came too fast to show.")

    def _close(self) -> None:
        """The instrument goes first, since it has notes to end and files to finish."""
        instrument = self._posts["instrument"]
        self._wires.flags.stopping = True
        self._wait_for([instrument], 5.0 if instrument.heartbeat else 0.0)
        self._wires.flags.closing = True
        self._wait_for(list(self._posts.values()), 1.0)
        if any(self._wires.flags.may_sound):  # the ports had died or hung, and a synth would drone on
            self._start(self._posts["ports"])
            self._wait_for([self._posts["ports"]], _LAST_PORTS_SECONDS)
        self._pass_on_notices()
        self._terminal.close()
        # multiprocessing's own helper would otherwise linger for a moment.
        with suppress(AttributeError, OSError):
            resource_tracker._resource_tracker._stop()  # type: ignore[attr-defined]

    def _wait_for(self, posts: list[Post], seconds: float) -> None:
        deadline = time.monotonic() + seconds
        for process in (post.process for post in posts if post.process):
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
