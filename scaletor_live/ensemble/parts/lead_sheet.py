"""Pieces as MusicXML: slashes or one voice's notes, under chord symbols, scales and the signs of the form."""

import math
from dataclasses import replace
from fractions import Fraction
from xml.etree.ElementTree import Element

from ...errors import printable
from ...library.lead_sheet.measure import OPEN_WORDS
from ...theory.chart import CODA, FINE, SEGNO, TO_CODA
from ..musicxml import Score, add, direction
from .harmony import add_harmony
from .piece import BarNews, PartBar, PartChange, Piece, news_of
from .player import Player
from .strokes import TYPES, StrokeWriter

_DIVISIONS = 48  # of a quarter note
_MOST_DIVISIONS = 1 << 20
_MOST_NOTES = 8  # in an average bar, if four are to share a line
_BOLD = {"font-weight": "bold", "font-style": "normal"}
_SOUNDS = {
    SEGNO: {"segno": "segno"},
    CODA: {"coda": "coda"},
    TO_CODA: {"tocoda": "coda"},
    FINE: {"fine": "yes"},
    "D.C.": {"dacapo": "yes"},
    "D.S.": {"dalsegno": "segno"},
}


def as_musicxml(title: str, pieces: list[Piece], player: Player, *, is_for_print: bool = False) -> str:
    """Several pieces follow one another, each under a letter and its name. In print it has no heading."""
    divisions = _divisions(pieces)
    score = Score(
        title, "" if is_for_print else player.name(pieces[0].voice), player.part, player.clef, divisions
    )
    for number, piece in enumerate(pieces):
        if len(pieces) > 1:
            opening = replace(piece.bars[0], mark=_letters(number), words=printable(piece.title))
            piece = replace(piece, bars=[opening, *piece.bars[1:]])
        _LeadSheet(score, piece, player, divisions, is_for_print).write()
    return score.text


class _LeadSheet:
    def __init__(
        self, score: Score, piece: Piece, player: Player, divisions: int, is_for_print: bool
    ) -> None:
        self._score, self._piece, self._divisions, self._is_for_print = score, piece, divisions, is_for_print
        self._strokes = StrokeWriter(piece, player.clef, divisions)
        self._is_in_fours = len(piece.notes) <= _MOST_NOTES * len(piece.bars)

    def write(self) -> None:
        piece, metre = self._piece, self._piece.bars[0].metre
        for news in news_of(piece):
            bar, metre = news.bar, news.metre or metre
            is_first = bar is piece.bars[0]
            element = self._score.bar(bar.number, metre, piece.fifths, piece.octaves, piece.key)
            if is_first and piece.has_pickup:
                element.set("implicit", "yes")
                bar = replace(bar, metre=bar.metre._replace(unit=metre.unit))
            if news.starts_line and self._is_in_fours and self._score.bars > 1:
                element.insert(0, Element("print", {"new-system": "yes"}))
            _open(element, bar)
            if not (is_first and self._is_for_print):
                _time(element, news._replace(bar=bar))
            if is_first and piece.choruses:
                add(direction(element), "words", f"{piece.choruses} chorus{'es' * (piece.choruses > 1)}")
            for start, end in self._strokes.write(element, bar):
                for change, is_new_chord, is_new_scale in news.changes:
                    if start <= change.beat < end:
                        offset = round((change.beat - start) * 4 / bar.metre.unit * self._divisions)
                        self._change(element, change, offset, is_new_chord, is_new_scale)
            _close(element, bar, news.bar is piece.bars[-1])

    def _change(
        self, element: Element, change: PartChange, offset: int, is_new_chord: bool, is_new_scale: bool
    ) -> None:
        def words(text: str, placement: str, style: dict[str, str]) -> None:
            add(direction(element, placement), "words", text, **style)
            if offset:
                add(element[-1], "offset", offset)

        if change.chord:
            if change.scale and is_new_scale:
                words(change.scale.title, "below", {"font-style": "italic", "font-size": "small"})
            if is_new_chord or (change.beat and not is_new_scale):  # a chart can strike a chord again
                add_harmony(element, change.chord, offset, is_for_print=self._is_for_print)
        elif is_new_chord or change.beat:
            words(f"“{change.scale.title}”" if change.scale else OPEN_WORDS, "above", _BOLD)


def _open(element: Element, bar: PartBar) -> None:
    if bar.repeat_start or bar.starts_ending:
        line = add(element, "barline", location="left")
        if bar.repeat_start:
            add(line, "bar-style", "heavy-light")
        if bar.starts_ending:
            add(line, "ending", number=", ".join(map(str, bar.endings)), type="start")
        if bar.repeat_start:
            add(line, "repeat", direction="forward")
    if bar.mark:
        add(direction(element), "rehearsal", bar.mark)
    if bar.words:
        add(direction(element), "words", bar.words, **_BOLD)
    for sign in (SEGNO, CODA):
        if sign in bar.signs:
            add(direction(element), sign.lower())
            add(element[-1], "sound", **_SOUNDS[sign])


def _time(element: Element, news: BarNews) -> None:
    if not (news.has_tempo or news.feel):
        return
    told, bar = add(element, "direction", placement="above"), news.bar
    for words in news.feel:
        add(add(told, "direction-type"), "words", words, **_BOLD)
    if news.has_tempo:
        metronome = add(add(told, "direction-type"), "metronome")
        add(metronome, "beat-unit", TYPES[bar.metre.unit.bit_length()])
        add(metronome, "per-minute", f"{bar.tempo:g}")
        add(told, "sound", tempo=f"{bar.tempo * 4 / bar.metre.unit:g}")


def _close(element: Element, bar: PartBar, is_last: bool) -> None:
    for sign in bar.closing_signs:
        add(direction(element), "words", sign, justify="right", **_BOLD)
        add(element[-1], "sound", **_SOUNDS[sign.partition(" al ")[0]])
    if bar.repeat_end not in (0, 2):
        add(direction(element), "words", f"{bar.repeat_end}×", justify="right", **_BOLD)
    if bar.repeat_end or bar.stops_ending or is_last:
        line = add(element, "barline", location="right")
        if bar.repeat_end or is_last:
            add(line, "bar-style", "light-heavy")
        if bar.stops_ending:
            kind = "stop" if bar.repeat_end else "discontinue"
            add(line, "ending", number=", ".join(map(str, bar.endings)), type=kind)
        if bar.repeat_end:
            add(
                line,
                "repeat",
                direction="backward",
                **{"times": str(bar.repeat_end)} if bar.repeat_end != 2 else {},
            )


def _divisions(pieces: list[Piece]) -> int:
    """Enough to put each chord exactly in its place."""
    bars = (bar for piece in pieces for bar in piece.bars)
    places = (change.beat * Fraction(4, bar.metre.unit) for bar in bars for change in bar.changes)
    divisions = math.lcm(_DIVISIONS, *(place.denominator for place in places))
    return divisions if divisions <= _MOST_DIVISIONS else _DIVISIONS


def _letters(number: int) -> str:
    return chr(ord("A") + number % 26) * (1 + number // 26)
