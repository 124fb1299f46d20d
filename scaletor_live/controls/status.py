"""Where a performance stands. The surfaces, the window and the stands all read this one account."""

from dataclasses import dataclass

from ..theory.tonality import Tonality


@dataclass(frozen=True)
class Status:
    name: str
    about: str
    is_edited: bool  # since it was recalled or saved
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
    tide: float  # what β is multiplied by

    playing: bool  # beats are passing
    counting_in: bool
    bar: int
    beat: float  # within the bar, from 0
    beats_per_bar: int
    beat_unit: int
    groups: tuple[int, ...]  # of beats, each with an accent on its first
    tempo: float

    annealing: bool
    morphing: bool
    operations: frozenset[str]  # Subspace and Freeze, while they are under way
    frozen_lengths: frozenset[int]
    restricted_lengths: frozenset[int]
    can_undo: bool
    can_redo: bool

    set_list_file: str
    set_list: tuple[str, ...]  # its presets' names
    entry: int | None  # the last that was recalled, from 0
    is_on_list: bool  # that entry is what is playing
    bars_left: int | None  # of the entry, after the bar in hand
    note: str
    waiting: str  # the name of a preset that waits for the beat or the bar

    take: str = ""  # the name of the one that is playing
    take_bars: tuple[int, int] = 0, 0  # the first and the last that are played

    def plays_slot(self, number: int) -> bool | None:
        """None if the slot is empty."""
        return number == self.slot if number in self.slots else None

    def plays_entry(self, number: int) -> bool | None:
        """From 1. With no set list, entries are slots."""
        if not self.set_list:
            return self.plays_slot(number)
        return self.is_on_list and number - 1 == self.entry if number <= len(self.set_list) else None
