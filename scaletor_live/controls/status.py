"""Where a performance stands. The surfaces, the window and the stands all read this one account."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from ..theory.chart import Metre
from ..theory.tonality import Tonality

MAIN = ""
"""The prefix of the field of scales."""
RHYTHM = "rhythm."


class FieldStatus(NamedTuple):
    tide: float  # what β is multiplied by
    annealing: bool
    morphing: bool
    restricting: bool  # Subspace is under way
    freezing: bool
    restricted_lengths: frozenset[int]
    frozen_lengths: frozenset[int]


class FormStatus(NamedTuple):
    """Where the band is in the piece."""

    bar: int = 1  # as the chart numbers it or, without one, from the piece's start
    chorus: int = 1
    choruses: int = 0  # or 0 if it goes round until it is ended
    section: str = ""
    coming_section: str = ""  # that has been asked for, or that starts with the next bar
    coming_bar: int | None = None  # that has been asked for
    sections: tuple[str, ...] = ()  # the chart's, and then the others
    loop: tuple[int, int] | None = None
    is_ending: bool = False
    bars_to_end: int | None = None  # after the bar in hand, before the last chord
    has_landed: bool = False  # on the last chord

    def plays_section(self, name: str) -> bool | None:
        """By its name or number. None if there is no such section."""
        found = find_section(name, self.sections)
        return None if found is None else found == self.section


class GrooveStatus(NamedTuple):
    """The band's feel, and the rhythm to show: the selected one, or else that of the style's first drum."""

    style: str = "none"
    swing: float = 0.0  # the style's and the player's together
    pulses: int = 16  # of the field of rhythms
    on_beats: tuple[int, ...] = (0, 4, 8, 12)  # the pulses on which beats fall
    cycle_beats: float = 4.0
    beat: float = 0.0  # within the cycle
    gaps: tuple[int, ...] = ()  # over a whole cycle; none if nothing is selected and nobody drums
    entry: int = 0  # the pulse of the first stroke
    drum: str = ""  # that plays it
    playing: tuple[int, ...] = ()  # the indices of the On rhythms that the drums have
    is_filling: bool = False  # or a fill has been asked for


class NextPiece(NamedTuple):
    """None stands for what is not known."""

    name: str
    note: str | None
    tempo: float | None
    beats_per_bar: int | None
    beat_unit: int | None


class Outlook(NamedTuple):
    """What lies ahead, as things stand."""

    next_bar: int | None = None  # as `FormStatus.bar` will be; None if the piece has no more
    next_metre: Metre | None = None  # of that bar, if it is another
    bars: int | None = None  # until the piece ends or gives way, with the bar in hand
    is_ending: bool = False  # those bars lead to a stop, and not into the next piece
    next_piece: NextPiece | None = None  # however far off it is

    def ending_in(self, bars: int | None) -> Self:
        return self._lasting(bars)._replace(is_ending=True)

    def before(self, piece: NextPiece, bars: int | None) -> Self:
        """That piece starts after so many bars, unless this one has ended by then."""
        if bars is None or (self.is_ending and (self.bars or 0) < bars):
            return self._replace(next_piece=piece)
        return self._lasting(bars)._replace(is_ending=False, next_piece=piece)

    def _lasting(self, bars: int | None) -> Self:
        return (
            self._replace(bars=bars, next_bar=None, next_metre=None)
            if bars == 1
            else self._replace(bars=bars)
        )


def find_section(name: str, sections: Sequence[str]) -> str | None:
    names = {str(number): each for number, each in enumerate(sections, 1)} | {
        each.lower(): each for each in sections
    }
    return names.get(" ".join(name.lower().split()))


@dataclass(frozen=True)
class Status:
    name: str
    about: str
    slot: int | None  # of the preset that is playing
    slots: frozenset[int]  # that hold a preset

    tonality: Tonality
    coming: Tonality | None
    beats_to_next: float | None
    chord: tuple[int, ...]  # notes above the tonic, root first; none while no voice plays it
    moving_chord: tuple[int, ...]  # the same, but none while the band keeps to one chord
    next_chord: tuple[Tonality, tuple[int, ...]] | None
    beats_to_chord: float | None
    beats_to_due: float | None  # to the next regular change, however far off it is

    playing: bool  # beats are passing
    bar: int
    beat: float  # within the bar, from 0
    beats_per_bar: int
    beat_unit: int
    groups: tuple[int, ...]  # of beats, each with an accent on its first
    tempo: float

    fields: Mapping[str, FieldStatus]  # by prefix
    form: FormStatus
    groove: GrooveStatus
    outlook: Outlook
    chart_text: str
    chart_transpose: int

    silent: frozenset[str] = frozenset()  # the voices that a mute or a solo keeps quiet just now
    beats_to_start: float | None = None  # of a count-in
    is_edited: bool = False  # since it was recalled or saved
    can_undo: bool = False
    can_redo: bool = False

    set_list_file: str = ""
    set_list: tuple[str, ...] = ()  # its presets' names
    missing_entries: frozenset[int] = frozenset()  # from 0
    entry: int | None = None  # the last that was recalled, from 0
    is_on_list: bool = False  # that entry is what is playing
    bars_left: int | None = None  # of the entry, after the bar in hand
    note: str = ""
    waiting: str = ""  # the name of a preset that waits for the beat or the bar

    take: str = ""  # the name of the one that is playing
    take_bars: tuple[int, int] = 0, 0  # the first and the last that are played
    take_runs: tuple[int, int] = 1, 1  # that they are in; the count of bars starts again with each
    take_place: int = 0  # of the bar in hand among all the take's, from 0
    take_loops: bool = False

    @property
    def counting_in(self) -> bool:
        return self.beats_to_start is not None

    @property
    def field(self) -> FieldStatus:
        return self.fields[MAIN]

    def seen_from(self, prefix: str) -> Self:
        """With that field in the place of the main one."""
        return replace(self, fields={MAIN: self.fields[prefix]})

    def plays_slot(self, number: int) -> bool | None:
        """None if the slot is empty."""
        return number == self.slot if number in self.slots else None

    def plays_entry(self, number: int) -> bool | None:
        """From 1. With no set list, entries are slots."""
        if not self.set_list:
            return self.plays_slot(number)
        return self.is_on_list and number - 1 == self.entry if number <= len(self.set_list) else None
