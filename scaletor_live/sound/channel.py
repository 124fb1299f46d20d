"""One voice in the mixer: its sources, fader, place in the spectrum and in the image, and sends."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..library.wav import STEREO
from ..music.events import VoiceTone
from .compiling import compiled
from .nodes import Inlet, Knob
from .pyo_api import pyo
from .sources.source import Block, Expressed, NoteStart, SoundSource

_GLIDE_SECONDS = 0.1  # of heat and brightness, in notes that are sounding
_PAN_SECONDS = 0.03
_IDLE_SECONDS = 0.25  # of silence, after which its part of the graph is stopped
_METER_SECONDS = 0.25
_NO_HIGH_CUT = 0.45  # of the sample rate


class ChannelSetup(NamedTuple):
    polyphony: int
    gain: float = 1.0  # at full level
    low_cut: float = 30.0
    high_cut: float | None = None


class Channel:
    """`sources` are asked in turn. Each goes on sounding its notes after the timbre has changed."""

    def __init__(self, setup: ChannelSetup, sources: Sequence[SoundSource], rate: int, block: int) -> None:
        self._setup, self._sources, self._rate, self._seconds = setup, sources, rate, block / rate
        self._sounding: list[SoundSource] = []
        self.tone = VoiceTone(1.0, "wood")
        self.bend, self.meter = 1.0, 0.0  # the meter holds the peak, and falls
        self._heat = self._swell = 0.0
        self._expressed, self._pan, self._idle_seconds = Expressed(), 0.0, 0.0
        self._block = np.zeros((STEREO, block), np.float32)
        self._inlet = Inlet(block)
        self._level, self._to_main, self._to_echo, self._to_room = Knob(), Knob(1.0), Knob(), Knob()
        self._low_cut = pyo.ButHP(self._inlet.output, setup.low_cut)
        self.output = pyo.Tone(self._low_cut, _NO_HIGH_CUT * rate, mul=self._level.node)
        self.main, self.echo, self.room = (
            pyo.Sig(self.output, mul=knob.node) for knob in (self._to_main, self._to_echo, self._to_room)
        )
        self._nodes = self._low_cut, self.output, self.main, self.echo, self.room

    def set_tone(self, tone: VoiceTone, heat: float, at_once: bool) -> None:
        before, self.tone, self._heat = self.tone, tone, heat
        if at_once:
            self._expressed, self._pan = Expressed(self.bend, heat, tone.brightness), tone.pan
        if tone != before or at_once:
            self._low_cut.setFreq(self._setup.low_cut * 2.0 ** min(0, tone.register))
            self._set_gains(at_once)

    def set_swell(self, swell: float) -> None:
        self._swell = swell
        self._set_gains()

    def set_in_main_mix(self, is_in: bool) -> None:
        """A voice that has outputs of its own leaves the mix and its effects."""
        self._to_main.turn(float(is_in))
        self._set_gains()

    def start(self, note: NoteStart, tone: VoiceTone | None = None) -> None:
        tone = tone or self.tone
        if source := next((each for each in self._sources if each.plays(tone)), None):
            source.start(note, tone, self._expressed)
            self._sounding += [source] * (source not in self._sounding)
            self.output.setFreq((source.is_dulled and self._setup.high_cut) or _NO_HIGH_CUT * self._rate)

    def release(self, pitch: float) -> None:
        for source in self._sounding:
            source.release(pitch)

    def fade(self) -> None:
        for source in self._sounding:
            source.fade()

    def fill(self) -> None:
        """Compute the block to come."""
        if self._sounding and self._idle_seconds > _IDLE_SECONDS:
            for node in self._nodes:
                node.play()
        elif not self._sounding and self._idle_seconds > _IDLE_SECONDS:
            self._expressed, self._pan = Expressed(self.bend, self._heat, self.tone.brightness), self.tone.pan
            return
        share, (_, heat, brightness) = self._seconds / _GLIDE_SECONDS, self._expressed
        self._expressed = Expressed(
            self.bend,
            heat + share * (self._heat - heat),
            brightness + share * (self.tone.brightness - brightness),
        )
        self._idle_seconds = 0.0 if self._sounding else self._idle_seconds + self._seconds
        for source in self._sounding:
            source.add_to(self._block, self._expressed)
        self._sounding = [source for source in self._sounding if source.is_sounding]
        before, self._pan = (
            self._pan,
            self._pan + min(1.0, self._seconds / _PAN_SECONDS) * (self.tone.pan - self._pan),
        )
        peak = _hand_over(self._block, *self._inlet.rows, before, self._pan) * self._level.value
        self.meter = max(peak, self.meter * (1 - self._seconds / _METER_SECONDS))
        if self._idle_seconds > _IDLE_SECONDS:
            self.meter = 0.0
            for node in self._nodes:
                node.stop()

    def _set_gains(self, at_once: bool = False) -> None:
        self._level.turn(self._setup.gain * self.tone.level**1.33 * (1 + self._swell), at_once)
        self._to_echo.turn(self.tone.delay * self._to_main.value, at_once)
        self._to_room.turn(self.tone.reverb * self._to_main.value, at_once)


@compiled
def _hand_over(block: Block, left: Block, right: Block, pan_before: float, pan_after: float) -> float:
    """Empty the block into the two rows, and return its peak. Panning pours one side into the other."""
    peak, count = 0.0, len(left)
    for at in range(count):
        pan = pan_before + (pan_after - pan_before) * at / count
        poured, one, other = abs(pan), block[0, at], block[1, at]
        kept, level = 1 - poured, 1 / math.sqrt(1 + poured * poured)
        if pan < 0:
            one, other = one + poured * other, kept * other
        else:
            one, other = kept * one, other + poured * one
        left[at], right[at] = one * level, other * level
        block[0, at] = block[1, at] = 0.0
        peak = max(peak, abs(one) * level, abs(other) * level)
    return peak


def compile_channel() -> None:
    block = np.zeros((STEREO, 1), np.float32)
    _hand_over(block, block[0], block[1], 0.0, 0.0)
