"""From the channels to the loudspeakers: echo, room, the filter, the main volume and a limiter."""

import math
from collections.abc import Mapping

from ..library.wav import STEREO
from ..music.events import Tone
from .channel import Channel
from .nodes import BlockTap, Inlet, Knob
from .pyo_api import Node, pyo
from .room import Room

EFFECTS, CLICK = "effects", "click"

_ROUGHNESS = 0.45  # in noise, the depth of the tremolo
_TREMOLO_HERTZ = [23, 29]
_CEILING = 0.87  # -1.2 dBFS
GAIN_AT_FULL_VOLUME = 2.0
_LONGEST_ECHO = 12.0  # four beats at the slowest tempo
_OCTAVES = (math.log2(20_000), math.log2(120)), (math.log2(16), math.log2(5000))  # that each filter sweeps
_FILTER_FADE = 0.04  # the part of its travel over which it comes in
_FILTER_REST_SECONDS = 0.3


class Sweep:
    """Where the filter stands. It costs nothing while it is off."""

    def __init__(self, rate: int) -> None:
        self._highest = math.log2(0.45 * rate)
        self._octaves = [Knob(min(self._highest, start)) for start, _ in _OCTAVES]
        self.low_pass, self.high_pass = (pyo.Pow(2, knob.node) for knob in self._octaves)
        self.wet, self._dry, self._resonance = Knob(), Knob(1.0), Knob(0.7)
        self.resonance = self._resonance.node
        self._nodes = [self.low_pass, self.high_pass]
        self._off_seconds = 0.0

    def on(self, signal: Node) -> list[Node]:
        """The nodes that filter a signal. The last is the result."""
        fed = pyo.Sig(signal, mul=self.wet.node)  # so that it has rung out by the time that it is stopped
        low = pyo.Biquad(fed, self.low_pass, self.resonance, type=0)
        high = pyo.Biquad(low, self.high_pass, self.resonance, type=1)
        self._nodes += [fed, low, high]
        self._off_seconds = 0.0
        self._run(True)
        return [fed, low, high, pyo.Sig(signal, mul=self._dry.node, add=high)]

    def turn(self, place: float, at_once: bool) -> None:
        if place and self._off_seconds > _FILTER_REST_SECONDS:
            self._run(True)
            self._off_seconds = 0.0
        for knob, (start, end), share in zip(self._octaves, _OCTAVES, (-place, place), strict=True):
            knob.turn(min(self._highest, start + (end - start) * max(0.0, share)), at_once)
        self.wet.turn(min(1.0, abs(place) / _FILTER_FADE), at_once)
        self._dry.turn(1 - self.wet.value, at_once)
        self._resonance.turn(0.7 + 1.7 * min(1.0, 3 * abs(place)), at_once)

    def wait(self, seconds: float) -> None:
        if self.wet.value:
            self._off_seconds = 0.0
        elif self._off_seconds <= _FILTER_REST_SECONDS:
            self._off_seconds += seconds
            if self._off_seconds > _FILTER_REST_SECONDS:
                self._run(False)

    def _run(self, runs: bool) -> None:
        for node in self._nodes:
            node.play() if runs else node.stop()


