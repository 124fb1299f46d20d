"""Prints the weights for `hearing/pitches.py`, fitted by logistic regression to the tuning material alone."""

import numpy as np

from scaletor_live.hearing.ear import PartialStream
from scaletor_live.hearing.pitches import PitchFinder, Signs
from tests.chorales import RATE, TUNED_ON, chorale, noises
from tests.soloists import in_a_room, labels_of, played, sung, tune

from .rehearsal import TUNING_BANK, clips, four_parts

_CHORALE_WEIGHT = 4  # it is short, and has the only real players
_RIDGE, _ROUNDS, _STEP = 0.3, 20, 0.7


def material():
    """Samples, their rate, their labels and their weight."""
    luck = np.random.default_rng(2)
    yield *chorale(TUNED_ON), _CHORALE_WEIGHT
    for seed in (1, 2):
        yield from ((clip.samples, RATE, clip.labels, 1) for clip in clips(TUNING_BANK, seed))
    for lowest, vibrato in ((43, 0), (46, 0), (50, 30), (57, 0), (62, 70), (45, 50)):
        notes = tune(luck, lowest, 6)
        yield in_a_room(luck, sung(luck, notes, vibrato), 0.4, 0.2), RATE, labels_of(notes, 6), 1
    for place, (lowest, count) in enumerate(((38, 12), (45, 9), (50, 8), (56, 7), (62, 6), (74, 3), (79, 1))):
        notes = tune(luck, lowest, 4)
        yield played(notes, luck.uniform(0.2, 1, count), 70 * (place % 2)), RATE, labels_of(notes, 4), 1
    for fall in (1, 1.5, 2):
        parts = four_parts(luck)
        sound = sum(played(notes, np.arange(1.0, 9) ** -fall) for notes in parts)
        yield sound, RATE, labels_of([note for notes in parts for note in notes], 6), 1
    yield from ((noise, RATE, [()] * 60, 1) for noise in noises().values())


def examples(samples, rate, labels, weight):
    """For each pitch class that a frame may hold: the signs of its candidates, the truth and the weight."""
    finder = PitchFinder()
    for (partials, _), label in zip(PartialStream(rate).add(samples, is_last=True), labels, strict=False):
        pitches, signs = finder.signs_in(partials)
        classes = np.rint(pitches) % 12
        yield from ((signs.T[classes == each], each in label, weight) for each in set(classes))


def fitted(found):
    """By Gauss and Newton's method. The odds of a pitch class are the sum of its candidates'."""
    groups, truths, counts = zip(*found, strict=True)
    signs = np.pad(np.vstack(groups), ((0, 0), (0, 1)), constant_values=1)
    starts, weights = np.cumsum([0, *map(len, groups[:-1])]), np.zeros(signs.shape[1])
    for _ in range(_ROUNDS):
        each = np.exp(signs @ weights)
        odds = np.add.reduceat(each, starts)
        slopes, chances = np.add.reduceat(signs * each[:, None], starts) / odds[:, None], odds / (1 + odds)
        curvature = slopes.T * (chances * (1 - chances) * counts) @ slopes + _RIDGE * np.eye(len(weights))
        weights -= _STEP * np.linalg.solve(
            curvature, slopes.T @ ((chances - truths) * counts) + _RIDGE * weights
        )
    return weights.round(2).tolist()


if __name__ == "__main__":
    *weights, bias = fitted(example for each in material() for example in examples(*each))
    print(f"WEIGHTS = {Signs(*weights)}\nBIAS = {bias}")
