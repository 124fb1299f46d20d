"""Gives numba the kernels that were compiled when the application was built.

numba reads and writes one cache, and the application's folder may be read-only. So they are copied into the
player's cache, where whatever is missing, such as the code for an older processor, is compiled and kept.
"""

import os
import platform
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import platformdirs

from ..installation import COMMAND
from ..library import folders


class Processor(NamedTuple):
    """A family of processors, in LLVM's words. numba takes from its cache only what was made for these."""

    name: str
    features: tuple[str, ...]

    def runs_on(self, host: Mapping[str, bool]) -> bool:
        return all(host.get(feature, False) for feature in self.features)


X86_64_V3 = Processor("x86-64-v3", ("avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave"))
APPLE_SILICON = Processor("apple-m1", ())


def processor() -> Processor | None:
    """The family for which kernels are shipped, if this machine belongs to one."""
    if sys.platform == "darwin" and platform.machine() == "arm64":
        return APPLE_SILICON
    return X86_64_V3 if X86_64_V3.runs_on(_host_features()) else None


def settings(folder: Path, family: Processor | None) -> dict[str, str]:
    """The environment in which numba keeps its cache in `folder`. With no family, it suits this very chip."""
    cache = {"NUMBA_CACHE_DIR": str(folder), "NUMBA_CACHE_LOCATOR_CLASSES": f"{__package__}.locator.Locator"}
    if family is None:
        return cache
    features = ",".join(f"+{feature}" for feature in family.features)
    return cache | {"NUMBA_CPU_NAME": family.name, "NUMBA_CPU_FEATURES": features}


def prepare(kernels: Path) -> dict[str, str]:
    """Returns the settings. `kernels` holds one folder, whose name is that of this build alone."""
    [shipped] = (path for path in kernels.iterdir() if path.is_dir())
    own = _players_cache() / "kernels" / shipped.name
    with suppress(OSError):  # it then starts slowly, but it starts
        for path in shipped.iterdir():
            copy = own / path.name
            # An index grows as kernels are added to it. A shorter file has been damaged.
            if not copy.exists() or copy.stat().st_size < path.stat().st_size:
                _copy(path, copy)
    return settings(own, processor())


def _copy(path: Path, copy: Path) -> None:
    """Without waiting for the disk, since the next start mends what a power cut has lost."""
    copy.parent.mkdir(parents=True, exist_ok=True)
    draft = copy.with_name(f"{os.getpid()}.draft")
    draft.write_bytes(path.read_bytes())
    draft.replace(copy)


def _players_cache() -> Path:
    if os.environ.get("SCALETOR_HOME"):
        return folders.home().absolute() / "cache"
    return platformdirs.user_cache_path(COMMAND, False)


def _host_features() -> Mapping[str, bool]:
    from llvmlite import binding

    try:
        return dict(binding.get_host_cpu_features())
    except RuntimeError:
        return {}
