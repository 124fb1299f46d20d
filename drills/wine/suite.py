"""Runs the checkout's tests, but for those that need JACK or X, with the Windows Python."""

import sys
import tempfile
from pathlib import Path

from drills.common import CHECKOUT, SOURCES

from .installation import libraries
from .windows import Windows


def main() -> int:
    with tempfile.TemporaryDirectory(prefix="wine-drill-") as folder:
        windows = Windows(Path(folder), [*SOURCES, libraries()], {"PYTHONUNBUFFERED": "1"})
        pytest = "-m", "pytest", "--ignore=tests/live", "--timeout=900", "-p", "no:cacheprovider"
        try:
            return windows.start(*pytest, *sys.argv[1:], cwd=CHECKOUT, echo=True).wait()
        finally:
            windows.shut_down()


if __name__ == "__main__":
    sys.exit(main())
