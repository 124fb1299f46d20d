"""A player's computer, on which the archive has been unpacked. It has the speakers and display of `env`."""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from abc import ABC, abstractmethod
from pathlib import Path
from typing import ClassVar

import psutil

from drills.common import CHECKOUT, cached, run
from drills.wine import installation
from drills.wine.installation import windows_path
from drills.wine.windows import Program, Windows
from scaletor_live.installation import COMMAND, RESOURCES, TITLE

_BUILD = CHECKOUT / "scripts" / "build-app"
# The least that a desktop has: PipeWire's clients, and what SDL needs of X.
_ON_A_DESKTOP = "pipewire-alsa", "pipewire-bin", "libx11-6", "libxcursor1", "libxext6", "libxi6", "libxrandr2"


class Computer(ABC):
    programs: ClassVar[dict[str, str]]
    suffix = ""

    def __init__(self, application: Path, folder: Path, env: dict[str, str]) -> None:
        self.application, self.resources = application, application / RESOURCES
        self.folder, self.home = folder, folder / "home"
        self.opened: list[Program] = []

    @staticmethod
    @abstractmethod
    def set_up() -> None:
        """Fetches what it needs, once only."""

    @staticmethod
    @abstractmethod
    def build(flags: dict[str, Path]) -> int: ...

    @abstractmethod
    def _start(self, program: Path, arguments: list[str]) -> Program: ...

    def open(self, *arguments: object) -> Program:
        """With no arguments, this is a double click."""
        self.opened.append(self._start(self.application / f"{TITLE}{self.suffix}", list(map(str, arguments))))
        return self.opened[-1]

    def command(self, *arguments: object) -> str:
        program = self._start(self.application / f"{COMMAND}{self.suffix}", list(map(str, arguments)))
        assert program.wait() == 0, program.said
        return program.said

    def processes(self) -> list[psutil.Process]:
        """They are known by the folder that they started in."""
        return [each for each in psutil.process_iter(["name", "cwd"]) if each.info["cwd"] == str(self.folder)]

    def logs(self) -> str:
        return "".join(path.read_text("utf-8", "replace") for path in sorted(self.home.glob("logs/*.log")))

    def shut_down(self) -> None:
        for process in self.processes():
            process.kill()


class CleanLinux(Computer):
    """A root that debootstrap has made. Only the player's own folder can be written to."""

    programs: ClassVar = {"debootstrap": "debootstrap", "bwrap": "bubblewrap"}

    def __init__(self, application: Path, folder: Path, env: dict[str, str]) -> None:
        super().__init__(application, folder, env)
        self.home = folder / ".local" / "share" / COMMAND
        self._env = env | {"HOME": str(folder), "PATH": "/usr/bin:/bin", "LANG": "C.UTF-8"}

    @staticmethod
    def set_up() -> None:
        assert not list(_root().glob("usr/*/*python*"))

    @staticmethod
    def build(flags: dict[str, Path]) -> int:
        return subprocess.call([sys.executable, _BUILD, *(f"{flag}={path}" for flag, path in flags.items())])

    def _start(self, program: Path, arguments: list[str]) -> Program:
        command = ["bwrap", "--ro-bind", _root(), "/", "--dev", "/dev", "--proc", "/proc", "--tmpfs", "/tmp"]
        for path in self.application, "/tmp/.X11-unix", self._env["XDG_RUNTIME_DIR"]:
            command += ["--ro-bind", path, path]
        command += ["--bind", self.folder, self.folder, "--chdir", self.folder, program, *arguments]
        return Program(list(map(str, command)), self._env, self.folder, echo=False)


class WineComputer(Computer):
    programs: ClassVar = installation.PROGRAMS
    suffix = ".exe"

    def __init__(self, application: Path, folder: Path, env: dict[str, str]) -> None:
        super().__init__(application, folder, env)
        self._windows = Windows(folder, [], env)

    @staticmethod
    def set_up() -> None:
        installation.prefix()

    @staticmethod
    def build(flags: dict[str, Path]) -> int:
        wheels = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": windows_path(installation.wheels_for_building())}
        with tempfile.TemporaryDirectory(prefix="app-drill-") as folder:
            windows = Windows(Path(folder), [], wheels)
            words = (f"{flag}={windows_path(path)}" for flag, path in flags.items())
            try:
                return windows.start(windows_path(_BUILD), *words, echo=True).wait()
            finally:
                windows.shut_down()

    def shut_down(self) -> None:
        self._windows.shut_down()

    def _start(self, program: Path, arguments: list[str]) -> Program:
        return Program(["wine", str(program), *arguments], self._windows.env, self.folder, echo=False)


COMPUTERS: dict[str, type[Computer]] = {"linux": CleanLinux, "windows": WineComputer}


def _root() -> Path:
    """Of this machine's own release, since the application needs the C library that it was built with."""
    release = platform.freedesktop_os_release()["VERSION_CODENAME"]

    def make(folder: Path) -> None:
        if os.geteuid():
            sys.exit("debootstrap must be run by root, so run this drill once with sudo.")
        run("debootstrap", "--variant=minbase", f"--include={','.join(_ON_A_DESKTOP)}", release, folder)
        shutil.rmtree(folder / "var" / "cache" / "apt")

    return cached(f"clean-{release}", make)
