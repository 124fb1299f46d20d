"""Runs the checks in the virtual machine, with the Python that runs this. Arguments go to pytest."""

import os
import sys
import tempfile
from pathlib import Path

from drills.common import CHECKOUT, PYTEST, SOURCES, require, run

from .machine import SHARED, run_inside

# Compiling under emulation takes minutes, so it is done out here, for a processor that any machine can be.
_ANY_PROCESSOR = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}


def main() -> int:
    require(
        {
            "qemu-system-x86_64": "qemu-system-x86",
            "busybox": "busybox-static",
            "cpio": "cpio",
            "aconnect": "alsa-utils",
        }
    )
    with tempfile.TemporaryDirectory(prefix="alsa-drill-") as name:
        shared = Path(name)
        sources = os.pathsep.join(map(str, SOURCES))
        env = _ANY_PROCESSOR | {"PYTHONPATH": sources, "PATH": os.defpath, "LANG": "C.UTF-8"}
        compiling = env | {"NUMBA_CACHE_DIR": str(shared / "numba")}
        run(sys.executable, "-c", "from scaletor_engine.warm_up import warm_up; warm_up()", env=compiling)
        run(sys.executable, "-m", "compileall", *SOURCES[1:], CHECKOUT / "scaletor_live")
        print("Starting the virtual machine. It is emulated, so this takes some minutes.", flush=True)
        env |= {"NUMBA_CACHE_DIR": str(SHARED / "numba"), "HOME": "/run", "TMPDIR": "/run"}
        return run_inside(
            [sys.executable, *PYTEST, "-p", "no:hypothesispytest", "drills/alsa/checks.py", *sys.argv[1:]],
            env,
            shared,
        )


if __name__ == "__main__":
    sys.exit(main())
