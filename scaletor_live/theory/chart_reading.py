"""Reads a chart, as a player would type it, into its bars."""

import copyreg
import re
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache

from ..errors import UserError, printable, quote
from .chart import (
    CODA,
    FINE,
    MOST_BARS,
    MOST_LETTERS,
    SEGNO,
    TO_CODA,
    Chart,
    ChartBar,
    ChartChange,
    ChartError,
    Metre,
    Span,
)
from .chart_order import unfold
from .chord_reading import read_chord
from .metre import UNITS
from .tonality import Tonality, read_tonality

_MOST_BEATS = 16
_MOST_SHARES = 32
_MOST_TIMES = 99
_START = Fraction(0)
_TOKEN = re.compile(
    r"""(?P<newline>[\n\r])
    |(?P<space>[^\S\n\r]+|,)
    |(?P<line>(?P<close>:)?(?P<stroke>\|\]|\[\||\|\|?)(?(close)(?:\ *(?P<times>[x×]\ ?[0-9]+|[0-9]+[x×]))?)
        (?P<open>:(?!\|))?)
    |(?P<mark>\[[^\[\]|\n\r]*\])
    |(?P<scale>["“„][^"“”|\n\r]*["”“])
    |(?P<pickup>\(\ *pick-?up\ *\))
    |(?P<metre>[0-9]+/[0-9]+)
    |(?P<count>(?P<bars>[0-9]+)\ *bars?\b)
    |(?P<ending>(?:[0-9]{1,2}(?:\.?\ ?[,–-]\ ?|\.\ ?)){0,31}[0-9]{1,2}\.)
    |(?P<jump>(?:(?P<capo>d\.c\b\.?|d\.\ c\.|dc\b|da\ capo)|d\.s\b\.?|d\.\ s\.|ds\b|dal\ segno)
        (?:\ *al\ +(?P<until>fine|coda)\b)?)
    |(?P<leave>to\ +(?:coda\b|𝄌)|fine\b)
    |(?P<target>segno\b|coda\b|[𝄋𝄌])
    |(?P<again>%%?)
    |(?P<hold>[./])
    |(?P<chord>n\.c\b\.?|(?:\([^()|\n\r]*\)|/(?=[^\s/|:.])|,(?=[b\#♭♯]?[0-9])|[^\s|:.,/"“”\[\]%])+)
    |(?P<stray>.)""",
    re.VERBOSE | re.IGNORECASE,
)
_STRAYS = {
    "[": "a mark is not closed; write it as [A], on one line",
    ":": "a colon stands alone; write a repeat as |: and :|",
    **dict.fromkeys('"“”', 'a scale\'s quotes are not closed; write it as "C dorian"'),
}


@lru_cache(maxsize=64)
def read_chart(text: str) -> Chart:
    """A mistake is a ChartError. No text, or "none", is the empty chart."""
    if len(text) > MOST_LETTERS:
        message = f"the chart has {len(text):,} letters; use repeats to bring it down to {MOST_LETTERS:,}"
        raise ChartError(message, (MOST_LETTERS, len(text)))
    if text.strip().lower() in ("", "none"):
        return Chart()
    bars = _Reader().read(text)
    return Chart(text, bars, *unfold(bars))


@dataclass
class _Opening:
    """What has been said of a bar before its chords."""

    mark: str = ""
    metres: list[Metre] = field(default_factory=list)
    is_pickup: bool = False
    repeat_start: bool = False
    endings: tuple[int, ...] = ()
    signs: tuple[str, ...] = ()


