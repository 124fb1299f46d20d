"""A take's journal: a line of JSON for the starting state, then one for each thing that happened.

Lines are only ever added, so a kill costs at most the line in hand.
"""

import re
import weakref
import zlib
from collections import deque
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

from ...controls.kinds import Choice, NoteName, Number, OneOf, Whole
from ...controls.status import MAIN
from ...errors import UserError, at, printable, reason
from ...music.changes.harmony import WRITTEN_CHORD
from ...music.cues import CUE, Cue
from ...music.events import TICKS, ChordChange, Event, Feel, NoteOff, NoteOn, ScaleChange, SectionChange
from ...music.instrument import Visits
from ...music.moments.capture import CAPTURE, Capture, Place
from ...music.moments.schema import COUNT, NUMBER, TEXT, WHOLE, Schema, checked, row, tuple_of
from ...music.notes.sounding import NOTE_ON
from ...music.voices import VOICES
from ...theory.catalogue import find_scale
from ...theory.metre import GROUPINGS, UNITS
from ...theory.tonality import Tonality
from .. import stored_json
from ..migrations import CAPTURES_VERSION, upgraded_capture, upgraded_cue
from ..text import check_version

VERSION = CAPTURES_VERSION
TAKE_FILES = JOURNAL, AUDIO, NOTES, INDEX = "take.jsonl", "audio.wav", "notes.mid", "index.jsonl"
LONGEST_LINE = 256 << 20  # many times an undo in mid-morph in the largest field
_REMEDY = "restore it from a copy"
_VOICES = {voice.name for voice in VOICES}


class Bar(NamedTuple):
    number: int
    beats: int
    tempo: float
    unit: int = 4
    grouping: str = "usual"


Happening = Cue | Visits | Bar | Event | None
"""None only marks that the take has lasted so far."""


class Line(NamedTuple):
    tick: int
    happening: Happening


BAR = row(
    Bar,
    number=WHOLE,
    beats=checked(Whole(1, 16)),
    tempo=checked(Number(1, 1000)),
    unit=checked(OneOf(UNITS)),
    grouping=checked(Choice(GROUPINGS)),
)
_SCALE_CHANGE = Schema[ScaleChange](
    lambda change: [
        change.tick,
        change.seconds,
        change.tonality.tonic,
        str(change.tonality.scale),
        *map(str, filter(None, [change.tonality.chord])),
    ],
    lambda given: ScaleChange(
        NUMBER.read(given[0]),
        NUMBER.read(given[1]),
        Tonality(NoteName().read(given[2]), find_scale(given[3]), *map(WRITTEN_CHORD.read, given[4:5])),
    ),
)
STORED_ROWS: dict[type, tuple[str, Schema[Any]]] = {
    Bar: ("bar", BAR),
    # These events are stored, so that a take plays the same in any later release.
    NoteOn: ("on", NOTE_ON),
    NoteOff: ("off", row(NoteOff, tick=NUMBER, seconds=NUMBER, voice=TEXT, pitch=NUMBER)),
    ScaleChange: ("scale", _SCALE_CHANGE),
    SectionChange: ("section", row(SectionChange, tick=NUMBER, seconds=NUMBER, name=TEXT)),
    Feel: (
        "feel",
        row(
            Feel,
            tick=NUMBER,
            seconds=NUMBER,
            style=TEXT,
            pair=checked(Whole(24, TICKS)),
            lag=checked(Whole(0, 32)),
        ),
    ),
    ChordChange: (
        "chord",
        row(ChordChange, tick=NUMBER, seconds=NUMBER, notes=tuple_of(checked(Whole(0, 23)))),
    ),
}


def first_line(start: Capture) -> bytes:
    """A take may be passed on, so it says nothing of the player's set lists."""
    return _text({"version": VERSION, "start": CAPTURE.store(replace(start, place=Place()))})


