"""The onsets and the beats of a sound file, as they would have been found live."""

import math
from collections.abc import Iterable, Iterator

from .beat import BeatGuess, BeatTracker, HeardOnset
from .files.decoding import SoundBlock
from .onsets import ONSET_DELAY_SECONDS, OnsetEar

_SURE = 0.3


def onsets_in(blocks: Iterable[SoundBlock]) -> Iterator[HeardOnset]:
    return (onset for onsets, _ in _by_block(blocks) for onset in onsets)


def beats_in(blocks: Iterable[SoundBlock], tempo: float | None = None) -> Iterator[float]:
    """Each is predicted from the sound before it. With no hint, they begin once the tracker is sure."""
    tracker, beats, length = BeatTracker(tempo), _Beats(), 0.0
    for onsets, end in _by_block(blocks):
        for onset in onsets:
            yield from beats.until(onset.time + ONSET_DELAY_SECONDS)
            guess = tracker.hear(onset)
            if tempo or beats.guess or guess.sureness >= _SURE:
                beats.guess = guess
        length = end
    yield from beats.until(length)


def _by_block(blocks: Iterable[SoundBlock]) -> Iterator[tuple[list[HeardOnset], float]]:
    """The onsets that each block brings, and the time of its end."""
    ear, count = None, 0
    for samples, rate in blocks:
        ear = ear or OnsetEar(rate)
        yield ear.hear(samples, count / rate), (count := count + len(samples)) / rate


class _Beats:
    def __init__(self) -> None:
        self.guess: BeatGuess | None = None
        self._now, self._last = 0.0, -math.inf

    def until(self, end: float) -> Iterator[float]:
        """A beat that a new guess has just moved into the past comes at once."""
        while self.guess:
            after = max(self._now - ONSET_DELAY_SECONDS, self._last + self.guess.period / 2)
            if (beat := max(self._now, self.guess.next_after(after))) >= end:
                break
            self._last = beat
            yield beat
        self._now = end