class _Reader:
    def __init__(self) -> None:
        self._bars: list[ChartBar] = []
        self._metre: Metre | None = None
        self._opening = _Opening()
        self._shares: list[ChartChange | None] = []  # None holds the one before
        self._closing: list[str] = []  # signs for the end of the bar
        self._span: Span = (0, 0)  # of the shares
        self._empty_from: int | None = None  # where a bar starts if only space follows up to a bar line
        self._is_full = False  # after % or "4 bars", which leave no room for a chord

    def read(self, text: str) -> tuple[ChartBar, ...]:
        last = (0, len(text))
        for token in _TOKEN.finditer(text + "\n"):
            last = last if token[0].isspace() else token.span()
            try:
                self._take(token)
            except ChartError:
                raise
            except UserError as error:
                is_content = token.lastgroup in ("chord", "scale", "hold", "again")
                raise ChartError(
                    f"bar {self._number - (self._is_full and is_content)}: {error}", last
                ) from None
        if not self._bars or self._opening != _Opening():
            message = 'the chart ends where a bar should follow; add a chord, or a length such as "4 bars"'
            raise ChartError(f"bar {self._number}: {message}", last)
        return tuple(self._bars)

    @property
    def _number(self) -> int:
        return self._bars[-1].number + 1 if self._bars else int(not self._opening.is_pickup)

    def _take(self, token: re.Match[str]) -> None:
        kind, word = token.lastgroup, token[0]
        if kind == "space":
            return
        if kind == "line":
            self._bar_line(token)
            return
        if kind != "ending":
            self._empty_from = None
        match kind:
            case "newline":
                self._end_bar()
            case "chord":
                self._share(ChartChange(_START, read_chord(word)), token.span())
            case "scale":
                self._share(ChartChange(_START, None, _scale(word[1:-1])), token.span())
            case "hold":
                self._share(None, token.span())
            case "again" | "count":
                self._whole_bars(token)
            case "jump":
                until = f" al {token['until'].title()}" if token["until"] else ""
                self._closing.append(("D.C." if token["capo"] else "D.S.") + until)
            case "leave":
                self._closing.append(FINE if word.lower() == "fine" else TO_CODA)
            case "stray":
                raise UserError(_STRAYS.get(word, f"{quote(word)} has no meaning here; take it out"))
            case _:
                self._open(kind, word)

    def _open(self, kind: str | None, word: str) -> None:
        if self._shares:
            remedy = "put a bar line before it" + ', or write "To Coda"' * (word.title() == CODA)
            raise UserError(f"{quote(word)} belongs at the start of a bar; {remedy}")
        self._end_bar()
        opening = self._opening
        match kind:
            case "mark":
                if opening.mark:
                    raise UserError(f'{quote(opening.mark)} has no bars; add a chord, or "4 bars"')
                opening.mark = _mark(word[1:-1])
            case "metre":
                opening.metres.append(_metre(word))
            case "pickup":
                if self._bars:
                    raise UserError("only the first bar can be a pickup; give a short bar a metre, as 2/4")
                opening.is_pickup = True
            case "ending":
                opening.endings += _endings(word)
            case _:
                opening.signs += (SEGNO if word.lower() in ("segno", "𝄋") else CODA,)

    def _share(self, change: ChartChange | None, span: Span) -> None:
        if self._is_full:
            raise UserError("the bar is full already; put a bar line before what follows")
        if len(self._shares) == _MOST_SHARES:
            raise UserError(f"it has more than {_MOST_SHARES} chords and holds; add bar lines")
        self._span = (self._span if self._shares else span)[0], span[1]
        self._shares.append(change)

    def _whole_bars(self, token: re.Match[str]) -> None:
        word = token[0]
        if self._shares or (self._is_full and not token["bars"]):
            raise UserError(f"{quote(word)} must stand alone between bar lines; to hold a chord, use a dot")
        self._is_full = False
        if token["bars"]:
            if not 1 <= (count := _whole(token["bars"])) <= MOST_BARS:
                raise UserError(f"{quote(word)} cannot be played; use from 1 to {MOST_BARS:,} bars")
            contents: list[tuple[ChartChange, ...]] = [(ChartChange(_START),)] * count
        elif len(self._bars) < len(word):
            raise UserError(f"{word} has too few bars before it to repeat; write the chords out")
        else:
            contents = [bar.changes for bar in self._bars[-len(word) :]]
        for changes in contents:
            self._add(changes, token.span())
        self._is_full = True

    def _bar_line(self, token: re.Match[str]) -> None:
        if self._empty_from is not None and (token["close"] or not token["open"]):
            self._share(None, (self._empty_from, token.start()))
        self._end_bar()
        if token["close"]:
            self._close_repeat(token)
        self._opening.repeat_start |= bool(token["open"])
        is_plain = token["open"] or not (token["close"] or token["stroke"] in ("||", "|]"))
        self._empty_from = token.end() if is_plain else None

    def _close_repeat(self, token: re.Match[str]) -> None:
        times = _whole(token["times"].strip("xX× ")) if token["times"] else 2
        if not self._bars or self._bars[-1].repeat_end or self._opening.repeat_start:
            message = "this :| has no bars to repeat; take it out"
        elif not 1 <= times <= _MOST_TIMES:
            message = f"a repeat cannot be played {quote(times)} times; use 1 to {_MOST_TIMES}"
        else:
            self._bars[-1] = replace(self._bars[-1], repeat_end=times)
            return
        raise ChartError(f"bar {self._number - bool(self._bars)}: {message}", token.span())

    def _end_bar(self) -> None:
        """Signs with no chord beside them belong to the bar before."""
        if shares := self._shares:
            held = self._bars[-1].changes[-1] if self._bars else ChartChange(_START)
            shares[0] = shares[0] or held
            starts = ((Fraction(place, len(shares)), change) for place, change in enumerate(shares))
            self._add(tuple(change._replace(start=at) for at, change in starts if change), self._span)
        if self._closing:
            if not self._bars:
                raise UserError(f"{quote(self._closing[0])} has no bar before it; put it at the end of one")
            self._bars[-1] = replace(self._bars[-1], signs=(*self._bars[-1].signs, *self._closing))
        self._shares, self._closing, self._is_full = [], [], False

    def _add(self, changes: tuple[ChartChange, ...], span: Span) -> None:
        if len(self._bars) == MOST_BARS:
            raise UserError(f"a chart can have {MOST_BARS:,} bars at most; shorten it")
        opening, metres = self._opening, self._opening.metres
        own = metres.pop() if opening.is_pickup and metres else None
        if len(metres) > 1:
            raise UserError("it has two metres; keep one")
        self._metre = metres[0] if metres else self._metre
        if opening.is_pickup and not own:
            own = Metre(min(len(self._shares) or 1, _MOST_BEATS), 4)
        bar = ChartBar(
            self._number,
            changes,
            own or self._metre,
            opening.mark,
            span,
            repeat_start=opening.repeat_start,
            endings=opening.endings,
            signs=opening.signs,
        )
        self._bars.append(bar)
        self._opening = _Opening()


