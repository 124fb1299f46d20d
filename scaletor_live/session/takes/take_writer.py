"""Records a take. `TakeLog` notes what happens, in the music's thread; `TakeWriter` puts it on the disk."""

import zlib
from collections.abc import Callable
from contextlib import ExitStack
from datetime import datetime
from pathlib import Path
from typing import Any

from ...controls.declared.time import PLAYING
from ...library import folders
from ...library.take.take_file import (
    INDEX,
    JOURNAL,
    NOTES,
    Bar,
    Line,
    first_line,
    is_stored,
    is_take,
    line_text,
)
from ...library.take.take_index import Moment, bar_text, index_head, is_moment_due, moment_text
from ...midi.midi_file import MidiFile
from ...music.cues import Cue
from ...music.events import ClockPulse, Event
from ...music.instrument import Instrument, Visits
from ...music.moments.capture import Capture, capture

Logged = tuple[int, Any]
"""A tick, with an event or with anything else that a line of the journal or of the index can hold."""

SPARE_NOTES = "notes-complete.mid"


class TakeLog:
    def __init__(self, instrument: Instrument, put: Callable[[Logged], None]) -> None:
        self._instrument, self._put = instrument, put
        self._bar: int | None = None
        self._last_moment = instrument.transport.tick
        instrument.witness = self._cue
        # The rig has heard all this before, but the take has not.
        unsent = instrument.take_events()
        instrument.restate()
        self.heard(instrument.transport.tick, instrument.take_events())
        instrument.events += unsent

    def heard(self, tick: int, events: list[Event]) -> None:
        for event in events:
            if not isinstance(event, ClockPulse):
                self._put((tick, event))

    def ticked(self, events: list[Event]) -> None:
        transport = self._instrument.transport
        tick = transport.tick - 1
        if self._instrument[PLAYING] and transport.in_bar and (transport.in_bar == 1 or not self._bar):
            self._bar = transport.bar
            self._put(
                (
                    tick,
                    Bar(
                        transport.bar,
                        transport.beats_per_bar,
                        transport.tempo,
                        transport.beat_unit,
                        transport.grouping,
                    ),
                )
            )
        self.heard(tick, events)
        if is_moment_due(self._instrument, self._last_moment):
            self._last_moment, held = (
                transport.tick,
                [note for note, _ in self._instrument.sounding.notes.values()],
            )
            self._put((transport.tick, Moment(capture(self._instrument), held)))

    def close(self) -> None:
        self._instrument.witness = None

    def _cue(self, tick: int, cue: Cue | Visits) -> None:
        self._put((tick, cue))


class TakeWriter:
    def __init__(self, folder: Path, start: Capture) -> None:
        self.folder = folder
        self._closing = ExitStack()
        self._journal = self._closing.enter_context((folder / JOURNAL).open("xb"))
        self._index = self._closing.enter_context((folder / INDEX).open("wb"))
        self._journal.write(head := first_line(start))
        self._index.write(index_head(zlib.crc32(head)))
        self._midi = MidiFile(
            start.scene.name,
            start.transport.tick,
            start.transport.in_bar,
            waits=not start.scene.get(PLAYING, True),
        )
        self._closing.callback(self._midi.close)
        self._notes_owed_to: int | None = None  # a tick, while another program holds the MIDI file

    @property
    def start_seconds(self) -> float | None:
        """Where the audio must start, on the clock of the events. None until the music has."""
        return self._midi.start_seconds

    def write(self, entry: Logged) -> None:
        tick, happening = entry
        if isinstance(happening, Moment):
            self._index.write(moment_text(happening._replace(offset=self._journal.tell())))
            return
        if isinstance(happening, Bar):
            self._index.write(bar_text(tick, happening))
        if isinstance(happening, Event):
            self._midi.add(happening)
        if not isinstance(happening, Event) or is_stored(happening):
            self._journal.write(line_text(Line(tick, happening)))

    def flush(self, tick: int) -> None:
        """Leave every file whole up to this tick."""
        self._journal.write(line_text(Line(tick, None)))
        self._journal.flush()
        self._index.flush()
        self._notes_owed_to = None
        try:
            # Audio would pile up during a wait, and the next flush tries again anyway.
            with folders.aside(self.folder / NOTES, patience_seconds=0) as draft:
                self._midi.write(draft, tick)
        except folders.HeldError:
            self._notes_owed_to = tick

    def close(self) -> None:
        with self._closing:
            if self._notes_owed_to is not None:
                self._write_last_notes(self._notes_owed_to)

    def _write_last_notes(self, tick: int) -> None:
        """If the MIDI file is held to the end, the whole take's notes go beside it."""
        try:
            with folders.aside(self.folder / NOTES) as draft:
                self._midi.write(draft, tick)
        except folders.HeldError:
            self._midi.write(self.folder / SPARE_NOTES, tick)


def new_take_folder(wanted: Path | None) -> Path:
    """The folder itself if it is new or empty, beside it if it is a take, and otherwise inside it."""
    dated = datetime.now().strftime("%Y-%m-%d-%H%M%S")
    folder = wanted.absolute() if wanted else folders.home() / "takes" / dated
    with folders.writing(folder):
        if is_take(folder):
            folder = folders.unused(folder)
        elif folder.is_dir() and any(folder.iterdir()):
            folder = folders.unused(folder / dated)
        folder.mkdir(parents=True, exist_ok=True)
    return folder
