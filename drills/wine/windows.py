"""One Windows machine, as far as Wine is one."""

import shutil
import socket
import subprocess
import threading
from pathlib import Path

import psutil

from tests import rig
from tests.rig import QUIET, bare_environment

from . import installation
from .installation import WINE_ENV, windows_path


class Program(subprocess.Popen):
    """Python under Wine takes only pipes for its streams. `said` is all that it has written so far."""

    def __init__(self, command: list[str], env: dict[str, str], cwd: Path, echo: bool) -> None:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        super().__init__(command, env=env, cwd=cwd, encoding="utf-8", errors="replace", **pipes)
        self.said = ""
        self._reader = threading.Thread(target=self._read, args=(echo,), daemon=True)
        self._reader.start()

    def wait(self, timeout: float | None = None) -> int:
        code = super().wait(timeout)
        self._reader.join(1)  # not to the end of the pipe, which Wine's services keep open
        return code

    def tell(self) -> None:
        """Gives a line to a program that waits for one."""
        print(file=self.stdin, flush=True)

    def _read(self, echo: bool) -> None:
        for line in self.stdout:
            self.said += line
            if echo:
                print(line, end="", flush=True)


class Windows:
    """Its Python imports from `sources`. `env` names its sound server and its display."""

    def __init__(self, folder: Path, sources: list[Path], env: dict[str, str]) -> None:
        self.folder, self.home = folder, folder / "home"
        prefix = folder / "prefix"
        # Wine has a server for each prefix, so a registry of its own keeps this machine apart from others.
        shutil.copytree(
            installation.prefix(), prefix, symlinks=True, ignore=shutil.ignore_patterns("drive_c")
        )
        (prefix / "drive_c").symlink_to(installation.prefix() / "drive_c")
        self._python = ["wine", str(installation.python())]
        self.env = bare_environment() | WINE_ENV | env
        self.env |= {
            "WINEPREFIX": str(prefix),
            "PYTHONPATH": ";".join(map(windows_path, sources)),
            "SCALETOR_HOME": windows_path(self.home),
        }

    def start(self, *arguments: object, cwd: Path | None = None, echo: bool = False) -> Program:
        return Program([*self._python, *map(str, arguments)], self.env, cwd or self.folder, echo)

    def run(self, *arguments: object) -> str:
        program = self.start(*arguments)
        assert program.wait() == 0, program.said
        return program.said

    def set_dpi(self, dpi: int) -> None:
        key = r"HKCU\Control Panel\Desktop"
        command = ["wine", "reg", "add", key, "/v", "LogPixels", "/t", "REG_DWORD", "/d", str(dpi), "/f"]
        subprocess.run(command, env=self.env, check=True, **QUIET)
        self.shut_down()

    def pythons(self) -> list[psutil.Process]:
        """Wine's processes are nobody's children, so they are known by the folder that they started in."""
        return [
            process
            for process in psutil.process_iter(["name", "cwd"])
            if process.info == {"name": "python.exe", "cwd": str(self.folder)}
        ]

    def log(self, role: str) -> str:
        path = self.home / "logs" / f"{role}.log"
        return path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""

    def shut_down(self) -> None:
        for option in ("--kill", "--wait"):
            subprocess.run(["wineserver", option], env=self.env, check=False)


class Show(rig.Show):
    """`scaletor-live play` on Windows. `through` is a program that starts it."""

    def __init__(self, windows: Windows, *arguments: object, through: tuple[Path, ...] = ()) -> None:
        self._windows = windows
        self.port = rig.free_port(socket.SOCK_DGRAM)
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.bind(("127.0.0.1", 0))
        self.errors, self.news = [], []
        play = "-m", "scaletor_live", "play", "--seed", 1, "--osc", self.port
        self.process = windows.start(*through, *play, *arguments)
        self.get("beta", seconds=300)

    @property
    def said(self) -> str:
        return self.process.said

    def family(self) -> list[psutil.Process]:
        return self._windows.pythons()