def _whole(digits: str) -> int:
    """Python refuses thousands of digits, and twenty are as far out of range."""
    return int(digits.lstrip("0")[:20] or 0)


def _mark(text: str) -> str:
    if not text.strip() or re.search("[:;,=]", text):
        raise UserError(f"{quote(text)} cannot be a mark; use a name such as [A], without : ; , or =")
    return " ".join(printable(text).split()) or _mark("")


def _metre(word: str) -> Metre:
    metre = Metre(*map(_whole, word.split("/")))
    if not 1 <= metre.beats <= _MOST_BEATS or metre.unit not in UNITS:
        raise UserError(f"the metre {quote(word)} cannot be played; use 1 to {_MOST_BEATS} over 2, 4 or 8")
    return metre


def _endings(word: str) -> tuple[int, ...]:
    runs = re.findall(r"([0-9]+)(?:\.? ?[–-] ?([0-9]+))?", word)
    numbers = [range(int(first), int(last or first) + 1) for first, last in runs]
    if not all(numbers) or any(0 in run for run in numbers):
        raise UserError(f"{quote(word)} cannot number an ending; count up from 1, as in 1. or 1.,2.")
    return tuple(sorted({number for run in numbers for number in run}))


@lru_cache(maxsize=256)
def _scale(text: str) -> Tonality:
    read = read_tonality(text, 12)
    if not isinstance(read, Tonality):
        raise UserError(f'the scale {quote(text)} has no tonic; put one first, as in "C dorian"')
    return Tonality(read.tonic, read.scale)


# A chart travels as its text, which the other process has usually read already.
copyreg.pickle(Chart, lambda chart: (read_chart, (chart.text,)))