class Mixer:
    """Built in signal order, since a node that was made before its input would hear it a block late."""

    def __init__(self, voices: Mapping[str, Channel], click: Channel, rate: int, block: int) -> None:
        self._voices, self._channels = voices, {**voices, CLICK: click}
        self._block, self._seconds = block, block / rate
        self._echo_mix, self._room_mix, self._volume, self._feedback = Knob(), Knob(), Knob(), Knob()
        # Heat roughens everything with a fast tremolo. Unlike detuning, that adds nothing below the notes.
        self._roughness, self._sweep = Knob(seconds=0.12), Sweep(rate)
        self._tremolo = pyo.Sine(_TREMOLO_HERTZ, mul=self._roughness.node, add=1)
        self._dry = pyo.Mix([each.main for each in voices.values()], STEREO, mul=self._tremolo)
        self._to_echo = pyo.Mix([each.echo for each in voices.values()], STEREO)
        self._dulled = pyo.Tone(self._to_echo, 3200, mul=self._echo_mix.node)
        self._echo = pyo.SmoothDelay(self._dulled, 0.5, self._feedback.node, 0.08, _LONGEST_ECHO)
        self._to_room = pyo.Mix(
            [*(each.room for each in voices.values()), self._echo], STEREO, mul=self._room_mix.node
        )
        self._lean, self._from_room = pyo.Atone(self._to_room, 160), Inlet(block)
        self._room = Room(self._lean, rate, block, self._from_room)
        self._effects = pyo.Mix([self._echo, self._from_room.output], STEREO)
        self._band = pyo.Mix([self._dry, self._effects], STEREO)
        self._filtered = self._sweep.on(self._band)
        self._whole = pyo.Mix([self._filtered[-1], click.main], STEREO)
        self.before_limiter = self._at_volume(self._whole)
        # Only its gain is taken: Compress delays what passes through it, and a key must not wait.
        self._squeeze = pyo.Compress(
            self.before_limiter, -13, 6, 0.003, 0.25, knee=0.5, outputAmp=True, mul=1 / _CEILING
        )
        self._limited = pyo.Sig(self.before_limiter, mul=self._squeeze)
        self._output = pyo.Tanh(self._limited, mul=_CEILING).out()
        self.tap = BlockTap(self._output, block)
        self._own_outputs: dict[str, list[Node]] = {}
        self._stems: dict[str, tuple[list[Node], BlockTap]] = {}

    def set_tone(self, tone: Tone, is_hushed: bool, at_once: bool) -> None:
        self._echo_mix.turn(0.7 * tone.delay_mix, at_once)
        self._room_mix.turn(0.9 * tone.reverb_mix, at_once)
        self._volume.turn(0.0 if is_hushed else GAIN_AT_FULL_VOLUME * tone.volume**2, at_once)
        self._feedback.turn(tone.delay_feedback, at_once)
        self._roughness.turn(_ROUGHNESS * tone.heat**2, at_once)
        self._sweep.turn(tone.filter, at_once)
        self._echo.setDelay(min(_LONGEST_ECHO, tone.delay_seconds))
        self._room.set_seconds(tone.reverb_seconds)
        if at_once:
            self._tremolo.reset()

    @property
    def volume(self) -> float:
        return self._volume.value

    def silence(self) -> None:
        self._volume.turn(0.0)

    def forget_tails(self) -> None:
        self._echo.reset()
        self._room.reset()

    def fill(self) -> None:
        self._room.fill()
        self._sweep.wait(self._seconds)

    def route(self, places: Mapping[str, tuple[int, ...]], outputs: int) -> None:
        """Give channels outputs of their own, dry, under the main volume and a ceiling.

        Where the device has too few, a voice stays in the mix, and the click is heard nowhere.
        """
        for name, channel in self._channels.items():
            wanted = places.get(name, ())
            is_there = bool(wanted) and max(wanted) < outputs
            channel.set_in_main_mix(not (is_there or (wanted and name == CLICK)))
            if is_there and name not in self._own_outputs:
                stereo = pyo.Sig(channel.output, mul=self._volume.node)
                mono = pyo.Mix(stereo, 1, mul=math.sqrt(0.5))
                self._own_outputs[name] = [
                    stereo,
                    mono,
                    *(pyo.Tanh(each, mul=_CEILING) for each in (mono, stereo)),
                ]
            for width, node in enumerate(self._own_outputs.get(name, [])[2:], 1):
                node.out(wanted[0]) if is_there and len(wanted) == width else node.stop()

    def stems(self, are_wanted: bool) -> dict[str, BlockTap]:
        """Each voice, the effects and the click, which add up to the mix as it is before the limiter."""
        if are_wanted and not self._stems:
            parts = {name: [pyo.Sig(each.main, mul=self._tremolo)] for name, each in self._voices.items()}
            for name, nodes in (
                parts | {EFFECTS: [pyo.Sig(self._effects)], CLICK: [pyo.Sig(self._channels[CLICK].main)]}
            ).items():
                nodes += self._sweep.on(nodes[0]) if name != CLICK else []
                nodes.append(self._at_volume(nodes[-1]))
                self._stems[name] = nodes, BlockTap(nodes[-1], self._block)
        for nodes, tap in self._stems.values():
            for node in (nodes[0], *nodes[-2:], tap.node):
                node.play() if are_wanted else node.stop()
        return {name: tap for name, (_, tap) in self._stems.items() if are_wanted}

    def _at_volume(self, signal: Node) -> Node:
        return pyo.ButHP(signal, 24, mul=self._volume.node)
