"""Engraves one scale, or the pages of a part, as SVG."""

import re
from functools import cache, lru_cache
from typing import Any

import verovio

from ..theory.tonality import Tonality
from .scale_list import scales_as_musicxml

_OPTIONS = {
    "adjustPageHeight": True,
    "adjustPageWidth": True,
    "breaks": "none",
    "header": "none",
    "footer": "none",
    "svgViewBox": True,
    "spacingLinear": 0.2,
    "pageMarginLeft": 8,
    "pageMarginRight": 8,
    "pageMarginTop": 0,
    "pageMarginBottom": 10,
    "staffLineWidth": 0.2,
}
_PAGE_OPTIONS = {
    "adjustPageHeight": True,
    "header": "none",
    "footer": "none",
    "svgViewBox": True,
    "pageWidth": 2000,
    "pageHeight": 2650,
    "spacingSystem": 7,
    "minLastJustification": 0.45,
    "smuflTextFont": "embedded",
}


@lru_cache(maxsize=512)
def engrave(written: Tonality, clef: str, marked: frozenset[str] = frozenset(), colour: str = "") -> str:
    """The notes named in `marked` are drawn in `colour`."""
    toolkit = _toolkit()
    toolkit.loadData(scales_as_musicxml("", [written], "C", clef, (marked, colour)))
    return str(toolkit.renderToSVG(1))


def engrave_pages(musicxml: str) -> list[str]:
    verovio.enableLog(verovio.LOG_OFF)
    toolkit = verovio.toolkit()
    toolkit.setOptions(_PAGE_OPTIONS | {"breaks": "line" if "new-system" in musicxml else "auto"})
    # The page has a heading of its own.
    toolkit.loadData(re.sub(r"(?<=<part-name>)[^<]*", "", musicxml))
    return [toolkit.renderToSVG(page + 1) for page in range(toolkit.getPageCount())]


@cache
def _toolkit() -> Any:
    verovio.enableLog(verovio.LOG_OFF)
    toolkit = verovio.toolkit()
    toolkit.setOptions(_OPTIONS)
    return toolkit
