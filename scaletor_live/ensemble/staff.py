"""Engraves one scale as SVG."""

from functools import cache, lru_cache

from ..theory.tonality import Tonality
from .engraver import Engraver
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
    return _engraver().pages_of(scales_as_musicxml("", [written], "C", clef, (marked, colour)))[0]


@cache
def _engraver() -> Engraver:
    return Engraver(_OPTIONS)
