"""How the loops that make samples are compiled.

They keep the GIL, since another thread that took it would hold up the block.
"""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

from scaletor_engine.kernels.cache import cached

Function = TypeVar("Function", bound=Callable[..., Any])

_DIGEST = hashlib.sha256((Path(__file__).parent / "sources" / "slots.py").read_bytes()).hexdigest()[:12]
_OPTIONS: dict[str, bool | str] = {"fastmath": True, "error_model": "numpy"}


def compiled(function: Function) -> Function:
    return cast(Function, cached(function, _DIGEST, **_OPTIONS))


def inlined(function: Function) -> Function:
    return cast(Function, njit(function, forceinline=True, **_OPTIONS))
