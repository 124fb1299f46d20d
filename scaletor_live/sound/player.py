"""One note's worth of oscillators, built once and used again and again."""

import math
from enum import Enum, auto
from functools import partial
from random import Random

from ..music.events import NoteOn
from ..music.notes.timbres import Timbre
from .pyo_api import Node, pyo

CYCLES = 4
"""In the carrier's table. pyo's phase runs from 0 to 1 only, so this leaves room to bend it both ways."""

_VARIETY = 0.14
_QUICK_FADE = 0.008
_DECAY_POINTS = (0, 0.25, 0.55, 0.9, 1.4, 2, 2.8, 3.8, 5)  # in time constants
_TAIL = 6.5
_ZERO = [(0.0, 0.0), (1.0, 0.0)]
Points = list[tuple[float, float]]


class PlayerState(Enum):
    SOUNDING = auto()
    FADING = auto()
    CLEARING = auto()
    AT_REST = auto()


class Player:
    """Built in signal order, since an object made before its trigger would hear it a block late.

    `glow` multiplies its brightness, so that a held note follows the heat.
    """

    def __init__(self, sine: Node, carrier_table: Node, glow: Node, rate: int) -> None:
        self._rate = rate
        self._trigger = pyo.Trig().stop()
        self._onset = pyo.SDelay(self._trigger, delay=0, maxdelay=0.2)
        self._depth = pyo.TrigLinseg(self._onset, _ZERO, mul=glow)
        self._strike_level, self._level = (pyo.TrigLinseg(self._onset, _ZERO) for _ in range(2))
        self._modulator = pyo.OscTrig(sine, self._onset, mul=self._depth, add=0.5)
        self._strike = pyo.OscTrig(sine, self._onset, mul=self._strike_level)
        self._carrier = pyo.OscTrig(
            carrier_table, self._onset, phase=self._modulator, mul=self._level, add=self._strike
        )
        self._damper = pyo.Linseg(_ZERO)
        self._damped = pyo.Sig(self._carrier, mul=self._damper)
        self.output = pyo.Sig(self._damped, mul=[0.0, 0.0])
        self._nodes = (
            *(self._onset, self._depth, self._strike_level, self._level, self._modulator, self._strike),
            *(self._carrier, self._damper, self._damped, self.output),
        )
        self.pitch: float | None = None  # while the note is held
        self.started = 0
        self.silent_at = 0.0
        self._release_seconds = 0.0
        self._hertz = 0.0, 0.0, 0.0
        self._rest()

    def start(self, note: NoteOn, timbre: Timbre, hertz: float, glow: float, now: int, offset: int) -> None:
        """Begin `offset` samples into the block that starts at sample `now`."""
        force, high = note.velocity / 127, hertz / 262
        peak = timbre.gain * force**1.6 * min(1.15, high**-0.22)
        # No two notes are quite alike, except in pitch and time. A take varies the same way each time.
        vary = partial(Random(hash((note.tick, note.pitch))).uniform, 1 - _VARIETY, 1 + _VARIETY)
        decay = timbre.decay_seconds * min(1.5, high**-0.4) * vary()
        attack = timbre.attack_seconds
        self._level.setList([(0.0, 0.0), *_falling(attack, peak, timbre.sustain, decay)])
        # High notes get less modulation, or their sidebands would fold over.
        room = max(0.0, self._rate * 0.25 / (hertz * timbre.ratio) - 0.5)
        depth = min(room / glow, timbre.brightness * (0.3 + 0.9 * force) * vary()) / (math.tau * CYCLES)
        self._depth.setList(_falling(0.0, depth, timbre.mellow, timbre.mellow_seconds * vary()))
        strike = (
            peak * force * timbre.strike_level * vary() * (hertz * timbre.strike_ratio < self._rate * 0.4)
        )
        self._strike_level.setList([(0.0, 0.0), *_falling(attack, strike, 0.0, timbre.strike_seconds)])
        self._hertz = hertz * timbre.ratio, hertz * timbre.strike_ratio, hertz / CYCLES
        self.bend(1.0)
        self.output.setMul([math.cos(note.pan * math.pi / 2), math.sin(note.pan * math.pi / 2)])
        self._damper.setList([(0.0, 1.0), (1.0, 1.0)])
        self._onset.setDelay((offset + 0.5) / self._rate)
        for node in (*self._nodes, self._trigger):
            node.play()
        self.state, self.pitch, self.started = PlayerState.SOUNDING, note.pitch, now
        self._release_seconds = timbre.release_seconds
        self.silent_at = math.inf if timbre.sustain else now + offset + (attack + _TAIL * decay) * self._rate

    def bend(self, ratio: float) -> None:
        for oscillator, hertz in zip(
            (self._modulator, self._strike, self._carrier), self._hertz, strict=True
        ):
            oscillator.setFreq(hertz * ratio)

    def release(self, now: int) -> None:
        self._damp(now, _falling(0.0, 1.0, 0.0, self._release_seconds / 3.5))

    def fade(self, now: int) -> None:
        """Make way for another note, as fast as can be done without a click."""
        if self.state is PlayerState.SOUNDING:
            self.state = PlayerState.FADING
            self._damp(now, [(0.0, 1.0 if self.started == now else self._damper.get()), (_QUICK_FADE, 0.0)])

    def wind_down(self) -> None:
        """Called in each block once the note has died away, until the player is at rest."""
        if self.state is PlayerState.CLEARING:
            self._rest()
            return
        # A stopped envelope goes on from where it was, so it is first brought to zero.
        self._level.setList(_ZERO)
        self._strike_level.setList(_ZERO)
        self._onset.setDelay(0)
        self._trigger.play()
        self.state, self.pitch = PlayerState.CLEARING, None

    def _rest(self) -> None:
        for node in self._nodes:
            node.stop()
        self.state = PlayerState.AT_REST

    def _damp(self, now: int, points: Points) -> None:
        self._damper.setList(points)
        self._damper.play()
        self.pitch = None
        self.silent_at = min(self.silent_at, now + points[-1][0] * self._rate)


def _falling(start: float, peak: float, share: float, seconds: float) -> Points:
    """An exponential fall to a share of the peak, in straight pieces."""
    points = [(start + x * seconds, peak * (share + (1 - share) * math.exp(-x))) for x in _DECAY_POINTS]
    return [*points, (start + _TAIL * seconds, peak * share)]
