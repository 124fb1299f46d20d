"""A piece's bars as lines of slashes, in HTML that flows over any paper. Sizes are in em, as in sheet.css."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from html import escape
from typing import NamedTuple

from ...theory.chart import CODA, SEGNO
from ...theory.chord_symbols import Symbol
from ...theory.clefs import CLEFS
from ...theory.notes import with_signs
from .piece import BARS_TO_A_LINE, BarNews, PartBar, PartChange, Piece, news_of, starts_a_section
from .strokes import slashes_of

_LINE_HEIGHT, _ABOVE_HEIGHT = 5.1, 1.75
_LETTERS = 15  # of chords, that a bar has room for at their full size
_SMALLEST = 0.7  # of that size, before a bar takes the room of two
_SCALE_LETTER = 0.44  # of that size, beneath the staff
_WAVE = (
    '<svg class="wave" viewBox="0 -2 96 4" preserveAspectRatio="none">'
    f'<path d="M0 0q1 -1.5 2 0{"t2 0" * 47}"/></svg>'
)
_MIDDLE_LINE = '<span class="middle"></span>'
# Code points of the music font.
_CLEF_SIGNS = {"G": "\ue050", "C": "\ue05c", "F": "\ue062"}
_SIGNS = {SEGNO: "\ue047", CODA: "\ue048"}
_BEAT_NOTES = {2: "\ueca3", 4: "\ueca5", 8: "\ueca7"}
_TIME_DIGITS = str.maketrans({str(digit): chr(0xE080 + digit) for digit in range(10)})


class Lines(NamedTuple):
    html: str
    height: float


class _Cell(NamedTuple):
    """A bar, or several in which nothing is written."""

    news: BarNews
    bars: int
    is_pickup: bool

    @property
    def letters(self) -> float:
        named = (_name(change) for change, is_new, _ in self.news.changes if is_new)
        return sum(len(name) + 0.6 for name in named)

    @property
    def room(self) -> float:
        """What it takes of its line."""
        return self.width or min(1.0, 0.45 + len(self.news.bar.groups) / 8)

    @property
    def width(self) -> int:
        """In bars. A pickup stands before the four."""
        if self.bars > 1 or self.is_pickup:
            return min(self.bars, BARS_TO_A_LINE) * (not self.is_pickup)
        scales = (change.scale.title for change, _, is_new in self.news.changes if change.scale and is_new)
        beneath = sum(max(map(len, title.split())) + 1 for title in scales) * _SCALE_LETTER
        return next((each for each in (1, 2) if max(self.letters * _SMALLEST, beneath) <= each * _LETTERS), 4)


def slash_lines(piece: Piece, clef: str) -> Lines:
    lines, html, height = [*_lines(_cells(piece))], "", 0.0
    for line, following in zip(lines, [*lines[1:], None], strict=True):
        widths = [cell.room for cell in line]
        columns = " ".join(
            f"minmax(0,{width}fr)" for width in [*widths, max(0, BARS_TO_A_LINE - sum(widths))]
        )
        above = [_above(cell.news, cell is lines[0][0]) for cell in line]
        end = "final" if not following else "double" if starts_a_section(following[0].news.bar) else ""
        bars = (_bar(cell, words, end * (cell is line[-1])) for cell, words in zip(line, above, strict=True))
        number = next((cell.news.bar.number for cell in line if not cell.is_pickup), "")
        html += (
            f'<div class="line" style="grid-template-columns:2.1em {columns}"><div class="clef">'
            f'<div></div><div class="number">{number}</div>'
            f'<div class="staff">{_MIDDLE_LINE}{_clef(clef)}</div></div>\n'
            f"{''.join(bars)}</div>\n"
        )
        height += _LINE_HEIGHT + _ABOVE_HEIGHT * max(each.count("<div") for each in above)
    return Lines(html, height)


def tempo_mark(bar: PartBar, unit: int | None = None) -> str:
    note = _BEAT_NOTES[unit or bar.metre.unit]
    return f'<span class="tempo"><span class="sign">{note}</span> = {bar.tempo:g}</span>'


def _cells(piece: Piece) -> list[_Cell]:
    cells: list[_Cell] = []
    for news in news_of(piece):
        if cells and not cells[-1].is_pickup and _goes_on(cells[-1].news.bar, news):
            first, count, _ = cells.pop()
            last = news.bar
            bar = replace(first.bar, repeat_end=last.repeat_end, signs=first.bar.signs + last.signs)
            cells.append(_Cell(first._replace(bar=bar), count + 1, False))
        else:
            cells.append(_Cell(news, 1, piece.has_pickup and not cells))
    return cells


def _goes_on(before: PartBar, news: BarNews) -> bool:
    bar = news.bar
    closes = before.repeat_end or before.closing_signs or before.endings
    opens = bar.mark or bar.aside or bar.repeat_start or bar.endings or {SEGNO, CODA} & {*bar.signs}
    return before.is_open and bar.is_open and not (closes or opens or news.metre or news.feel)


def _lines(cells: list[_Cell]) -> Iterator[list[_Cell]]:
    line: list[_Cell] = []
    for cell in cells:
        width = sum(each.width for each in line)
        if width and (width + cell.width > BARS_TO_A_LINE or starts_a_section(cell.news.bar)):
            yield line
            line = []
        line.append(cell)
    yield line


def _above(news: BarNews, is_first: bool) -> str:
    """The heading has the first bar's tempo and style."""
    bar = news.bar
    words = [f'<b class="mark">{escape(bar.mark)}</b>'] * bool(bar.mark)
    words += [
        f'<span class="sign" title="{sign}">{_SIGNS[sign]}</span>' for sign in _SIGNS if sign in bar.signs
    ]
    if not is_first:
        words += [f"<b>{escape(each)}</b>" for each in news.feel] + [tempo_mark(bar)] * news.has_tempo
    words += [f"<i>{bar.aside}</i>"] * bool(bar.aside)
    if closing := [f"{bar.repeat_end}×"] * (bar.repeat_end not in (0, 2)) + bar.closing_signs:
        words.append(f'<b class="jump">{", ".join(closing)}</b>')
    html = f'<div class="words">{"".join(words)}</div>' * bool(words)
    if bar.endings:
        ends = " starts" * bar.starts_ending + " stops" * (bar.stops_ending and bar.repeat_end > 0)
        html += (
            f'<div class="ending{ends}">{" ".join(f"{n}." for n in bar.endings) * bar.starts_ending}</div>'
        )
    return html


