"""What both drills need before they start: programs, a cache, and commands that must succeed."""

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


def require(packages: dict[str, str]) -> None:
    """Takes programs, each with the Debian package that holds it."""
    if missing := sorted({package for program, package in packages.items() if not shutil.which(program)}):
        sys.exit(f"This drill lacks some programs. On Debian: sudo apt-get install {' '.join(missing)}")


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


def cached(name: str, make: Callable[[Path], None]) -> Path:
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
