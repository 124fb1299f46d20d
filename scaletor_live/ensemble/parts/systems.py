"""Engraves written notes a system at a time, so that the browser can break the pages for any paper."""

from functools import cache
from pathlib import Path

import verovio

_OPTIONS = {
    "adjustPageHeight": True,
    "header": "none",
    "footer": "none",
    "svgViewBox": True,
    "pageWidth": 2000,
    "pageMarginLeft": 25,
    "pageMarginRight": 5,
    "pageMarginTop": 15,
    "pageMarginBottom": 15,
    "systemMaxPerPage": 1,
    "minLastJustification": 0.45,
    "smuflTextFont": "none",
}


def systems_of(musicxml: str) -> list[str]:
    """As SVG, for a page that has the music font."""
    verovio.enableLog(verovio.LOG_OFF)
    toolkit = verovio.toolkit()
    toolkit.setOptions(_OPTIONS | {"breaks": "line" if 'new-system="yes"' in musicxml else "auto"})
    toolkit.loadData(musicxml)
    return [toolkit.renderToSVG(page + 1) for page in range(toolkit.getPageCount())]


@cache
def music_font() -> str:
    """Verovio's own, as CSS that holds it whole."""
    return (Path(verovio.__file__).with_name("data") / "Leipzig.css").read_text(encoding="utf-8")
