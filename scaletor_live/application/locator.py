"""Tells numba where the application's kernels are cached. `kernel_cache.settings` names this class.

numba's own locators go by the source's path and by the program's file, which change as the application moves.
"""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Self

from numba import config


class Locator:
    def __init__(self, function: Callable[..., object], file: str) -> None:
        self._line = function.__code__.co_firstlineno
        self._py_file = file  # numba reads it for a warning

    @classmethod
    def from_function(cls, function: Callable[..., object], file: str) -> Self | None:
        locator = cls(function, file)
        try:
            locator.ensure_cache_path()
        except OSError:
            return None
        return locator

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=self.get_cache_path()).close()

    def get_cache_path(self) -> str:
        return str(config.CACHE_DIR)

    def get_source_stamp(self) -> str:
        """Each build has a folder of its own, in which nothing goes stale."""
        return Path(self.get_cache_path()).name

    def get_disambiguator(self) -> str:
        return str(self._line)
