"""Turns events into MIDI messages, for a port or a file. It ends every note that it starts."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..music.events import Event, NoteOff, NoteOn, Tone
from ..music.voices import VOICES, Field

NOTE_OFF, NOTE_ON, CONTROL, BEND = 0x80, 0x90, 0xB0, 0xE0
BEND_RANGE = 48

_CHANNELS = {voice.name: voice.channel - 1 for voice in VOICES}
_MEMBERS = range(1, 16)  # of the MPE lower zone
_VOLUME, _RPN_BEND_RANGE, _RPN_MPE = 7, 0, 6


class Message(NamedTuple):
    voice: str
    data: bytes


class Encoder:
    """In 12 divisions each voice has a channel. In any other tuning each note has one, and a bend."""

    def __init__(self) -> None:
        self._tone: Tone | None = None
        self._sounding: dict[tuple[str, float], tuple[int, int]] = {}  # channel and key, oldest first
        self._free = list(_MEMBERS)  # longest at rest first, so that a tail is not bent

    @property
    def _mpe(self) -> bool:
        return self._tone is not None and self._tone.divisions != 12

    def encode(self, event: Event) -> list[Message]:
        match event:
            case NoteOn():
                return [*self._end(event.voice, event.pitch), *self._start(event)]
            case NoteOff():
                return self._end(event.voice, event.pitch)
            case Tone():
                return list(self._set_tone(event))
        return []

    def end_all(self) -> list[Message]:
        return [message for note in list(self._sounding) for message in self._end(*note)]

    def _start(self, note: NoteOn) -> Iterator[Message]:
        channel, key, velocity = _CHANNELS[note.voice], note.drum or round(note.pitch), note.velocity
        if self._tone and self._mpe:
            if note.drum:
                return
            if not self._free:
                yield from self._end(*next(iter(self._sounding)))
            channel = self._free.pop(0)
            # The voices share channels here, so a level has to go into the velocity.
            velocity = max(1, round(velocity * self._tone.levels[note.voice] ** 0.5))
            detune = note.pitch - key + 12 * math.log2(self._tone.concert_pitch / 440)
            yield _bend(note.voice, channel, 8192 + round(8192 * detune / BEND_RANGE))
        for other in [other for other, sent in self._sounding.items() if sent == (channel, key)]:
            yield from self._end(*other)
        self._sounding[note.voice, note.pitch] = channel, key
        yield Message(note.voice, bytes([NOTE_ON | channel, key, velocity]))

    def _end(self, voice: str, pitch: float) -> list[Message]:
        if (voice, pitch) not in self._sounding:
            return []
        channel, key = self._sounding.pop((voice, pitch))
        if self._mpe:
            self._free.append(channel)
        return [Message(voice, bytes([NOTE_OFF | channel, key, 0]))]

    def _set_tone(self, tone: Tone) -> Iterator[Message]:
        levels = self._tone.levels if self._tone else {}
        if self._mpe != (tone.divisions != 12):
            yield from self.end_all()
            yield from _zone(tone.divisions != 12)
            levels = {}
        self._tone = tone
        for voice, level in tone.levels.items():
            if not self._mpe and level != levels.get(voice):
                yield _control(voice, _CHANNELS[voice], _VOLUME, round(127 * level**0.67))


def _zone(mpe: bool) -> Iterator[Message]:
    yield from _parameter(0, _RPN_MPE, len(_MEMBERS) * mpe)
    for channel in _MEMBERS:
        if mpe:
            yield from _parameter(channel, _RPN_BEND_RANGE, BEND_RANGE)
        else:
            yield _bend(Field.name, channel, 8192)
    if mpe:
        yield from (_control(Field.name, channel, _VOLUME, 100) for channel in _CHANNELS.values())


def _parameter(channel: int, number: int, value: int) -> Iterator[Message]:
    for controller, data in ((101, 0), (100, number), (6, value), (101, 127), (100, 127)):
        yield _control(Field.name, channel, controller, data)


def _control(voice: str, channel: int, controller: int, value: int) -> Message:
    return Message(voice, bytes([CONTROL | channel, controller, value]))


def _bend(voice: str, channel: int, value: int) -> Message:
    return Message(voice, bytes([BEND | channel, value & 127, value >> 7]))
