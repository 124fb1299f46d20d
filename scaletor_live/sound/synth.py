"""Turns events into sound: each starts on its own sample, in its voice's channel of the mixer."""

import math
from collections.abc import Callable, Sequence
from random import Random

import numpy as np

from ..library.wav import STEREO, Frames
from ..music.events import (
    BEND_SEMITONES,
    Click,
    Event,
    Expression,
    Hush,
    NoteOff,
    NoteOn,
    TestTone,
    Tone,
    VoiceTone,
)
from ..music.fader_move import FaderMove
from ..music.notes.drums import Drum
from ..music.schedule import Schedule
from ..music.voices import VOICES, Keys
from .bank.sampler import compile_sampler
from .channel import Channel, ChannelSetup, compile_channel
from .mixer import Mixer
from .pyo_api import Node
from .room import compile_room
from .sources import SOURCES
from .sources.fm import FmSource
from .sources.source import Expressed, NoteStart, SoundSource, SourceSetup

_HUSH_SECONDS = 0.045
_VIBRATO_SEMITONES, _VIBRATO_HERTZ, _SWELL = 0.5, 5.5, 0.7

MakeSource = Callable[[SourceSetup], SoundSource]


class Synth:
    """Call `prepare` before the server computes each block. `first` are asked before the built-in sources."""

    def __init__(self, server: Node, first: Sequence[MakeSource] = ()) -> None:
        self.rate, self.block = int(server.getSamplingRate()), int(server.getBufferSize())
        self.now = 0  # the first sample of the block to come
        self._due = Schedule()
        self.tone: Tone | None = None
        self._hushed_until: int | None = None
        self._expression = Expression(0, 0)

        def channel(setup: ChannelSetup, makers: Sequence[MakeSource]) -> Channel:
            sources = [make(SourceSetup(self.rate, self.block, setup.polyphony)) for make in makers]
            return Channel(setup, sources, self.rate, self.block)

        self.channels = {
            voice.name: channel(
                ChannelSetup(voice.polyphony, voice.gain, voice.low_cut, voice.high_cut), [*first, *SOURCES]
            )
            for voice in VOICES
        }
        self._click = channel(ChannelSetup(polyphony=1), [FmSource])
        self._click.set_tone(self._click.tone, 0.0, at_once=True)
        self.mixer = Mixer(self.channels, self._click, self.rate, self.block)
        self._every_channel = [*self.channels.values(), self._click]

    def schedule(self, sample: int, event: Event) -> None:
        """An event whose sample has passed is played at once."""
        self._due.add(sample, event)

    def move(self, move: FaderMove) -> None:
        self._due.follow(move)
        if self.tone:
            self._set_tone(move.onto(self.tone))

    def drop_notes_to_come(self) -> None:
        self._due.drop(NoteOn, Click)

    def clear(self) -> None:
        """Forget everything, so that in a moment the graph is as it was built."""
        self._due.drop(Event)
        self._play(Expression(0, 0), 0)
        self._play(Hush(0, 0), 0)
        self.tone = None

    def last_block(self) -> Frames:
        return self.mixer.tap.frames()

    def prepare(self) -> None:
        now = self.now
        if self._hushed_until is not None and now >= self._hushed_until:
            self._end_hush()
        for sample, event in self._due.take_to(now + self.block - 1):
            self._play(event, max(0, int(sample) - now))
        self.now += self.block
        bend, wheel = self._expression.bend, self._expression.wheel
        vibrato = _VIBRATO_SEMITONES * wheel * math.sin(math.tau * _VIBRATO_HERTZ * self.now / self.rate)
        self.channels[Keys.name].bend = 2 ** ((BEND_SEMITONES * bend + vibrato) / 12)
        for channel in self._every_channel:
            channel.fill()
        self.mixer.fill()

    def _play(self, event: Event, offset: int) -> None:
        match event:
            case Tone():
                self._set_tone(event)
            case NoteOn(tick, _, voice, pitch, velocity, pan) if self.tone:
                hertz, luck = _hertz(pitch, self.tone.concert_pitch), Random(hash((tick, pitch)))
                self.channels[voice].start(NoteStart(pitch, hertz, velocity / 127, pan, offset, luck))
            case NoteOff(voice=voice, pitch=pitch):
                self.channels[voice].release(pitch)
            case Click(downbeat=downbeat, level=level):
                hertz, force = (1760, 0.63) if downbeat else (1320, 0.49)
                self._click.start(NoteStart(0, hertz, force * level**0.6, 0.5, offset, Random(0)))
            case TestTone(pitch=pitch, pan=pan):
                self._click.start(
                    NoteStart(pitch, _hertz(pitch), 0.87, pan, offset, Random(0)), VoiceTone(1.0, "pluck")
                )
            case Expression():
                self._expression = event
                self.channels[Keys.name].set_swell(_SWELL * event.pressure)
            case Hush():
                for channel in self._every_channel:
                    channel.fade()
                self.mixer.silence()
                self._hushed_until = self.now + round(_HUSH_SECONDS * self.rate)

    def _end_hush(self) -> None:
        self._hushed_until = None
        self.mixer.forget_tails()
        if self.tone:
            self._set_tone(self.tone)

    def _set_tone(self, tone: Tone) -> None:
        # The first tone has nothing to glide from, and the first note must not fade in.
        at_once, self.tone = self.tone is None, tone
        for name, channel in self.channels.items():
            channel.set_tone(tone.voices[name], tone.heat, at_once)
        self.mixer.set_tone(tone, self._hushed_until is not None, at_once)


def compile_sources() -> None:
    """Before the device runs, since loading a kernel takes longer than a block."""
    block = np.zeros((STEREO, 64), np.float32)
    note = NoteStart(Drum.SNARE, 262, 0.5, 0.5, 0, Random(0))  # a pitch that every source plays
    for kind in SOURCES:
        source = kind(SourceSetup(48_000, 64, 1))
        for timbre in kind.timbres:
            source.start(note, VoiceTone(1.0, timbre), Expressed())
            source.add_to(block, Expressed())
            source.release(note.pitch)
    compile_sampler()
    compile_channel()
    compile_room()


def _hertz(pitch: float, concert_pitch: float = 440.0) -> float:
    return float(concert_pitch * 2 ** ((pitch - 69) / 12))
