"""Which seven notes the players are keeping to, so that one key's notes are not mixed with the next one's."""

from collections.abc import Collection
from itertools import combinations

import numpy as np

from scaletor_engine import Scale

# Costs are in seconds for which notes outside a set have sounded.
_UNCOMMON, _NEW_NOTE = 0.6, 0.01
_GIVES_WAY = 0.35  # for a note that is held, so that one passing note changes nothing
_COMMON = {
    "2212221": 0.0,
    "2122131": 0.2,
    "2122221": 0.2,
    "2212131": 0.3,
    "321132": 0.3,
    "222222": 0.3,
    "21212121": 0.4,
}
_CHANGE = 0.13  # of the fade. No more counts against a set, so a new key needs only so much to take over

_SETS = [frozenset(notes) for notes in combinations(range(12), 7)]
_LACKS = np.array([[note not in notes for note in range(12)] for notes in _SETS], float)


def _rarities() -> np.ndarray:
    """A set is as common as a scale that it holds, or that holds it."""
    rarities = np.full(len(_SETS), _UNCOMMON)
    for steps, cost in _COMMON.items():
        notes = np.array(Scale.from_steps(map(int, steps)).notes)
        for tonic in range(12):
            is_like = _LACKS[:, (notes + tonic) % 12].sum(axis=1) == max(0, len(notes) - 7)
            rarities[is_like] = np.minimum(rarities[is_like], cost)
    return rarities


_RARITIES = _rarities()


class NoteSetTracker:
    """The forward pass of Viterbi's algorithm, over every set of seven notes."""

    def __init__(self) -> None:
        self._against = np.zeros(len(_SETS))
        self._best = 0

    @property
    def notes(self) -> frozenset[int]:
        return _SETS[self._best]

    def add(
        self, sounding: Collection[int], held: Collection[int], seconds: float, fade_seconds: float
    ) -> None:
        against = self._against
        against *= np.exp(-seconds / fade_seconds)
        if not sounding:
            return
        against += seconds * _LACKS[:, [*sounding]].sum(axis=1)
        costs = against + _RARITIES + _NEW_NOTE * _LACKS[:, [*self.notes]].sum(axis=1)
        costs += min(_GIVES_WAY, _CHANGE * fade_seconds) * _LACKS[:, [*held]].any(axis=1)
        self._best = int(costs.argmin())
        np.minimum(against, against[self._best] + max(_UNCOMMON / 2, _CHANGE * fade_seconds), out=against)
