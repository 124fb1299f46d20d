# mypy: disable-error-code="no-untyped-call, misc, attr-defined"
"""numba's cache of compiled code, made quick to load and proof against a damaged file."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys


class _QuickCache(FunctionCache):
    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """numba would first import all of its compiler, which takes longer than loading every kernel."""
        rtsys.initialize(target_context)
        try:
            return self._load_overload(sig, target_context)
        except (OSError, EOFError, pickle.UnpicklingError):
            with suppress(OSError):
                self.flush()
            return None


def cached(function: Callable[..., Any], digest: str, **options: bool | str) -> Any:
    """numba refreshes a cache only when the function's own file changes. `digest` stands for the others."""
    function.__qualname__ += f"_{digest}"
    kernel = njit(function, **options)
    with suppress(RuntimeError):  # nowhere to write the cache
        kernel.enable_caching()
        if hasattr(FunctionCache, "_load_overload"):  # which a later numba may lack
            kernel._cache = _QuickCache(function)
    return kernel
