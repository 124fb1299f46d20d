"""What the drills need before they start: programs, a cache, and commands that must succeed."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import platformdirs
from filelock import FileLock

CHECKOUT = Path(__file__).resolve().parent.parent
SOURCES = [CHECKOUT, CHECKOUT / "engine", CHECKOUT / "controllers"]
# Each check is named as it runs, and prints what it saw. A slow machine is no fault.
PYTEST = "-m", "pytest", "--verbose", "--capture=no", "--tb=short", "--timeout=1800", "-p", "no:cacheprovider"
# With a network of its own, Xvfb takes every display for free, and would replace the desktop's socket.
_OWN_DISPLAYS = "mkdir -p /tmp/.X11-unix && mount -t tmpfs displays /tmp/.X11-unix"
_SET_UP = f'{_OWN_DISPLAYS} && ip link set lo up && exec "$@"'
OFFLINE = "unshare", "--net", "--mount", "--map-root-user", "sh", "-c", _SET_UP, "sh"
"""Before a command, so that it has no network but its own loopback."""
DESKTOP = {
    "ip": "iproute2",
    "Xvfb": "xvfb",
    "xdotool": "xdotool",
    "dbus-daemon": "dbus",
    "pipewire": "pipewire",
    "pipewire-pulse": "pipewire-pulse",
    "wireplumber": "wireplumber",
    "parec": "pulseaudio-utils",
}
"""For a screen and speakers, offline."""


def require(packages: dict[str, str]) -> None:
    """Takes programs, each with the Debian package that holds it, if one does."""
    if missing := [program for program in packages if not shutil.which(program)]:
        in_debian = " ".join(sorted({packages[program] for program in missing} - {""}))
        remedy = f" On Debian: sudo apt-get install {in_debian}" if in_debian else ""
        sys.exit(f"This drill lacks {', '.join(missing)}.{remedy}")


def python_offline(*arguments: object) -> int:
    return subprocess.call([*OFFLINE, sys.executable, *map(str, arguments)], cwd=CHECKOUT)


def saw(text: object) -> None:
    print(f"\n    {text}", end=" ", flush=True)


def run(*command: object, **options: object) -> str:
    """Returns the output, which is shown only if the command fails."""
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, errors="replace", **options)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}This failed: {' '.join(words)}")
    return done.stdout


def cache() -> Path:
    chosen = os.environ.get("SCALETOR_DRILL_CACHE")
    return Path(chosen).expanduser().resolve() if chosen else platformdirs.user_cache_path("scaletor-drills")


def cached(name: str, make: Callable[[Path], object]) -> Path:
    """A folder that is filled once. It takes its name only when it is whole."""
    folder, draft = cache() / name, cache() / f"{name}.draft"
    cache().mkdir(parents=True, exist_ok=True)
    with FileLock(cache() / f"{name}.lock"):
        if not folder.exists():
            print(f"Making {folder}, once only.", flush=True)
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            make(draft)
            draft.rename(folder)
    return folder
