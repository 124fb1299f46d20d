"""Gets Wine ready, then runs the checks, or the test suite, where there is no network."""

import argparse
import sys
import tempfile
from pathlib import Path

from drills.common import DESKTOP, PYTEST, python_offline, require

from . import installation


def main() -> int:
    parser = argparse.ArgumentParser("wine-drill", epilog="Other arguments go to pytest.", allow_abbrev=False)
    parser.add_argument("--suite", action="store_true", help="run the tests that need no JACK or X instead")
    options, for_pytest = parser.parse_known_args()
    require(DESKTOP | installation.PROGRAMS)
    for fetch in (installation.python, installation.libraries, installation.prefix):
        fetch()
    if options.suite:
        return python_offline("-m", "drills.wine.suite", *for_pytest)
    with tempfile.TemporaryDirectory(prefix="wine-drill-") as wheel:
        installation.install_our_wheel(Path(wheel))
        return python_offline(*PYTEST, "drills/wine/checks.py", f"--installed-wheel={wheel}", *for_pytest)


if __name__ == "__main__":
    sys.exit(main())