def line_text(line: Line) -> bytes:
    stored: dict[str, Any] = {"tick": line.tick}
    match line.happening:
        case None:
            pass
        case Visits(made, prefix):
            stored |= {"visits": made} | ({"of": prefix} if prefix else {})
        case Bar() | Event() as happening:
            key, schema = STORED_ROWS[type(happening)]
            stored[key] = schema.store(happening)
        case cue:
            stored |= {"beat": round(line.tick / TICKS, 4), **CUE.store(cue)}
    return _text(stored)


def starts_on_a_bar_line(folder: Path) -> bool:
    """Whether its audio file does. In version 1 that starts wherever Record was pressed."""
    with closing(Journal(folder)) as journal:
        return journal.version > 1


def is_take(path: Path | None) -> bool:
    return path is not None and (path / JOURNAL).is_file()


def is_stored(event: Event) -> bool:
    return type(event) in STORED_ROWS


class Journal:
    """Read a line at a time, however long it is. It stays open, so its folder may be moved meanwhile."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / JOURNAL
        with self._reading():
            self._file = self.path.open("rb")
        self.close = weakref.finalize(self, self._file.close)
        head = next(self._texts(0), (0, b""))[1]
        self.body, self.checksum = len(head), zlib.crc32(head)  # where the second line starts
        with at(self.path), stored_json.undamaged(_REMEDY):
            table = stored_json.loads(head)
            check_version(table["version"], VERSION)
            self.version = int(table["version"])
            self.start = CAPTURE.read(upgraded_capture(table["start"], self.version))

    def lines(self, offset: int = 0, holding: bytes = b"") -> Iterator[tuple[int, Line]]:
        """From a byte offset, each line with its own. Only those `holding` these bytes are looked at."""
        for place, text in self._texts(max(offset, self.body)):
            if holding in text:
                yield place, self._line(place, text)

    def lines_with(self, *keys: bytes) -> Iterator[Line]:
        """Only those that hold any of these bytes are parsed."""
        wanted = re.compile(b"|".join(map(re.escape, keys)))
        return (self._line(place, text) for place, text in self._texts(self.body) if wanted.search(text))

    def last_tick(self, offset: int) -> int:
        """Of the lines from there on."""
        last = deque(self._texts(max(offset, self.body)), maxlen=1)
        return self._line(*last[0]).tick if last else 0

    def starts_a_line(self, offset: int) -> bool:
        with self._reading():
            self._file.seek(offset - 1)
            return self._file.read(1) == b"\n"

    def _line(self, place: int, text: bytes) -> Line:
        try:
            with stored_json.undamaged(_REMEDY):
                stored = stored_json.loads(text)
                return Line(COUNT.read(stored["tick"]), _happening(upgraded_cue(stored, self.version)))
        except UserError as error:
            number = sum(1 for _ in takewhile(lambda line: line[0] <= place, self._texts(0)))
            raise UserError(f"{printable(str(self.path))}: line {number}: {error}") from None

    def _texts(self, offset: int) -> Iterator[tuple[int, bytes]]:
        with self._reading():
            while True:
                self._file.seek(offset)
                if not (text := self._file.readline(LONGEST_LINE)).endswith(b"\n"):
                    break
                yield offset, text
                offset += len(text)
            if len(text) == LONGEST_LINE:
                raise UserError(f"it is damaged; {_REMEDY}")

    @contextmanager
    def _reading(self) -> Iterator[None]:
        with at(self.path):
            try:
                yield
            except OSError as error:
                raise UserError(f"it cannot be read ({reason(error)}); check its permissions") from None


def _text(table: dict[str, Any]) -> bytes:
    return stored_json.dumps(table).encode() + b"\n"


def _happening(stored: dict[str, Any]) -> Happening:
    if "visits" in stored:
        return Visits(COUNT.read(stored["visits"]), TEXT.read(stored.get("of", MAIN)))
    for key, schema in STORED_ROWS.values():
        if key in stored:
            happening: Happening = schema.read(stored[key])
            if isinstance(happening, NoteOn) and happening.voice not in _VOICES:
                raise ValueError(happening.voice)
            return happening
    return CUE.read(stored) if len(stored) > 1 else None
