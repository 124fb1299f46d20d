"""How the loops that make samples are compiled and cached.

numba refreshes a cache only when the function's own file changes, so each name here ends in a digest of the
file that kernels share. They keep the GIL: another thread that took it would hold up the block.
"""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])

_DIGEST = hashlib.sha256((Path(__file__).parent / "sources" / "slots.py").read_bytes()).hexdigest()[:12]
_OPTIONS = {"fastmath": True, "error_model": "numpy"}


def compiled(function: Function) -> Function:
    function.__qualname__ += f"_{_DIGEST}"
    try:
        return cast(Function, njit(function, cache=True, **_OPTIONS))
    except RuntimeError:  # nowhere to write the cache
        return cast(Function, njit(function, **_OPTIONS))


def inlined(function: Function) -> Function:
    return cast(Function, njit(function, forceinline=True, **_OPTIONS))
