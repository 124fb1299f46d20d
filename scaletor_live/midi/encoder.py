"""Turns events into MIDI messages, for a port or a file. It ends every note that it starts."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from ..music.events import BEND_SEMITONES, Event, Expression, NoteOff, NoteOn, Tone
from ..music.voices import VOICES, FieldVoice, Keys
from .programs import PERCUSSION, program_messages
from .retuning import TUNING_PROGRAM, RetunedKeys, tuning_message

NOTE_OFF, NOTE_ON, CONTROL, PRESSURE, BEND, SYSEX = 0x80, 0x90, 0xB0, 0xD0, 0xE0, 0xF0
BEND_RANGE = 48

_CHANNELS = {voice.name: voice.channel - 1 for voice in VOICES}
_MEMBERS = range(1, 16)  # of the MPE lower zone
_WHEEL, _VOLUME = 1, 7
_RPN_BEND_RANGE, _RPN_TUNING_PROGRAM, _RPN_TUNING_BANK, _RPN_MPE = 0, 3, 4, 6
_LEVEL_POWER = 0.67  # General MIDI squares both volume and velocity


class Message(NamedTuple):
    voice: str
    data: bytes


class Encoder:
    """In 12 divisions each voice has a channel. In any other tuning each note has one, and a bend.

    With any `tuning` but `mpe`, the voices keep their channels there too, and each note's key is retuned.
    If it `sends_programs`, a channel is told the program of the voice that has it.
    `ports` tells which voices go to a port of their own. Those `outside_zone` keep their channel in MPE,
    where other percussion is not sent.
    """

    def __init__(
        self,
        channels: Mapping[str, int] = _CHANNELS,
        tuning: str = "mpe",
        sends_programs: bool = False,
        ports: Mapping[str, str] | None = None,
        outside_zone: Collection[str] = (),
    ) -> None:
        self._ports, self._outside_zone, self._reserved = ports or {}, set[str](), set[int]()
        self._volumes: dict[str, float] = {}  # the levels as last sent
        self._channels, self._tuning, self._sends_programs = channels, tuning, sends_programs
        self._programs: dict[str | int, list[Message]] = {}  # as last sent: by voice, or in MPE by channel
        self.tone: Tone | None = None
        self._expression = Expression(0, 0)
        self._sounding: dict[tuple[str, float], tuple[int, int]] = {}  # channel and key, oldest first
        # The longest at rest comes first, so that a tail is not bent.
        self._free = list(_MEMBERS)
        self._keys = RetunedKeys()
        self._tuned_voices: set[str] = set()  # whose channels have been told to use our tuning program
        self.keep_outside_zone(outside_zone)

    @property
    def _is_microtonal(self) -> bool:
        return self.tone is not None and self.tone.divisions != 12

    @property
    def _mpe(self) -> bool:
        return self._is_microtonal and self._tuning == "mpe"

    def is_in_zone(self, voice: str) -> bool:
        return self._mpe and voice not in self._outside_zone

    def keep_outside_zone(self, voices: Collection[str]) -> list[Message]:
        """From now on. Notes of the zone that are on their channels end."""
        taken = {self._channels[voice] for voice in voices} & set(_MEMBERS) - self._reserved
        held = [note for note, (channel, _) in self._sounding.items() if channel in taken and self._mpe]
        endings = [message for note in held for message in self._end(*note)]
        self._outside_zone, self._reserved = {*self._outside_zone, *voices}, self._reserved | taken
        self._free = [channel for channel in self._free if channel not in taken]
        return endings + [_bend(FieldVoice.name, channel, 8192) for channel in taken if self._mpe]

    def encode(self, event: Event) -> list[Message]:
        match event:
            case NoteOn():
                return [*self._end(event.voice, event.pitch), *self._start(event)]
            case NoteOff():
                return self._end(event.voice, event.pitch)
            case Tone():
                return list(self._set_tone(event))
            case Expression():
                return list(self._express(event))
        return []

    def channel_of(self, voice: str) -> int:
        """For what acts on all its notes. In MPE that goes to the whole zone."""
        return 0 if self.is_in_zone(voice) else self._channels[voice]

    def end_all(self) -> list[Message]:
        return [message for note in list(self._sounding) for message in self._end(*note)]

    def _start(self, note: NoteOn) -> Iterator[Message]:
        channel, key, velocity = self._channels[note.voice], note.drum or round(note.pitch), note.velocity
        if self.tone and self.is_in_zone(note.voice):
            if note.drum:
                return
            if not self._free:
                yield from self._end(*next(each for each in self._sounding if self.is_in_zone(each[0])))
            channel = self._free.pop(0)
            # The voices share channels here, so a level has to go into the velocity.
            velocity = max(1, round(velocity * self.tone.levels[note.voice] ** 0.5))
            yield from self._program(self.tone, note.voice, channel)
            yield self._note_bend(note.voice, note.pitch, channel, key)
        elif self.tone and note.drum:
            if (level := self.tone.levels[note.voice]) < (volume := self._volume(self.tone, note.voice)):
                velocity = max(1, round(velocity * (level / volume) ** _LEVEL_POWER))
        elif self._is_microtonal:
            pitch = self._at_concert_pitch(note.pitch)
            key, is_new = self._keys.key_for(pitch, {key for _, key in self._sounding.values()})
            yield from [Message(note.voice, tuning_message(key, pitch))] * is_new
            yield from self._select_tuning(note.voice)
        for other in [other for other, sent in self._sounding.items() if sent == (channel, key)]:
            yield from self._end(*other)
        self._sounding[note.voice, note.pitch] = channel, key
        yield Message(note.voice, bytes([NOTE_ON | channel, key, velocity]))

    def _select_tuning(self, voice: str) -> Iterator[Message]:
        """A synth may hold many tuning programs, and a channel plays in none until it is told which."""
        if self._tuning == "sysex" and voice not in self._tuned_voices:
            self._tuned_voices.add(voice)
            yield from _parameter(self._channels[voice], _RPN_TUNING_BANK, 0, voice)
            yield from _parameter(self._channels[voice], _RPN_TUNING_PROGRAM, TUNING_PROGRAM, voice)

    def _program(self, tone: Tone, voice: str, channel: int) -> list[Message]:
        if not self._sends_programs:
            return []
        sharers = self._sharers(voice)
        chooser = next((each for each in reversed(sharers) if tone.voices[each].level), sharers[0])
        messages = [Message(voice, data) for data in program_messages(voice, tone.voices[chooser], channel)]
        owner = channel if self.is_in_zone(voice) else voice
        before, self._programs[owner] = self._programs.get(owner), messages
        return messages if messages != before else []

    def _sharers(self, voice: str) -> list[str]:
        """Percussion on one channel has one kit, the last heard voice's, and one volume, the loudest's."""
        if voice not in PERCUSSION:
            return [voice]
        places = {each: (self._ports.get(each), self._channels[each]) for each in PERCUSSION}
        return [each for each in PERCUSSION if places[each] == places[voice]]

    def _volume(self, tone: Tone, voice: str) -> float:
        return max(tone.voices[each].level for each in self._sharers(voice))

    def _at_concert_pitch(self, pitch: float) -> float:
        return pitch + 12 * math.log2(self.tone.concert_pitch / 440) if self.tone else pitch

    def _note_bend(self, voice: str, pitch: float, channel: int, key: int) -> Message:
        detune = (
            self._at_concert_pitch(pitch)
            - key
            + BEND_SEMITONES * self._expression.bend * (voice == Keys.name)
        )
        return _bend(voice, channel, 8192 + round(8192 * detune / BEND_RANGE))

    def _express(self, now: Expression) -> Iterator[Message]:
        """In MPE the wheel and the pressure go to the whole zone, and the bend to each note of Keys."""
        before, self._expression = self._expression, now
        channel = self.channel_of(Keys.name)
        if now.bend != before.bend and self._mpe:
            held = ((note, sent) for note, sent in self._sounding.items() if note[0] == Keys.name)
            yield from (self._note_bend(*note, *sent) for note, sent in held)
        elif now.bend != before.bend:
            yield _bend(Keys.name, channel, min(16383, 8192 + round(8192 * now.bend)))
        if now.wheel != before.wheel:
            yield _control(Keys.name, channel, _WHEEL, round(127 * now.wheel))
        if now.pressure != before.pressure:
            yield Message(Keys.name, bytes([PRESSURE | channel, round(127 * now.pressure)]))

    def _end(self, voice: str, pitch: float) -> list[Message]:
        if (voice, pitch) not in self._sounding:
            return []
        channel, key = self._sounding.pop((voice, pitch))
        if self.is_in_zone(voice):
            self._free.append(channel)
        return [Message(voice, bytes([NOTE_OFF | channel, key, 0]))]

    def _set_tone(self, tone: Tone) -> Iterator[Message]:
        if self._is_microtonal != (tone.divisions != 12):
            yield from self.end_all()
            if self._tuning != "mpe":
                yield from (Message(FieldVoice.name, tuning_message(key, key)) for key in self._keys.pitches)
                self._keys, self._tuned_voices = RetunedKeys(), set()
            else:
                messages = zone(tone.divisions != 12)
                yield from (each for each in messages if each.data[0] & 15 not in self._reserved)
            self._volumes, self._programs = {}, {}
        self.tone = tone
        for voice in (voice for voice in tone.voices if not self.is_in_zone(voice)):
            yield from self._program(tone, voice, self._channels[voice])
            if (level := self._volume(tone, voice)) != self._volumes.get(voice):
                self._volumes[voice] = level
                yield _control(voice, self._channels[voice], _VOLUME, round(127 * level**_LEVEL_POWER))


def zone(mpe: bool) -> Iterator[Message]:
    yield from _parameter(0, _RPN_MPE, len(_MEMBERS) * mpe)
    for channel in _MEMBERS:
        if mpe:
            yield from _parameter(channel, _RPN_BEND_RANGE, BEND_RANGE)
        else:
            yield _bend(FieldVoice.name, channel, 8192)
            yield from _parameter(channel, _RPN_BEND_RANGE, BEND_SEMITONES)  # for a synth that knows no zones
    if mpe:
        yield from (_control(FieldVoice.name, channel, _VOLUME, 100) for channel in _CHANNELS.values())


def _parameter(channel: int, number: int, value: int, voice: str = FieldVoice.name) -> Iterator[Message]:
    for controller, data in ((101, 0), (100, number), (6, value), (101, 127), (100, 127)):
        yield _control(voice, channel, controller, data)


def _control(voice: str, channel: int, controller: int, value: int) -> Message:
    return Message(voice, bytes([CONTROL | channel, controller, value]))


def _bend(voice: str, channel: int, value: int) -> Message:
    return Message(voice, bytes([BEND | channel, value & 127, value >> 7]))
