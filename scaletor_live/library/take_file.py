"""A take's journal: a line of JSON for the starting state, then one for each thing that happened.

Lines are only ever added, so a kill costs at most the line in hand.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ..controls.kinds import Choice, NoteName, Number, OneOf, Whole
from ..errors import UserError, at, reason
from ..music.capture import Capture
from ..music.cues import Cue
from ..music.events import TICKS, ChordChange, Event, NoteOff, NoteOn, ScaleChange
from ..music.instrument import Instrument
from ..music.voices import VOICES
from ..theory.catalogue import find_scale
from ..theory.metre import GROUPINGS, UNITS
from ..theory.tonality import Tonality
from . import stored_json
from .captures import from_version_1, read_capture, read_cue, store_capture, store_cue
from .text import MOST_BYTES, check_version

VERSION = 2
TAKE_FILES = JOURNAL, AUDIO, NOTES = "take.jsonl", "audio.wav", "notes.mid"
_REMEDY = "restore it from a copy"
_VOICES = {voice.name for voice in VOICES}


class Visits(NamedTuple):
    """Load cut the chain short in this tick, after so many visits."""

    made: int


class Bar(NamedTuple):
    number: int
    beats: int
    tempo: float
    unit: int = 4
    grouping: str = "usual"


Happening = Cue | Visits | Bar | NoteOn | NoteOff | ScaleChange | ChordChange | None
"""None only marks that the take has lasted so far."""


class Line(NamedTuple):
    tick: int
    happening: Happening


def first_line(start: Capture) -> str:
    return stored_json.dumps({"version": VERSION, "start": store_capture(start)}) + "\n"


def line_text(line: Line) -> str:
    stored: dict[str, Any] = {"tick": line.tick}
    match line.happening:
        case None:
            pass
        case Visits(made):
            stored["visits"] = made
        case Bar() as bar:
            stored["bar"] = list(bar)
        case NoteOn(tick, seconds, voice, pitch, velocity, pan, drum):
            stored["on"] = [tick, seconds, voice, pitch, velocity, pan, drum]
        case NoteOff(tick, seconds, voice, pitch):
            stored["off"] = [tick, seconds, voice, pitch]
        case ScaleChange(tick, seconds, tonality):
            stored["scale"] = [tick, seconds, tonality.tonic, str(tonality.scale)]
        case ChordChange(tick, seconds, notes):
            stored["chord"] = [tick, seconds, notes]
        case cue:
            stored |= {"beat": round(line.tick / TICKS, 4), **store_cue(cue)}
    return stored_json.dumps(stored) + "\n"


def starts_on_a_bar_line(folder: Path) -> bool:
    """Whether its audio file does. In version 1 that starts wherever Record was pressed."""
    with at(folder / JOURNAL), stored_json.undamaged(_REMEDY), (folder / JOURNAL).open("rb") as file:
        return bool(stored_json.loads(file.readline(MOST_BYTES))["version"] > 1)


def is_take(path: Path | None) -> bool:
    return path is not None and (path / JOURNAL).is_file()


def is_heard(event: Event) -> bool:
    """Whether a take stores the event, so that it plays the same in any later release."""
    return isinstance(event, NoteOn | NoteOff | ScaleChange | ChordChange)


@dataclass
class Take:
    """Checked from end to end when opened, then read a line at a time, however long it is."""

    folder: Path
    first_tick: int = 0
    last_tick: int = 0
    bars: list[tuple[int, Bar]] = field(default_factory=list)  # each with its tick

    def __post_init__(self) -> None:
        self.first_tick = self.last_tick = self.start().transport.tick
        for _, line in self.lines():
            self.last_tick = max(self.last_tick, line.tick)
            if isinstance(line.happening, Bar):
                self.bars.append((line.tick, line.happening))

    def start(self) -> Instrument:
        with at(self.folder / JOURNAL), stored_json.undamaged(_REMEDY):
            table = stored_json.loads(next(self._read(0), (0, b""))[1])
            check_version(table["version"], VERSION)
            start = from_version_1(table["start"], {}) if table["version"] == 1 else table["start"]
            return Instrument.revived(read_capture(start))

    def lines(self, offset: int = 0) -> Iterator[tuple[int, Line]]:
        """From a byte offset, each line with its own."""
        for number, (place, text) in enumerate(self._read(offset), 1):
            if place:
                with at(f"{self.folder / JOURNAL}: line {number}"), stored_json.undamaged(_REMEDY):
                    stored = stored_json.loads(text)
                    line = Line(Whole(0, 1 << 40).read(stored["tick"]), _happening(stored))
                yield place, line

    def _read(self, offset: int) -> Iterator[tuple[int, bytes]]:
        try:
            with (self.folder / JOURNAL).open("rb") as file:
                file.seek(offset)
                while (text := file.readline(MOST_BYTES)).endswith(b"\n"):
                    yield offset, text
                    offset += len(text)
        except OSError as error:
            raise UserError(f"it cannot be read ({reason(error)}); check its permissions") from None


def _happening(stored: dict[str, Any]) -> Happening:
    match stored:
        case {"visits": made}:
            return Visits(Whole(0, 1 << 40).read(made))
        case {"bar": [number, beats, tempo, *metre]}:
            unit, grouping = (
                (OneOf(UNITS).read(metre[0]), Choice(GROUPINGS).read(metre[1])) if metre else (4, "usual")
            )
            return Bar(int(number), Whole(1, 16).read(beats), Number(1, 1000).read(tempo), unit, grouping)
        case {"chord": [tick, seconds, notes]}:
            return ChordChange(float(tick), float(seconds), tuple(map(Whole(0, 23).read, notes)))
        case {"on": [tick, seconds, voice, pitch, velocity, pan, drum]} if voice in _VOICES:
            pitch, velocity, drum = Number(0, 127).read(pitch), *map(Whole(0, 127).read, (velocity, drum))
            return NoteOn(float(tick), float(seconds), voice, pitch, velocity, Number(0, 1).read(pan), drum)
        case {"off": [tick, seconds, voice, pitch]}:
            return NoteOff(float(tick), float(seconds), str(voice), float(pitch))
        case {"scale": [tick, seconds, tonic, steps]}:
            return ScaleChange(
                float(tick), float(seconds), Tonality(NoteName().read(tonic), find_scale(steps))
            )
    return read_cue(stored) if len(stored) > 1 else None
