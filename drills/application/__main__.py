"""Builds the archive, unless it is given one, and then runs the checks where there is no network."""

import argparse
import sys
from pathlib import Path

from filelock import FileLock

from drills.common import CHECKOUT, DESKTOP, PYTEST, cache, python_offline, require

from .computers import COMPUTERS

_BANK = Path("/usr/share/sounds/sf3/MuseScore_General_Lite.sf3")
_CREDIT = Path("/usr/share/doc/musescore-general-soundfont-small/copyright")


def main() -> int:
    parser = argparse.ArgumentParser("app-drill", epilog="Other arguments go to pytest.", allow_abbrev=False)
    parser.add_argument("system", choices=COMPUTERS)
    parser.add_argument("--archive", type=Path, metavar="FILE", help="try this one, and build none")
    options, for_pytest = parser.parse_known_args()
    kind = COMPUTERS[options.system]
    require(DESKTOP | kind.programs)
    kind.set_up()
    archive = options.archive.absolute() if options.archive else _built(options.system)
    checks = "drills/application/checks.py"
    return python_offline(*PYTEST, checks, f"--system={options.system}", f"--archive={archive}", *for_pytest)


def _built(system: str) -> Path:
    if not _BANK.exists():
        sys.exit(
            "This drill puts a bank in. On Debian: sudo apt-get install musescore-general-soundfont-small"
        )
    work, output = cache() / f"building-for-{system}", CHECKOUT / "dist"
    flags = {"--bank": _BANK, "--bank-credit": _CREDIT, "--work": work, "--output": output}
    with FileLock(work.with_suffix(".lock")):
        if COMPUTERS[system].build(flags):
            sys.exit("The build failed.")
    return max(output.glob(f"*-{system}-*"), key=lambda path: path.stat().st_mtime)


if __name__ == "__main__":
    sys.exit(main())
