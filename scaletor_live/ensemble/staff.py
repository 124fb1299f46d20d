"""Engraves one scale as SVG."""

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


@lru_cache(maxsize=128)  # for the stands that ask at one change; each browser keeps its own
def engrave(written: Tonality, clef: str, marked: frozenset[str] = frozenset(), colour: str = "") -> str:
    """The notes named in `marked` are drawn in `colour`."""
    toolkit = _toolkit()
    toolkit.loadData(scales_as_musicxml("", [written], "C", clef, (marked, colour)))
    return str(toolkit.renderToSVG(1))


@cache
def _toolkit() -> Any:
    verovio.enableLog(verovio.LOG_OFF)
    toolkit = verovio.toolkit()
    toolkit.setOptions(_OPTIONS)
    return toolkit
