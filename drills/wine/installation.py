"""Fetches a Windows Python and the Windows wheels, and makes Wine's prefix. Only this needs the network."""

import hashlib
import os
import shutil
import sys
import tempfile
import tomllib
from functools import cache
from pathlib import Path, PureWindowsPath

from packaging.requirements import Requirement

from drills.common import CHECKOUT, OFFLINE, cached, run

PYTHON_VERSION = "3.12"
PROGRAMS = {"wine": "wine wine64", "micromamba": ""}
WINE_ENV = {
    "WINEDEBUG": "-all",
    # No offer to install Mono or Gecko, no menu entries, and no debugger to hold a crashed process.
    "WINEDLLOVERRIDES": "mscoree,mshtml=;winemenubuilder.exe,winedbg.exe=;ucrtbase=n,b",
}
_PIP = sys.executable, "-m", "pip"
_FOR_WINDOWS = "--platform", "win_amd64", "--python-version", PYTHON_VERSION, "--only-binary", ":all:"
# pip reads markers as this machine would, and so misses colorama. Later typers do not start under Wine 8.
_FOR_WINE = "colorama", "typer==0.16.0", "click==8.2.1"
_FOR_BUILDING = "hatchling", "pefile", "pywin32-ctypes"
_END_OF_SHUTIL = "\ndel _winapi.CopyFile2  # Wine lacks it, and shutil can do without\n"


def python() -> Path:
    return cached(f"windows-cpython-{PYTHON_VERSION}", _make_python) / "python.exe"


def prefix() -> Path:
    return cached("wine-prefix-with-ucrt", _make_prefix)


@cache
def libraries() -> Path:
    """What the instrument and its tests depend on, installed."""
    name, wanted = _needs("test")
    return cached(f"windows-libraries-{name}", lambda folder: _install(folder, *wanted))


@cache
def wheels_for_building() -> Path:
    """All that `scripts/build-app` asks pip for."""
    name, wanted = _needs("build", *_FOR_BUILDING)
    download = *_PIP, "download", *_FOR_WINDOWS, *wanted, "--dest"
    return cached(f"windows-wheels-{name}", lambda folder: run(*download, folder))


def install_our_wheel(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as built:
        run(*_PIP, "wheel", "--no-deps", "--wheel-dir", built, CHECKOUT)
        _install(folder, "--no-deps", *Path(built).glob("*.whl"))


def windows_path(path: Path) -> str:
    return str(PureWindowsPath("Z:", path))


def _needs(extra: str, *more: str) -> tuple[str, list[str]]:
    """A digest, so that a change to the list makes a new folder, and the list."""
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = [*project["dependencies"], *project["optional-dependencies"][extra], *_FOR_WINE, *more]
    wanted = [line.partition(";")[0].strip() for line in wanted if _applies(line)]
    return hashlib.sha256(" ".join(wanted).encode()).hexdigest()[:8], wanted


def _applies(line: str) -> bool:
    marker = Requirement(line).marker
    windows = {"sys_platform": "win32", "platform_system": "Windows", "platform_machine": "AMD64"}
    versions = {"python_version": PYTHON_VERSION, "python_full_version": f"{PYTHON_VERSION}.0"}
    return marker is None or marker.evaluate(windows | versions)


def _install(folder: Path, *what: object) -> None:
    run(*_PIP, "install", "--no-compile", "--target", folder, *_FOR_WINDOWS, *what)


def _make_python(folder: Path) -> None:
    """conda-forge's, laid out as python.org's is."""
    with tempfile.TemporaryDirectory() as name:
        made = Path(name, "python")
        platform = "--platform", "win-64", "--channel", "conda-forge"
        run("micromamba", "create", "--yes", "--prefix", made, *platform, f"python={PYTHON_VERSION}")
        for part in ("DLLs", "Lib"):
            shutil.copytree(made / part, folder / part)
        for place, files in (folder, made.glob("*.*")), (folder / "DLLs", made.glob("Library/bin/*.dll")):
            for path in files:
                if not path.name.startswith("api-ms-win-") and not (folder / path.name).exists():
                    shutil.copy(path, place)
    (folder / "DLLs" / "_wmi.pyd").unlink()  # `platform` would ask it what Wine cannot answer
    with (folder / "Lib" / "shutil.py").open("a", encoding="utf-8") as source:
        source.write(_END_OF_SHUTIL)


def _make_prefix(folder: Path) -> None:
    env = os.environ | WINE_ENV | {"WINEPREFIX": str(folder), "DISPLAY": ""}
    run(*OFFLINE, "sh", "-c", "wine wineboot --init && wineserver --wait", env=env)
    # Wine 8's C runtime is too old for numpy. Microsoft's goes where Windows has it.
    runtime = folder / "drive_c" / "windows" / "system32" / "ucrtbase.dll"
    runtime.unlink()
    shutil.copy(python().with_name(runtime.name), runtime)
