# mypy: disable-error-code="no-untyped-def, no-untyped-call, untyped-decorator"
"""How the kernels are compiled."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import intrinsic

from .cache import cached

Function = TypeVar("Function", bound=Callable[..., Any])

_FOLDER = Path(__file__).parent
SOURCES = (*sorted(_FOLDER.glob("[!.]*.py")), _FOLDER.parent / "tables.py")
"""Every file from which compiled code may take a function, a constant or a layout."""
_DIGEST = hashlib.sha256(b"".join(path.read_bytes() for path in SOURCES)).hexdigest()[:12]


def compiled(function: Function) -> Function:
    return cast(Function, cached(function, _DIGEST, nogil=True, error_model="numpy"))


def inlined(function: Function) -> Function:
    # Without reference counts, which would cost more than the work in these small functions.
    return cast(Function, njit(function, error_model="numpy", forceinline=True, _nrt=False))


@intrinsic
def _count_bits(_context, value):
    return value(value), lambda _c, builder, _s, arguments: builder.ctpop(arguments[0])


count_bits: Callable[[Any], Any] = _count_bits
