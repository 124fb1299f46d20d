"""A take's index: its bars, and moments from which it can be played without playing what came before.

It holds nothing that the journal does not, so one that is missing or damaged is simply made again.
Each line is a short head and, for a moment, a tab and what is slow to read.
"""

from bisect import bisect_right
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO, NamedTuple

from ...controls.declared.field import RUNNING
from ...controls.declared.time import PLAYING
from ...errors import UserError
from ...music.events import TICKS, NoteOn
from ...music.fields.field import FieldMemory
from ...music.fields.size import is_large
from ...music.instrument import Instrument
from ...music.moments.capture import CAPTURE, Capture, Place
from ...music.moments.schema import COUNT, list_of
from ...music.notes.sounding import NOTE_ON
from .. import stored_json
from .take_file import BAR, INDEX, LONGEST_LINE, Bar, Journal

VERSION = 1
_MOST_TICKS_APART = 8 * TICKS
_HELD = list_of(NOTE_ON)


class Moment(NamedTuple):
    """Between two ticks: the instrument, the stored notes that sound, and where the journal goes on."""

    capture: Capture
    held: list[NoteOn]
    offset: int = 0


def is_moment_due(instrument: Instrument, last_tick: int) -> bool:
    transport = instrument.transport
    is_on_bar_line = instrument[PLAYING] and transport.in_bar == 0
    return transport.tick - last_tick >= (TICKS if is_on_bar_line else _MOST_TICKS_APART)


def index_head(checksum: int) -> bytes:
    """For the journal whose first line has this checksum."""
    return stored_json.dumps({"version": VERSION, "journal": checksum}).encode() + b"\n"


def bar_text(tick: int, bar: Bar) -> bytes:
    return stored_json.dumps({"tick": tick, "bar": BAR.store(bar)}).encode() + b"\n"


def moment_text(moment: Moment) -> bytes:
    head = {"tick": moment.capture.transport.tick, "offset": moment.offset}
    rest = {"capture": CAPTURE.store(_abridged(moment.capture)), "held": _HELD.store(moment.held)}
    return f"{stored_json.dumps(head)}\t{stored_json.dumps(rest)}\n".encode()


class TakeIndex:
    def __init__(self, folder: Path, journal: Journal) -> None:
        self._path, self._journal = folder / INDEX, journal
        self.bars: list[tuple[int, Bar]] = []  # each with its tick, as far as the last moment
        self.offset = 0  # in the journal, of the last moment
        self._moments: list[tuple[int, int]] = []  # each one's tick, and its place in the file
        self._size = 0  # of what is sound
        with suppress(OSError, UserError), stored_json.undamaged(""), self._path.open("rb") as file:
            self._read(file)

    @property
    def last_tick(self) -> int:
        return self._moments[-1][0] if self._moments else self._journal.start.transport.tick

    def moment_before(self, tick: int) -> Moment:
        """The last one at or before the tick, which may be the take's start."""
        for _, place in reversed(
            self._moments[: bisect_right(self._moments, tick, key=lambda each: each[0])]
        ):
            with suppress(OSError, UserError), stored_json.undamaged(""), self._path.open("rb") as file:
                file.seek(place)
                head, rest = map(stored_json.loads, file.readline(LONGEST_LINE).split(b"\t"))
                return Moment(CAPTURE.read(rest["capture"]), _HELD.read(rest["held"]), head["offset"])
        return Moment(self._journal.start, [])

    def add(self, bars: list[tuple[int, Bar]], moment: Moment) -> None:
        """A later moment, and the bars since the last. A folder that is read-only keeps nothing."""
        lead = b"" if self._size else index_head(self._journal.checksum)
        lead += b"".join(bar_text(*each) for each in bars)
        with suppress(OSError), self._path.open("ab") as file:
            file.truncate(self._size)
            written = file.write(lead + moment_text(moment))
            file.flush()
            self._moments.append((moment.capture.transport.tick, self._size + len(lead)))
            self.bars, self.offset, self._size = self.bars + bars, moment.offset, self._size + written

    def _read(self, file: BinaryIO) -> None:
        if file.readline(LONGEST_LINE) != index_head(self._journal.checksum):
            return
        bars, place = [], file.tell()
        while (text := file.readline(LONGEST_LINE)).endswith(b"\n"):
            head = stored_json.loads(text.partition(b"\t")[0])
            tick = COUNT.read(head["tick"])
            if "bar" in head:
                bars.append((tick, BAR.read(head["bar"])))
            elif tick > self.last_tick and self._journal.starts_a_line(COUNT.read(head["offset"])):
                self._moments.append((tick, place))
                self.bars += bars
                bars, self.offset, self._size = [], head["offset"], place + len(text)
            else:
                return
            place += len(text)


def _abridged(capture: Capture) -> Capture:
    """A large field's On set would take a megabyte a bar, and a running chain soon finds it again."""
    pieces = dict(capture.pieces)
    for key, kept in pieces.items():
        if (
            isinstance(kept, FieldMemory)
            and is_large(kept.state.divisions)
            and capture.scene.get(RUNNING, True)
        ):
            pieces[key] = replace(kept, state=replace(kept.state, on=None))
    return replace(capture, pieces=pieces, place=Place())
