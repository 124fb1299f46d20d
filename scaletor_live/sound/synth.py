"""The whole graph: a fixed pool of players for each voice, then echo, reverb and a limiter."""

import heapq
import math
from itertools import count

import numpy as np

from ..library.wav import Frames
from ..music.events import BEND_SEMITONES, Click, Event, Expression, Hush, NoteOff, NoteOn, TestTone, Tone
from ..music.notes.timbres import TIMBRES
from ..music.voices import VOICES, Keys, Voice
from .player import CYCLES, Player, PlayerState
from .pyo_api import Node, pyo

_TABLE_SIZE = 8192
_SPARE_PLAYERS = 4  # kept free by fading the oldest notes, so that a new one never cuts into another
_SMOOTHING = 0.03
_HEAT_SMOOTHING = 0.12
_GLOW, _ROUGHNESS = 1.1, 0.45  # in noise: added brightness, and the depth of the tremolo
_TREMOLO_HERTZ = [23, 29]
_CEILING = 0.87  # -1.2 dBFS
_GAIN = 2.0
_LONGEST_ECHO = 12.0  # four beats at the slowest tempo
_VIBRATO_SEMITONES, _VIBRATO_HERTZ, _SWELL = 0.5, 5.5, 0.7


class _Click(Voice):
    name, channel, polyphony, default_level, default_timbre = "click", 10, 1, 0.0, "wood"


class VoiceBus:
    """One voice's players, under one fader and in their own part of the spectrum."""

    def __init__(self, voice: type[Voice], tables: tuple[Node, Node], glow: Node, rate: int) -> None:
        self.players = [Player(*tables, glow, rate) for _ in range(voice.polyphony + _SPARE_PLAYERS)]
        self.level = pyo.SigTo(0.0, _SMOOTHING)
        self.swell: Node = pyo.SigTo(1.0, _SMOOTHING, 1.0) if voice.is_played_by_hand else None
        gain = self.level * self.swell if self.swell else self.level
        self._mix = pyo.Mix([player.output for player in self.players], voices=2, mul=gain)
        self.low_cut = pyo.ButHP(self._mix, voice.low_cut)
        self.output = pyo.Tone(self.low_cut, voice.high_cut) if voice.high_cut else self.low_cut
        self.send = pyo.Sig(self.output, mul=voice.ambience) if voice.ambience != 1 else self.output

    def free_player(self, now: int) -> Player:
        sounding = [player for player in self.players if player.state is PlayerState.SOUNDING]
        if len(sounding) >= len(self.players) - _SPARE_PLAYERS:
            min(sounding, key=lambda player: (player.pitch is not None, player.started)).fade(now)
        return min(self.players, key=lambda player: (-player.state.value, player.silent_at))

    def holding(self, pitch: float) -> list[Player]:
        return [player for player in self.players if player.pitch == pitch]


