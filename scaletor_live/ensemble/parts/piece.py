"""A piece as it stands on a player's page, whether it comes from a chart or from a take."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ...music.events import TICKS, Feel
from ...theory.chart import CODA, SEGNO, Metre
from ...theory.chord_symbols import Symbol
from ...theory.tonality import Tonality
from .transcript import Note

BARS_TO_A_LINE = 4
_STRAIGHT = "Straight"


class PartChange(NamedTuple):
    """In the player's key. With neither a chord nor a scale, the band finds its own harmony."""

    beat: Fraction  # of its bar
    chord: Symbol | None = None
    scale: Tonality | None = None


@dataclass(frozen=True)
class PartBar:
    """Its first change is at its start, even if that only goes on from the bar before."""

    number: int
    metre: Metre  # of a pickup, the beats that it has
    groups: tuple[int, ...]
    tempo: float
    feel: Feel
    changes: tuple[PartChange, ...]
    mark: str = ""
    words: str = ""  # beside the mark
    aside: str = ""  # on the choruses, which have no sign
    repeat_start: bool = False
    repeat_end: int = 0
    endings: tuple[int, ...] = ()  # the numbers of the ending that it lies in
    starts_ending: bool = False
    stops_ending: bool = False
    signs: tuple[str, ...] = ()
    start: int = 0  # the beat at which it stands among the piece's notes

    @property
    def is_open(self) -> bool:
        return not any(change.chord or change.scale for change in self.changes)

    @property
    def closing_signs(self) -> list[str]:
        return [sign for sign in self.signs if sign not in (SEGNO, CODA)]


@dataclass(frozen=True)
class Piece:
    title: str
    bars: list[PartBar]
    fifths: int = 0  # from concert to written pitch
    key: tuple[int, bool] | None = None  # its written tonic, and whether it is minor
    choruses: int = 0
    has_pickup: bool = False
    scales: list[Tonality] = field(default_factory=list)
    remarks: tuple[str, ...] = ()  # on how it is played
    note: str = ""  # the set list's
    voice: str | None = None
    notes: list[Note] = field(default_factory=list)  # at written pitch
    octaves: int = 0  # by which they stand higher than the instrument's transposition puts them


class BarNews(NamedTuple):
    """What must be written at a bar, since the reader cannot know it from the bars before."""

    bar: PartBar
    starts_line: bool
    metre: Metre | None
    has_tempo: bool
    feel: list[str]
    # The changes, each with whether its chord and its scale are new.
    changes: list[tuple[PartChange, bool, bool]]


def news_of(piece: Piece) -> Iterator[BarNews]:
    """A chord is written again at the start of a line, and wherever a repeat or a jump can lead."""
    before, metre, in_line = None, None, 0
    for place, bar in enumerate(piece.bars):
        is_pickup = piece.has_pickup and not place
        starts_line = not before or (in_line > 0 and (in_line == BARS_TO_A_LINE or starts_a_section(bar)))
        in_line = in_line * (not starts_line) + (not is_pickup)
        is_entered = (
            starts_line or bar.mark or bar.repeat_start or bar.starts_ending or {SEGNO, CODA} & {*bar.signs}
        )
        last, changes = before.changes[-1] if before and not is_entered else None, []
        for change in bar.changes:
            is_new_scale = not last or last.scale != change.scale
            is_new_chord = not last or last.chord != change.chord or (is_new_scale and not change.chord)
            changes.append((last := change, is_new_chord, is_new_scale))
        own = piece.bars[1].metre if is_pickup else bar.metre
        has_tempo = not before or (before.tempo, metre and metre.unit) != (bar.tempo, own.unit)
        yield BarNews(bar, starts_line, own if own != metre else None, has_tempo, _feel(before, bar), changes)
        before, metre = bar, own


def starts_a_section(bar: PartBar) -> bool:
    return bool(bar.mark) or CODA in bar.signs


def feel_words(bar: PartBar) -> list[str]:
    return _feel(None, bar)


def _feel(before: PartBar | None, bar: PartBar) -> list[str]:
    words = []
    if bar.feel.style not in ("none", "swing", before and before.feel.style):
        words.append(bar.feel.style.capitalize())
    if _swing(bar) != (_swing(before) if before else _STRAIGHT):
        words.append(_swing(bar))
    return words


def _swing(bar: PartBar) -> str:
    if not bar.feel.lag:
        return _STRAIGHT
    return "Swing" if bar.feel.pair == TICKS * bar.metre.unit // 4 else "Swing 16ths"
