"""Pages to print: a part, a book of parts, or a list of scales."""

import base64
import math
from collections.abc import Sequence
from html import escape
from pathlib import Path

from scaletor_engine import Scale

from ...errors import printable
from ...theory.notes import note_name, with_signs
from ...theory.tonality import Tonality
from ..staff import engrave
from .lead_sheet import as_musicxml
from .piece import Piece, feel_words
from .player import Player
from .slashes import slash_lines, tempo_mark
from .systems import music_font, systems_of

MOST_SCALES = 500
PAPERS = {"a4": 297.0, "letter": 279.4}
"""Their heights in millimetres."""

_STYLE = Path(__file__).parent.parent / "page" / "sheet.css"
_MARGINS = 27  # in millimetres, with a little to spare
# The size of a piece's type, in millimetres: at most, at least, and where it needs more than a page anyway.
_LARGEST, _SMALLEST, _FLOWING = 3.6, 2.5, 3.1
_MOST_STAVES = 3  # of scales at the foot of a piece; more are given by their notes' names alone
_LETTERS_TO_A_LINE = 90


def as_html(
    title: str,
    pieces: Sequence[Piece],
    player: Player,
    paper: str | None = None,
    scales: Sequence[Tonality] = (),
    *,
    is_book: bool = False,
) -> str:
    """A book has its contents, and a page for each piece. `scales` come last, given at concert pitch.

    With no `paper` it fits either, and the browser chooses.
    """
    about = player.name(pieces[0].voice if pieces else None)
    room = PAPERS.get(paper or "", min(PAPERS.values())) - _MARGINS
    footer = _css_text(f"{title} · {about}")
    rules = [f"@page {{ size: {paper or 'auto'}; @bottom-left {{ content: {footer}; }} }}"]
    body = [_contents(title, about, pieces) if is_book else f"<h1>{escape(title)}</h1>\n" * (len(pieces) > 1)]
    for number, piece in enumerate(pieces, 1):
        body.append(_article(piece, player, room, number, is_book))
        if is_book:
            rules.append(f"@page piece{number} {{ @bottom-center {{ content: {_css_text(piece.title)}; }} }}")
            rules.append(f"#piece{number} {{ page: piece{number}; }}")
    if scales:
        cards = (
            _card(number, each.written_for(player.part), player.clef) for number, each in enumerate(scales, 1)
        )
        heading = f"<header><h1>{escape(title)}</h1><p>Its scales · {about}, {player.clef} clef</p></header>"
        body.append(f'<div class="list">{heading}\n<main>\n{"".join(cards)}</main></div>\n')
    style = "\n".join([_STYLE.read_text(encoding="utf-8"), *rules, music_font()])
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        f"<title>{escape(title)}</title>\n<style>\n{style}\n</style>\n"
        f'<body class="{"book" * is_book}">\n{"".join(body)}</body>\n</html>\n'
    )


def _contents(title: str, about: str, pieces: Sequence[Piece]) -> str:
    rows = (
        f'<tr><td>{number}</td><td><a href="#piece{number}">{escape(piece.title)}</a>'
        f"<i>{escape(piece.note)}</i></td><td>{_key(piece)}</td><td>{_time(piece)}</td></tr>\n"
        for number, piece in enumerate(pieces, 1)
    )
    return f"<nav><h1>{escape(title)}</h1><p>{about}</p><table>\n{''.join(rows)}</table></nav>\n"


def _article(piece: Piece, player: Player, room: float, number: int, is_in_book: bool) -> str:
    """It is set a little smaller if that saves a turn of the page."""
    if piece.voice:
        systems = systems_of(as_musicxml("", [piece], player, is_for_print=True))
        music, height = "".join(f"<figure>{svg}</figure>\n" for svg in systems), math.inf
    else:
        music, height = slash_lines(piece, player.clef) if piece.bars else ("", 0.0)
    legend, legend_height = _legend(piece.scales, player.clef)
    remarks = " ".join(piece.remarks)
    text_lines = sum(math.ceil(len(text) / _LETTERS_TO_A_LINE) for text in (remarks, piece.note))
    fitting = room / (height + legend_height + 2.6 * math.ceil(len(piece.title) / 28) + 1.4 * text_lines + 2)
    fits = fitting >= _SMALLEST
    size = min(fitting, _LARGEST) if fits else _FLOWING
    title = f"<small>{number}</small>" * is_in_book + escape(piece.title)
    return (
        f'<article id="piece{number}" class="{"whole" * fits}" style="font-size:{size:.2f}mm">\n'
        f"<header><p>{_time(piece)}</p><h1>{title}</h1>"
        f"<p>{player.name(piece.voice)}<br>{_key(piece)}</p></header>\n"
        + f'<p class="note">{escape(piece.note)}</p>' * bool(piece.note)
        + f'<p class="remarks">{escape(remarks)}</p>\n{music}{legend}</article>\n'
    )


def _time(piece: Piece) -> str:
    if not piece.bars:
        return ""
    first, unit = piece.bars[0], piece.bars[piece.has_pickup].metre.unit
    return f"<b>{escape(', '.join(feel_words(first)))}</b> {tempo_mark(first, unit)}"


def _key(piece: Piece) -> str:
    return (
        f"{with_signs(note_name(piece.key[0]))} {'minor' if piece.key[1] else 'major'}" if piece.key else ""
    )


def _legend(scales: Sequence[Tonality], clef: str) -> tuple[str, float]:
    """With its height in em."""
    has_staves = len(scales) <= _MOST_STAVES
    items = (
        f"<li><b>{escape(each.title)}</b> {_picture(each, clef) if has_staves else ''}"
        f"<span>{escape(' '.join(each.note_captions))}</span></li>\n"
        for each in sorted(scales, key=lambda each: (each.tonic, each.title))
    )
    html = f'<ul class="legend{" staves" * has_staves}">\n{"".join(items)}</ul>\n'
    return html * bool(scales), 9 if has_staves else 1.5 + 1.05 * math.ceil(len(scales) / 3)


def _card(number: int, written: Tonality, clef: str) -> str:
    symbol = written.symbol()
    return (
        f"<section><small>{number}</small><h2>{escape(written.title)}</h2>{_picture(written, clef)}"
        f"<p>{' '.join(written.note_captions)} "
        f"<i>{escape(symbol.signed) + ' · ' if symbol else ''}{written.scale}</i></p></section>\n"
    )


def _picture(written: Tonality, clef: str) -> str:
    if written.scale.divisions != 12:
        return _polygon(written.scale)
    # As an image, so that the identifiers in one picture cannot meet those in another.
    encoded = base64.b64encode(engrave(written, clef).encode()).decode()
    return f'<img alt="" src="data:image/svg+xml;base64,{encoded}">'


def _polygon(scale: Scale) -> str:
    turns = (math.tau * note / scale.divisions for note in scale.notes)
    points = " ".join(f"{math.sin(turn):.3f},{-math.cos(turn):.3f}" for turn in turns)
    return f'<svg class="ring" viewBox="-1.1 -1.1 2.2 2.2"><circle r="1"/><polygon points="{points}"/></svg>'


def _css_text(text: str) -> str:
    """Short enough for a page's foot, and with no letter that could end the string or the style sheet."""
    text = printable(text if len(text) <= 60 else f"{text[:59]}…")
    return '"' + "".join(c if c.isalnum() else f"\\{ord(c):06x}" for c in text) + '"'
