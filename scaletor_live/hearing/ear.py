"""Turns a stream of samples into frames of pitch classes. It looks only backwards."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .concert_pitch import ConcertPitch
from .own_sound import OwnSound
from .partials import HOP, REACH, Partials, PartialTracker
from .peaks import RATE, WINDOW, Floats, peaks_in
from .pitches import PitchFinder
from .resampler import Resampler
from .talk import TalkGate

FRAME_SECONDS = 0.1
_FRAME_HOPS = round(FRAME_SECONDS * RATE / HOP)
_DELAY = REACH * HOP + WINDOW // 2
DELAY_SECONDS = _DELAY / RATE
"""From the moment that a frame describes to the last sample that it needs."""

_STARTS, _GOES_ON = 1.0, 0.6  # odds


class Frame(NamedTuple):
    seconds: float  # the moment that it describes
    notes: tuple[int, ...]  # C is 0
    level: float  # the peak, where 1 is full scale


class PartialStream:
    """The partials of each frame of a stream, with the peak of its samples since that frame began."""

    def __init__(self, rate: int) -> None:
        self._resampler, self._tracker = Resampler(rate), PartialTracker()
        self._samples: Floats = np.zeros(WINDOW // 2)
        self._levels: deque[float] = deque(maxlen=REACH + 1)
        self._hops_to_go = REACH + 1

    def add(self, samples: NDArray[np.floating], is_last: bool = False) -> Iterator[tuple[Partials, float]]:
        converted = self._resampler.convert(samples, is_last)
        self._samples = np.concatenate([self._samples, converted, np.zeros(_DELAY * is_last)])
        while len(self._samples) >= WINDOW:
            window, self._samples = self._samples[:WINDOW], self._samples[HOP:]
            self._tracker.add(peaks_in(window))
            self._levels.append(float(np.abs(window).max()))
            self._hops_to_go -= 1
            if not self._hops_to_go:
                self._hops_to_go = _FRAME_HOPS
                yield self._tracker.partials(), max(self._levels)


class Ear:
    def __init__(self, rate: int) -> None:
        self._input = PartialStream(rate)
        self._own: OwnSound | None = None
        self._gate, self._finder, self._concert_pitch = TalkGate(), PitchFinder(), ConcertPitch()
        self._count = 0
        self._notes: tuple[int, ...] = ()

    def hear(self, samples: NDArray[np.floating], is_last: bool = False) -> Iterator[Frame]:
        """Samples are mono, or have a column for each channel."""
        for partials, level in self._input.add(samples, is_last):
            self._notes = self._notes_in(self._own.taken_from(partials) if self._own else partials)
            self._count += 1
            yield Frame(round((self._count - 1) * FRAME_SECONDS, 3), self._notes, level)

    def hear_own(self, samples: NDArray[np.floating], rate: int) -> None:
        """What our own loudspeakers are given, which is then not taken for the band's."""
        if self._own is None or self._own.rate != rate:
            self._own = OwnSound(rate, _FRAME_HOPS * HOP)
        self._own.add(samples)

    def _notes_in(self, partials: Partials) -> tuple[int, ...]:
        pitches, odds = self._finder.pitches_in(partials)
        classes = self._concert_pitch.class_odds(pitches, odds * self._gate.is_music(partials))
        return tuple(n for n in range(12) if classes[n] > (_GOES_ON if n in self._notes else _STARTS))
