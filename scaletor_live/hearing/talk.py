"""Tells music from talk. A player holds a pitch or swings evenly around it, while a speaker glides."""

import numpy as np

from .partials import Partials
from .vibrato import vibrato_in

# What a frame says for music, as a logarithm of odds.
_HOLD, _SPREAD, _VIBRATO, _IN_TUNE, _BIAS = 0.4, -1.95, 10.0, 1.5, -4.3
_MOST_AGAINST = 3.7  # from one frame, since a singer slides too
_LEAST, _UNSURE, _SURE, _MOST = -8.0, 1.0, 4.0, 14.0  # of the evidence
_MEMORY, _QUIET_MEMORY = 0.99, 0.9
_PAUSE_FRAMES = 8  # after which the music before says nothing of what comes
_FADE, _LOUD, _QUIET = 0.93, 0.5, 0.1  # of the loudest of late


class TalkGate:
    """Gathers evidence from frame to frame, and stays shut until it is sure of music."""

    def __init__(self) -> None:
        self._evidence, self._is_open = 0.0, False
        self._loudest, self._quiet_frames = 0.0, 0

    def is_music(self, partials: Partials) -> bool:
        """Once a frame."""
        loudness = float(np.sqrt(partials.powers.sum()))
        self._loudest = max(_FADE * self._loudest, loudness, 1e-12)
        share = loudness / self._loudest
        self._quiet_frames = 0 if share > _QUIET else self._quiet_frames + 1
        evidence = self._evidence * (_QUIET_MEMORY if self._quiet_frames else _MEMORY)
        if loudness:
            evidence += min(1, share / _LOUD) * max(-_MOST_AGAINST, _for_music(partials))
        self._evidence = min(_MOST if self._quiet_frames < _PAUSE_FRAMES else 0.0, max(_LEAST, evidence))
        self._is_open = self._evidence > (_UNSURE if self._is_open else _SURE)
        return self._is_open


def _for_music(partials: Partials) -> float:
    signs = partials.holds, np.log(partials.spreads + 0.01), np.cos(2 * np.pi * partials.pitches)
    hold, spread, in_tune = map(float, np.average(signs, axis=1, weights=partials.powers))
    vibrato = vibrato_in(partials)
    return _BIAS + _HOLD * hold + _SPREAD * spread + _VIBRATO * vibrato**2 + _IN_TUNE * max(0.0, in_tune) ** 2
