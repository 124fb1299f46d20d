"""The very first start of the application, from the double click to the first sound at the speakers.

It builds the archive, unless `SCALETOR_ARCHIVE` names one.
"""

import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from scaletor_live.installation import TITLE
from tests.pipewire import PipeWire
from tests.rig import TETHER, Display, bare_environment
from tests.support import ROOT

from .figure import Figure, at_most

STARTS = 3
_AUDIBLE = 0.001
_PATIENCE_SECONDS = 120

FIRST = Figure("From the very first opening of the application to the first sound", "s", at_most(5), 1)


def archive_in(folder):
    if given := os.environ.get("SCALETOR_ARCHIVE"):
        return Path(given)
    subprocess.run([sys.executable, ROOT / "scripts" / "build-app", "--output", folder], stdout=2, check=True)
    return next(folder.iterdir())


@contextmanager
def running(*command, **options):
    with subprocess.Popen([*TETHER, *command], **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def seconds_to_sound(program, home, env):
    """The ear's own delay counts too, so the figure errs on the slow side."""
    ear = "parec", "--device=speakers.monitor", "--format=float32le", "--latency-msec=20"
    with running(*ear, env=env, stdout=subprocess.PIPE) as listening:

        def is_heard():
            return np.abs(np.frombuffer(listening.stdout.read(4096), np.float32)).max() > _AUDIBLE

        assert not is_heard()
        opened = time.perf_counter()
        with running(program, env=env | {"HOME": str(home)}):
            while not is_heard():
                assert time.perf_counter() - opened < _PATIENCE_SECONDS, "the application made no sound"
            return time.perf_counter() - opened


def measure():
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        shutil.unpack_archive(archive_in(folder / "archive"), folder)
        stack.callback((display := Display()).stop)
        # Each start has a new home, and nothing else may lead it to a cache or to what an earlier one saved.
        env = {
            k: v for k, v in bare_environment().items() if not k.startswith(("SCALETOR_", "XDG_", "NUMBA_"))
        }
        starts = []
        for number in range(STARTS):
            (home := folder / f"home-{number}").mkdir()
            with ExitStack() as sound:
                sound.callback((speakers := PipeWire()).stop)
                starts.append(
                    seconds_to_sound(folder / TITLE / TITLE, home, env | display.env | speakers.env)
                )
        yield FIRST, starts
