"""A standard MIDI file with a track for each voice.

mido builds a file in memory. This spools each track to disk, so a long render takes no more memory than a
short one, and a take can be put together at any moment.
"""

import shutil
import struct
import tempfile
from copy import deepcopy
from pathlib import Path

from mido import MetaMessage, bpm2tempo
from mido.midifiles.meta import encode_variable_int

from ..music.events import TICKS, Event, Meter, ScaleChange
from ..music.voices import VOICES
from ..theory.notes import without_signs
from .encoder import Encoder

_FINENESS = 5
_END = bytes(MetaMessage("end_of_track").bytes())


class _Track:
    def __init__(self, name: str) -> None:
        self.spool = tempfile.TemporaryFile()  # noqa: SIM115 (closed with the file)
        self.time = 0
        self.add(0, _text("track_name", name))

    def add(self, time: int, data: bytes) -> None:
        self.spool.write(self.timed(time, data))
        self.time = max(self.time, time)

    def timed(self, time: int, data: bytes) -> bytes:
        return bytes(encode_variable_int(max(0, time - self.time))) + data


class MidiFile:
    def __init__(self, title: str, first_tick: int) -> None:
        self._first_tick = first_tick
        self._encoder = Encoder()
        self._conductor = _Track(title)
        self._tracks = {voice.name: _Track(voice.name.title()) for voice in VOICES}
        self._meter = Meter(0, 0, 0, 0)

    def add(self, event: Event) -> None:
        time = self._time(event.tick)
        if isinstance(event, Meter):
            if event.tempo != self._meter.tempo:
                self._conductor.add(
                    time, bytes(MetaMessage("set_tempo", tempo=bpm2tempo(event.tempo)).bytes())
                )
            if event.beats_per_bar != self._meter.beats_per_bar:
                signature = MetaMessage("time_signature", numerator=event.beats_per_bar)
                self._conductor.add(time, bytes(signature.bytes()))
            self._meter = event
        elif isinstance(event, ScaleChange):
            self._conductor.add(time, _text("marker", event.tonality.title))
        for voice, data in self._encoder.encode(event):
            self._tracks[voice].add(time, data)

    def write(self, path: Path, last_tick: int) -> None:
        """All so far, with the notes that still sound ended. More can be added afterwards."""
        endings, end = deepcopy(self._encoder).end_all(), self._time(last_tick)
        tracks = {"": self._conductor, **self._tracks}
        with path.open("wb") as file:
            file.write(b"MThd" + struct.pack(">IHHH", 6, 1, len(tracks), TICKS * _FINENESS))
            for name, track in tracks.items():
                tail = track.timed(
                    end, b"\0".join([*(data for voice, data in endings if voice == name), _END])
                )
                file.write(b"MTrk" + struct.pack(">I", track.spool.tell() + len(tail)))
                track.spool.seek(0)
                shutil.copyfileobj(track.spool, file)
                file.write(tail)

    def close(self) -> None:
        for track in (self._conductor, *self._tracks.values()):
            track.spool.close()

    def _time(self, tick: float) -> int:
        return round((tick - self._first_tick) * _FINENESS)


def _text(kind: str, text: str) -> bytes:
    plain = without_signs(text).encode("latin-1", "replace").decode("latin-1")
    return bytes(MetaMessage(kind, **{"name" if kind == "track_name" else "text": plain}).bytes())
