"""Runs what has been built, before it is packed."""

import os
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from scaletor_live.application import kernel_cache
from scaletor_live.installation import KERNELS, resources_of

from . import BuildError
from .kernels import WARM_UP


def try_out(program: Path) -> None:
    """It must hold every module, and find every kernel in a place other than that where it was compiled."""
    [shipped] = (resources_of(program) / KERNELS).iterdir()
    with TemporaryDirectory() as name:
        cache = shutil.copytree(shipped, Path(name, shipped.name))
        env = os.environ | kernel_cache.settings(cache, kernel_cache.processor())

        def run(*arguments: str) -> str:
            done = subprocess.run([program, *arguments], env=env, capture_output=True, errors="replace")
            if done.returncode:
                raise BuildError(f"the application does not run:\n{done.stderr}")
            return done.stdout

        run("-m", "scaletor_live.application.import_all")
        if count := int(run(*WARM_UP)):
            raise BuildError(f"the application compiled {count} functions again, so it would start slowly")
