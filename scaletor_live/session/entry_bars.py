"""Counts the bars of the set list's entry, and ends the piece when they run out and nothing follows."""

from collections.abc import Callable
from dataclasses import replace

from ..controls.declared.form import END
from ..controls.declared.time import PLAYING
from ..library.set_list.set_lists import Entry
from .edits import Edits


class EntryBars:
    """The count is kept in the `Place`, so that it is undone and resumed with it.

    `playing` gives the entry that is playing, and `following` the number of the next.
    """

    def __init__(
        self, edits: Edits, playing: Callable[[], Entry | None], following: Callable[[], int | None]
    ) -> None:
        self._edits, self._playing, self._following = edits, playing, following

    @property
    def left(self) -> int | None:
        """After the bar in hand. One whose first tick has not been played has not been counted either."""
        bars, instrument = self._edits.place.bars_left, self._edits.instrument
        if bars is None or instrument.form.loop or (instrument.form.is_ending and bars):
            return None
        return max(0, bars - (instrument.transport.in_bar == 0))

    @property
    def to_end(self) -> int | None:
        """The same, if the entry ends after them."""
        return self.left if self._ends and not self._is_held_up else None

    @property
    def ticks_to_next_entry(self) -> int | None:
        bars, instrument = self._edits.place.bars_left, self._edits.instrument
        if bars is None or self._ends or self._is_held_up:
            return None
        transport = instrument.transport
        return -transport.in_bar % transport.bar_ticks + instrument.form.ticks_of_next(bars)

    @property
    def one_begins(self) -> bool:
        """Whether this tick is the first of a bar that counts."""
        instrument = self._edits.instrument
        return (
            self._edits.place.bars_left is not None
            and instrument.transport.in_bar == 0
            and (instrument[PLAYING] or instrument.count_in.left == 0)  # which starts it in this tick
            and not self._is_held_up
        )

    @property
    def lead_on(self) -> bool:
        """Whether the last has been counted, and the next entry follows it with no ending."""
        return self._edits.place.bars_left == 0 and not self._ends

    def count_one(self) -> None:
        edits = self._edits
        if bars := edits.place.bars_left:
            edits.place = replace(edits.place, bars_left=bars - 1)
        if edits.place.bars_left == 0 and self._ends:
            edits.instrument.apply(END.step("bar"))

    def start_again(self) -> None:
        if entry := self._playing():
            self._edits.place = replace(self._edits.place, bars_left=entry.bars, upcoming=None)

    @property
    def _ends(self) -> bool:
        return bool((entry := self._playing()) and entry.end) or self._following() is None

    @property
    def _is_held_up(self) -> bool:
        """A loop, an ending or another recall takes the place of the count."""
        form, waiting = self._edits.instrument.form, self._edits.place.waiting
        is_replaced = waiting is not None and (waiting.entry is None or waiting.entry != self._following())
        return bool(form.loop) or form.is_ending or is_replaced
