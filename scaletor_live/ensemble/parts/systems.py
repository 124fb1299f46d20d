"""Engraves written notes a system at a time, so that the browser can break the pages for any paper."""

from functools import cache

from ..engraver import FONTS, Engraver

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
    breaks = "line" if 'new-system="yes"' in musicxml else "auto"
    return Engraver(_OPTIONS | {"breaks": breaks}).pages_of(musicxml)


@cache
def music_font() -> str:
    """Verovio's own, as CSS that holds it whole."""
    return (FONTS / "Leipzig.css").read_text(encoding="utf-8")
