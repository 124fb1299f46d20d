"""Verovio, which engraves, set up so that it finds its fonts wherever it is installed."""

from collections.abc import Mapping
from contextlib import AbstractContextManager, chdir, nullcontext
from pathlib import Path

import verovio

FONTS = Path(verovio.__file__).with_name("data")


class Engraver:
    """On Windows, Verovio cannot open a path with an accent in it, so it works from inside such a folder."""

    def __init__(self, options: Mapping[str, object], fonts: Path = FONTS) -> None:
        self._fonts, self._is_plain = fonts, str(fonts).isascii()
        verovio.enableLog(verovio.LOG_OFF)
        with self._near_fonts():
            self._toolkit = verovio.toolkit(False)
            self._toolkit.setResourcePath(str(fonts) if self._is_plain else ".")
            self._toolkit.setOptions(dict(options))

    def pages_of(self, musicxml: str) -> list[str]:
        """As SVG."""
        with self._near_fonts():
            self._toolkit.loadData(musicxml)
            return [self._toolkit.renderToSVG(page + 1) for page in range(self._toolkit.getPageCount())]

    def _near_fonts(self) -> AbstractContextManager[None]:
        return nullcontext() if self._is_plain else chdir(self._fonts)