class Synth:
    """Call `prepare` before the server computes each block."""

    def __init__(self, server: Node) -> None:
        self.rate, self.block = int(server.getSamplingRate()), int(server.getBufferSize())
        self.now = 0  # the first sample of the block to come
        self._due: list[tuple[int, int, Event]] = []
        self._order = count()
        self._in_use: set[Player] = set()
        self._tone: Tone | None = None
        self._hushed_until: int | None = None
        self._tables = (
            pyo.HarmTable([1], _TABLE_SIZE),
            pyo.HarmTable([0] * (CYCLES - 1) + [1], 4 * _TABLE_SIZE),
        )
        self._glow = pyo.SigTo(1.0, _HEAT_SMOOTHING, 1.0)
        self._buses = {voice.name: VoiceBus(voice, self._tables, self._glow, self.rate) for voice in VOICES}
        self._expression, self._is_bent = Expression(0, 0), False
        self._click = VoiceBus(_Click, self._tables, 1.0, self.rate)
        self._click.level.setValue(1.0)
        self._build_effects()

    def _build_effects(self) -> None:
        self._knobs = knobs = {name: pyo.SigTo(0.0, _SMOOTHING) for name in ("echo", "reverb", "volume")}
        self._feedback = pyo.SigTo(0.0, _SMOOTHING)
        # Heat roughens everything with a fast tremolo. Unlike detuning, that adds nothing below the notes.
        self._roughness = pyo.SigTo(0.0, _HEAT_SMOOTHING)
        self._tremolo = pyo.Sine(_TREMOLO_HERTZ, mul=self._roughness, add=1)
        buses = self._buses.values()
        self._dry = pyo.Mix([bus.output for bus in buses], voices=2, mul=self._tremolo)
        self._sent = pyo.Mix([bus.send for bus in buses], voices=2)
        self._dulled = pyo.Tone(self._sent, 3200, mul=knobs["echo"])
        self._echo = pyo.SmoothDelay(self._dulled, 0.5, self._feedback, 0.08, _LONGEST_ECHO)
        self._send = pyo.Mix([self._sent, self._echo], voices=1, mul=knobs["reverb"])
        self._lean = pyo.Atone(self._send, 160)
        self._reverb = pyo.STRev(self._lean, revtime=2.5, cutoff=5200, bal=1.0, roomSize=1.3, firstRefGain=-9)
        self._wet = pyo.Mix([self._dry, self._echo, self._reverb, self._click.output], voices=2)
        self._centred = pyo.ButHP(self._wet, 24, mul=knobs["volume"])
        # Only its gain is taken: Compress delays what passes through it, and a key must not wait.
        self._squeeze = pyo.Compress(
            self._centred, -13, 6, 0.003, 0.25, knee=0.5, outputAmp=True, mul=1 / _CEILING
        )
        self._limited = pyo.Sig(self._centred, mul=self._squeeze)
        self.output = pyo.Tanh(self._limited, mul=_CEILING).out()
        self._tape = pyo.DataTable(self.block, chnls=2)
        self._filler = pyo.TableFill(self.output, self._tape)
        self._channels = [np.asarray(self._tape.getBuffer(channel)) for channel in range(2)]

    def schedule(self, sample: int, event: Event) -> None:
        """An event whose sample has passed is played at once."""
        heapq.heappush(self._due, (sample, next(self._order), event))

    def drop_notes_to_come(self) -> None:
        self._due = sorted(entry for entry in self._due if not isinstance(entry[2], NoteOn | Click))

    def clear(self) -> None:
        """Forget everything, so that in a moment the graph is as it was built."""
        self._due.clear()
        self._play(Hush(0, 0), 0)
        self._tone = None

    def last_block(self) -> Frames:
        return np.stack(self._channels, axis=1).astype(np.float32)

    def _bend_keys(self) -> None:
        """In every block while a wheel is away from rest, and once more as it comes back."""
        bend, wheel = self._expression.bend, self._expression.wheel
        vibrato = _VIBRATO_SEMITONES * wheel * math.sin(math.tau * _VIBRATO_HERTZ * self.now / self.rate)
        for player in self._buses[Keys.name].players:
            if player.state is not PlayerState.AT_REST:
                player.bend(2 ** ((BEND_SEMITONES * bend + vibrato) / 12))
        self._is_bent = bool(bend or wheel)

    def prepare(self) -> None:
        now = self.now
        for player in [player for player in self._in_use if player.silent_at <= now]:
            player.wind_down()
            if player.state is PlayerState.AT_REST:
                self._in_use.remove(player)
        if self._hushed_until is not None and now >= self._hushed_until:
            self._end_hush()
        while self._due and self._due[0][0] < now + self.block:
            sample, _, event = heapq.heappop(self._due)
            self._play(event, max(0, sample - now))
        self.now += self.block
        if self._is_bent:
            self._bend_keys()

    def _free_player(self, bus: VoiceBus) -> Player:
        self._in_use.add(player := bus.free_player(self.now))
        return player

    def _play(self, event: Event, offset: int) -> None:
        tone = self._tone
        match event:
            case Tone():
                self._set_tone(event)
            case NoteOn(voice=voice, pitch=pitch) if tone:
                hertz = tone.concert_pitch * 2 ** ((pitch - 69) / 12)
                player = self._free_player(self._buses[voice])
                player.start(
                    event, TIMBRES[tone.timbres[voice]], hertz, 1 + _GLOW * tone.heat, self.now, offset
                )
            case NoteOff(voice=voice, pitch=pitch):
                for player in self._buses[voice].holding(pitch):
                    player.release(self.now)
            case Click(downbeat=downbeat, level=level):
                note = NoteOn(0, 0, "", 0, round(level**0.6 * (80 if downbeat else 62)))
                player = self._free_player(self._click)
                player.start(note, TIMBRES["wood"], 1760 if downbeat else 1320, 1.0, self.now, offset)
            case TestTone(pitch=pitch, pan=pan):
                note, hertz = NoteOn(0, 0, "", pitch, 110, pan), 440 * 2 ** ((pitch - 69) / 12)
                self._free_player(self._click).start(note, TIMBRES["pluck"], hertz, 1.0, self.now, offset)
            case Expression():
                self._expression, self._is_bent = event, True
                self._buses[Keys.name].swell.setValue(1 + _SWELL * event.pressure)
            case Hush():
                for player in self._in_use:
                    player.fade(self.now)
                self._knobs["volume"].setValue(0.0)
                self._hushed_until = self.now + round(1.5 * _SMOOTHING * self.rate)

    def _end_hush(self) -> None:
        self._hushed_until = None
        self._echo.reset()
        self._reverb.reset()
        if self._tone:
            self._set_tone(self._tone)

    def _set_tone(self, tone: Tone) -> None:
        volume = 0.0 if self._hushed_until is not None else _GAIN * tone.volume**2
        ramps = [
            *((self._buses[v.name].level, v.gain * tone.levels[v.name] ** 1.33) for v in VOICES),
            (self._knobs["echo"], 0.7 * tone.delay_mix),
            (self._knobs["reverb"], 0.9 * tone.reverb_mix),
            (self._knobs["volume"], volume),
            (self._feedback, tone.delay_feedback),
        ]
        heats = [(self._glow, 1 + _GLOW * tone.heat), (self._roughness, _ROUGHNESS * tone.heat**2)]
        for seconds, group in ((_SMOOTHING, ramps), (_HEAT_SMOOTHING, heats)):
            for ramp, value in group:
                # The first tone has nothing to ramp from, and the first note must not fade in.
                ramp.setTime(seconds if self._tone else 0.0)
                ramp.setValue(float(value))
        for voice in VOICES:
            self._buses[voice.name].low_cut.setFreq(voice.low_cut * 2.0 ** min(0, tone.registers[voice.name]))
        self._echo.setDelay(min(_LONGEST_ECHO, tone.delay_seconds))
        self._reverb.setRevtime(float(tone.reverb_seconds))
        self._tone = tone
