"""A take, opened. That takes about as long for an hour as for a bar."""

from collections.abc import Iterator
from pathlib import Path

from ...errors import UserError, at
from ...music.instrument import Instrument
from ...music.moments.capture import Capture
from .. import stored_json
from .bar_numbers import addressed
from .take_file import Bar, Journal, Line
from .take_index import TakeIndex


class Take:
    def __init__(self, folder: Path) -> None:
        self.folder, self.journal = folder, Journal(folder)
        self.index = index = TakeIndex(folder, self.journal)
        self.first_tick = self.journal.start.transport.tick
        self.last_tick = max(index.last_tick, self.journal.last_tick(index.offset))
        later = (line for _, line in self.journal.lines(index.offset, holding=b'"bar"'))
        self.bars = index.bars + [(tick, bar) for tick, bar in later if isinstance(bar, Bar)]

    def start(self) -> Instrument:
        return self.revived(self.journal.start)

    def revived(self, moment: Capture) -> Instrument:
        with at(self.journal.path), stored_json.undamaged("restore it from a copy"):
            return Instrument.revived(moment)

    def lines(self) -> Iterator[tuple[int, Line]]:
        return self.journal.lines()

    def bar_tick(self, number: int, after: int = 0) -> int:
        """By its number, the first that has it. Its address finds a later one."""
        for (tick, _), bar in zip(self.bars, addressed([bar.number for _, bar in self.bars]), strict=True):
            if number in (bar.number, bar.address) and tick >= after:
                return tick
        numbers = [bar.number for tick, bar in self.bars if tick >= after] or [0]
        raise UserError(f"{self.folder}: there is no bar {number}; use {min(numbers)} to {max(numbers)}")

    def bar_end(self, number: int, after: int) -> int:
        start = self.bar_tick(number, after)
        return next((tick for tick, _ in self.bars if tick > start), self.last_tick)
