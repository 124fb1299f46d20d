"""A standard MIDI file with a track for each voice.

mido builds a file in memory. This spools each track to disk, so a long render takes no more memory than a
short one, and a take can be put together at any moment.
"""

import shutil
import struct
import tempfile
from contextlib import suppress
from copy import deepcopy
from pathlib import Path

from mido import MetaMessage
from mido.midifiles.meta import encode_variable_int

from ..music.events import Event, ScaleChange, SectionChange, Tone
from ..music.voices import VOICES, Drums
from ..theory.notes import without_signs
from ..theory.tonality import Tonality
from .conductor import QUARTER, Conductor, Timed
from .encoder import Encoder
from .programs import PERCUSSION

_END = bytes(MetaMessage("end_of_track").bytes())


class _Track:
    def __init__(self, name: str) -> None:
        self.spool = tempfile.TemporaryFile()  # noqa: SIM115 (closed with the file)
        self.time = 0
        self.add(0, _text("track_name", name))

    def add(self, time: int, data: bytes) -> None:
        self.spool.write(self.tail([(time, data)]))
        self.time = max(self.time, time)

    def tail(self, messages: list[Timed]) -> bytes:
        """As they would follow what has been added."""
        written, now = b"", self.time
        for time, data in messages:
            written, now = written + bytes(encode_variable_int(max(0, time - now))) + data, max(now, time)
        return written


class MidiFile:
    """It starts on the bar line that lies `in_bar` ticks before `first_tick`.

    With `waits`, for a band that is stopped, it leaves out the time until Play or the first note.
    """

    def __init__(self, title: str, first_tick: int, in_bar: int = 0, *, waits: bool = False) -> None:
        self._encoder = Encoder(sends_programs=True)
        self._conductor = Conductor(first_tick, in_bar, waits)
        self._tracks = {"": _Track(title)} | {voice.name: _Track(voice.name.title()) for voice in VOICES}

    @property
    def start_seconds(self) -> float | None:
        """Where audio must start to line up, on the clock of the events. None until the file has started."""
        return self._conductor.start_seconds

    def add(self, event: Event) -> None:
        for time, data in self._conductor.hear(event):
            self._tracks[""].add(time, data)
        if isinstance(event, ScaleChange):
            self._conductor.mark(event.tick, _text("marker", _title(event.tonality)))
        elif isinstance(event, SectionChange):
            self._conductor.mark(event.tick, _text("marker", event.name))
        # A piece without Drums has all of MPE's channels for its notes.
        has_drums = isinstance(event, Tone) and event.levels[Drums.name]
        freed = self._encoder.keep_outside_zone(PERCUSSION) if has_drums else []
        for voice, data in freed + self._encoder.encode(event):
            self._tracks[voice].add(self._conductor.time(event.tick), data)

    def write(self, path: Path, last_tick: int) -> None:
        """All so far, with the notes that still sound ended. More can be added afterwards."""
        endings, end = deepcopy(self._encoder).end_all(), self._conductor.time(last_tick)
        with path.open("wb") as file:
            file.write(b"MThd" + struct.pack(">IHHH", 6, 1, len(self._tracks), QUARTER))
            for name, track in self._tracks.items():
                last = (
                    [(end, data) for voice, data in endings if voice == name]
                    if name
                    else self._conductor.bar_in_hand()
                )
                tail = track.tail([*last, (end, _END)])
                file.write(b"MTrk" + struct.pack(">I", track.spool.tell() + len(tail)))
                track.spool.seek(0)
                shutil.copyfileobj(track.spool, file)
                file.write(tail)

    def close(self) -> None:
        for track in self._tracks.values():
            with suppress(OSError):  # on a full disk, what it could not flush is no longer wanted
                track.spool.close()


def _title(tonality: Tonality) -> str:
    return f"{tonality.chord}: {tonality.title}" if tonality.chord else tonality.title


def _text(kind: str, text: str) -> bytes:
    """MIDI names no encoding. Old programs assume Latin-1, so UTF-8 is kept for what that cannot hold."""
    plain = without_signs(text)
    data = plain.encode("latin-1" if all(ord(letter) < 256 for letter in plain) else "utf-8", "replace")
    # mido writes Latin-1, which passes every byte through.
    return bytes(
        MetaMessage(kind, **{"name" if kind == "track_name" else "text": data.decode("latin-1")}).bytes()
    )
