"""Compiles the kernels for a whole family of processors."""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import files, version
from pathlib import Path

from scaletor_live.application import kernel_cache
from scaletor_live.installation import COMMAND

from . import BuildError

WARM_UP = "-m", "scaletor_live.application.warm_up"


@contextmanager
def compiling(parent: Path) -> Iterator[Path]:
    """The folder is filled while the body runs. What the last build left in it is used again."""
    if not (family := kernel_cache.processor()):
        raise BuildError("this processor could not run the kernels; build on x86-64-v3 or Apple silicon")
    folder = parent / _digest()
    for stale in set(parent.glob("*")) - {folder}:
        shutil.rmtree(stale)
    parent.mkdir(parents=True, exist_ok=True)
    env = os.environ | kernel_cache.settings(folder, family)
    with subprocess.Popen([sys.executable, *WARM_UP], env=env, cwd=parent, stdout=subprocess.DEVNULL) as job:
        try:
            yield folder
        except BaseException:
            job.kill()
            raise
    if job.returncode:
        raise BuildError("the kernels could not be compiled; the reason is above")


def _digest() -> str:
    """Of all that compiled code could depend on."""
    sources = sorted(
        f"{path} {path.hash.value}" for path in files(COMMAND) or () if path.hash and path.suffix == ".py"
    )
    libraries = map(version, ("numba", "llvmlite", "numpy"))
    return hashlib.sha256("\n".join([sys.version, *libraries, *sources]).encode()).hexdigest()[:16]
