"""Gets Wine ready, then runs the checks, or the test suite, where there is no network."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from drills.common import CHECKOUT, PYTEST, require

from . import installation

_PACKAGES = {
    "wine": "wine wine64",
    "ip": "iproute2",
    "Xvfb": "xvfb",
    "xdotool": "xdotool",
    "dbus-daemon": "dbus",
    "pipewire": "pipewire",
    "pipewire-pulse": "pipewire-pulse",
    "wireplumber": "wireplumber",
    "parec": "pulseaudio-utils",
}


def main() -> int:
    parser = argparse.ArgumentParser("wine-drill", epilog="Other arguments go to pytest.", allow_abbrev=False)
    parser.add_argument("--suite", action="store_true", help="run the tests that need no JACK or X instead")
    options, for_pytest = parser.parse_known_args()
    require(_PACKAGES)
    for fetch in (installation.python, installation.libraries, installation.prefix):
        fetch()
    if options.suite:
        return _offline("-m", "drills.wine.suite", *for_pytest)
    with tempfile.TemporaryDirectory(prefix="wine-drill-") as wheel:
        installation.install_our_wheel(Path(wheel))
        return _offline(*PYTEST, "drills/wine/checks.py", f"--installed-wheel={wheel}", *for_pytest)


def _offline(*arguments: str) -> int:
    return subprocess.run([*installation.OFFLINE, sys.executable, *arguments], cwd=CHECKOUT).returncode


if __name__ == "__main__":
    sys.exit(main())