def _bar(cell: _Cell, above: str, end: str) -> str:
    news, bar = cell.news, cell.news.bar
    chords = scales = ""
    for (change, is_new_chord, is_new_scale), stop in zip(
        news.changes, [*(each.beat for each in bar.changes[1:]), Fraction(bar.metre.beats)], strict=True
    ):
        share = f'style="flex-grow:{float((stop - change.beat) * 100):g}"'
        chords += f"<span {share}>{_chord(change, cell.bars) * is_new_chord}</span>"
        scale = change.scale.title if change.scale and change.chord and is_new_scale else ""
        scales += f"<span {share}>{escape(scale)}</span>"
    opening = (_metre(*news.metre) if news.metre else "") + '<span class="repeat"></span>' * bar.repeat_start
    indent = 0.5 + 1.3 * bool(news.metre) + 0.9 * bar.repeat_start
    size = min(1.0, (cell.room * _LETTERS - indent) / max(1, cell.letters))
    strokes = "".join(f'<span class="slash" style="flex-grow:{n}"></span>' for n in slashes_of(bar))
    if cell.bars > 1:  # one bar's slashes, and so on
        strokes += (
            f'<span class="onward" style="flex-grow:{bar.metre.beats * (cell.width - 1)}">{_WAVE}</span>'
        )
    return (
        f'<div class="bar" style="--indent:{indent:g}em;--size:{size:.2f}"><div class="above">{above}</div>'
        f'<div class="chords">{chords}</div><div class="staff {"back" if bar.repeat_end else end}">'
        f'{_MIDDLE_LINE}<span class="opening">{opening}</span>{strokes}<span class="barline"></span></div>'
        f'<div class="scales">{scales}</div></div>\n'
    )


def _name(change: PartChange) -> str:
    return str(change.chord) if change.chord else change.scale.title if change.scale else "open"


def _chord(change: PartChange, bars: int) -> str:
    if change.chord:
        return f'<b class="chord">{_symbol(change.chord)}</b>'
    if change.scale:
        return f'<b class="named">{escape(change.scale.title)}</b>'
    return (f'<b class="named">{bars} bars</b> ' if bars > 1 else "") + "<i>open harmony</i>"


def _symbol(chord: Symbol) -> str:
    suffix = escape(chord.quality.suffix).replace("b", "♭").replace("#", "♯")
    root, bass = chord.root and with_signs(chord.root), chord.bass and f"/{with_signs(chord.bass)}"
    return re.sub("[♭♯]", r"<u>\g<0></u>", f"{root}<small>{suffix}</small>{bass}")


def _clef(clef: str) -> str:
    return _glyphs(5, [(_CLEF_SIGNS[CLEFS[clef].sign], 5 - CLEFS[clef].line)])


def _metre(beats: int, unit: int) -> str:
    return _glyphs(3, [(str(beats).translate(_TIME_DIGITS), 1), (str(unit).translate(_TIME_DIGITS), 3)])


def _glyphs(width: int, rows: list[tuple[str, int]]) -> str:
    """In spaces of the staff, from its top line."""
    texts = "".join(f'<text x="{width / 2}" y="{y}">{text}</text>' for text, y in rows)
    return f'<svg viewBox="0 0 {width} 4">{texts}</svg>'
