"""Follows an outside MIDI clock by fitting a line to its recent pulses.

Pulses are counted, never timed one by one, so jitter can neither add a beat nor lose one.
"""

from collections import deque
from enum import Enum

import numpy as np

from ..music.events import PULSES

CLOCK, START, CONTINUE, STOP, SONG_POSITION = 0xF8, 0xFA, 0xFB, 0xFC, 0xF2

_WINDOW = 8 * PULSES
_RECENT = PULSES // 2
_LOST_SECONDS = 0.5


class Clock(Enum):
    WAITING = "waiting for Start"
    RUNNING = "following"
    STOPPED = "stopped"
    LOST = "lost"


class ClockFollower:
    def __init__(self) -> None:
        self.running = False
        self.position = 0  # of the next pulse, in pulses from bar 1
        self.starts = 0  # how many times it has set off
        self.armed = False  # to set off at the next pulse
        self._times: deque[float] = deque(maxlen=_WINDOW)
        self._last = 0.0  # where the line puts the last pulse
        self._period: float | None = None

    @property
    def tempo(self) -> float | None:
        return 60 / (PULSES * self._period) if self._period else None

    def state(self, now: float) -> Clock:
        if self._times and now - self._times[-1] > _LOST_SECONDS and self.running:
            return Clock.LOST
        return Clock.RUNNING if self.running else Clock.STOPPED if self.starts else Clock.WAITING

    def time_of(self, pulse: float) -> float:
        """When a position falls, if the clock keeps its pace."""
        return self._last + (pulse - (self.position - 1)) * (self._period or 0.0)

    def join(self, pulse: int) -> None:
        """Take up a clock that was running before we listened, and so sent no Start."""
        self.position, self.armed = pulse, True

    def hear(self, message: bytes, time: float) -> None:
        stopped = not self.running or self.state(time) is Clock.LOST
        if message[0] == CLOCK:
            self._pulse(time)
        elif message[0] == STOP:
            self.running = self.armed = False
        elif message[0] == START:
            self.running, self.armed, self.position = False, True, 0
        elif message[0] == CONTINUE and stopped:
            self.running, self.armed = False, True
        elif message[0] == SONG_POSITION and len(message) == 3:
            # A DAW that loops sends one without stopping, and we set off from there at the next pulse.
            self.armed |= not stopped
            self.position = (message[1] | message[2] << 7) * PULSES // 4

    def _pulse(self, time: float) -> None:
        gap = time - self._times[-1] if self._times else 0.0
        if self.armed or gap > _LOST_SECONDS:
            # A sender starts its pulses afresh at Start, so the old line no longer fits.
            self._times.clear()
        if self.armed:
            self.running, self.armed = True, False
            self.starts += 1
        self.position += self.running
        self._times.append(time)
        self._fit()

    def _fit(self) -> None:
        count = len(self._times)
        if count < (_RECENT if self._period else 4):
            period = self._period or 0.0
            self._last = float(np.mean([t + age * period for age, t in enumerate(reversed(self._times))]))
            self._last = self._last if period else self._times[-1]
            return
        times, places = np.array(self._times), np.arange(count) - (count - 1) / 2
        period = float(places @ (times - times.mean()) / (places @ places))
        errors = times - times.mean() - places * period
        # Jitter scatters about the line; a change of tempo bends all the last pulses one way.
        jitter = np.abs(np.diff(errors)).mean()
        if count > 3 * _RECENT and abs(errors[-_RECENT:].mean()) > 1.5 * jitter + 0.001:
            self._times = deque(times[-2 * _RECENT :].tolist(), maxlen=_WINDOW)
            self._fit()
        elif period > 0:
            self._period, self._last = period, float(times.mean() + places[-1] * period)
