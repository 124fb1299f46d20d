"""Pages to print: a take's transcript with the scales that it uses, or a list of scales."""

import base64
import math
from collections.abc import Iterable
from html import escape
from pathlib import Path

from scaletor_engine import Scale

from ..theory.notes import with_signs
from ..theory.tonality import Tonality
from .lead_sheet import part_name, transcript_as_musicxml
from .staff import engrave, engrave_pages
from .transcript import Transcript

MOST_SCALES = 500
_STYLE = Path(__file__).parent / "page" / "sheet.css"


def scales_as_html(title: str, tonalities: Iterable[Tonality], part: str, clef: str) -> str:
    return _page(title, f"Part in {with_signs(part)}, {clef} clef", _cards(tonalities, part, clef))


def transcript_as_html(transcript: Transcript, part: str, clef: str) -> str:
    pages = "".join(
        f"<figure>{_image(svg)}</figure>\n"
        for svg in engrave_pages(transcript_as_musicxml(transcript, part, clef, is_for_print=True))
    )
    first, last = transcript.bars[0], transcript.bars[-1]
    opening = max(beat for beat in transcript.harmonies if beat <= first.start)
    used = (
        each.tonality
        for beat, each in transcript.harmonies.items()
        if opening <= beat < last.start + last.beats
    )
    return _page(
        transcript.title, part_name(transcript, part), pages + _cards(dict.fromkeys(used), part, clef)
    )


def _page(title: str, about: str, body: str) -> str:
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        f"<title>{escape(title)}</title>\n<style>\n{_STYLE.read_text(encoding='utf-8')}</style>\n"
        f"<header><h1>{escape(title)}</h1><p>{about}</p></header>\n{body}</html>\n"
    )


def _cards(tonalities: Iterable[Tonality], part: str, clef: str) -> str:
    cards = (_card(number, each.written_for(part), clef) for number, each in enumerate(tonalities, 1))
    return f"<main>\n{''.join(cards)}</main>\n"


def _card(number: int, written: Tonality, clef: str) -> str:
    picture = _image(engrave(written, clef)) if written.scale.divisions == 12 else _polygon(written.scale)
    symbol = written.symbol()
    return (
        f"<section><small>{number}</small><h2>{escape(written.title)}</h2>{picture}"
        f"<p>{' '.join(written.note_captions)} "
        f"<i>{escape(symbol.signed) + ' · ' if symbol else ''}{written.scale}</i></p></section>\n"
    )


def _image(svg: str) -> str:
    """So that the identifiers in one picture cannot meet those in another, and its words stay words."""
    return f'<img alt="" src="data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}">'


def _polygon(scale: Scale) -> str:
    turns = (math.tau * note / scale.divisions for note in scale.notes)
    points = " ".join(f"{math.sin(turn):.3f},{-math.cos(turn):.3f}" for turn in turns)
    return f'<svg viewBox="-1.1 -1.1 2.2 2.2"><circle r="1"/><polygon points="{points}"/></svg>'
