"""Follows each peak from spectrum to spectrum, and finds the pitch that it wavers around or scoops into."""

from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .peaks import Floats, Peaks

HOP = 240  # samples between two spectra
REACH = 11  # hops for which a partial is followed, each way from the moment
_CYCLE = 9  # hops in a cycle of vibrato
_LONGEST_STEP = 1.0  # semitones in a hop
_FEWEST_HOPS = 5
_COST_OF_A_GAP = 0.08  # as a variance of pitch
_NEAR = 5  # hops, each way, in which a fall is measured
_SAME_PITCH, _SAME_NOTE = 0.25, 0.55  # semitones
_CLEARLY_ABOVE = 9.0  # with no partial so far above the floor, there is only hiss
_MAINS = 50.0, 60.0
_STILL = 0.02  # the spread of hum
_HOPS = np.arange(2 * REACH + 1)
# A column for each run of hops that is a cycle long.
_CYCLES = 1.0 * (abs(_HOPS[:, None] - _HOPS[_CYCLE // 2 : -(_CYCLE // 2)]) <= _CYCLE // 2)


class Partials(NamedTuple):
    """Those that sound at one moment."""

    pitches: Floats  # that each wavers around
    sizes: Floats
    spreads: Floats  # the deviation of pitch in its steadiest cycle, in semitones
    presences: Floats  # the share of that cycle in which it sounds
    clarities: Floats  # how many times stronger it is there than the noise
    holds: Floats  # the share of all the cycles in reach that have its pitch
    steps: Floats  # a row of its moves from hop to hop, in semitones, with NaN where it does not sound
    falls: Floats  # from 0 if it lasts to nearly 1 if it is dying away

    @property
    def hertz(self) -> Floats:
        return 440 * np.exp2((self.pitches - 69) / 12)

    @property
    def powers(self) -> Floats:
        """Low ones count for more, since they are followed more surely."""
        return self.sizes**2 / np.sqrt(self.hertz)

    def where(self, kept: NDArray[np.bool_]) -> "Partials":
        return Partials(*(each[kept] for each in self))


class _Hop(NamedTuple):
    """Its arrays end with an entry for "no peak", which the index -1 reaches."""

    peaks: Floats  # rows of pitches, sizes and floors
    earlier: NDArray[np.intp]  # where each peak was in the hop before
    later: NDArray[np.intp]


class PartialTracker:
    def __init__(self) -> None:
        silence = _Hop(np.zeros((3, 1)), np.full(1, -1), np.full(1, -1))
        self._hops = deque([silence] * len(_HOPS), maxlen=len(_HOPS))

    def add(self, peaks: Peaks) -> None:
        """Two peaks are the same partial if each is the other's nearest."""
        last, count = self._hops[-1], len(peaks.pitches)
        hop = _Hop(np.zeros((3, count + 1)), np.full(count + 1, -1), np.full(count + 1, -1))
        hop.peaks[:, :-1] = peaks
        steps = abs(peaks.pitches[:, None] - last.peaks[0, :-1])
        if steps.size:
            new, old = np.arange(count), steps.argmin(axis=1)
            is_same = (steps.argmin(axis=0)[old] == new) & (steps[new, old] < _LONGEST_STEP)
            hop.earlier[new[is_same]], last.later[old[is_same]] = old[is_same], new[is_same]
        self._hops.append(hop)

    def partials(self) -> Partials:
        """Of the moment `REACH` hops before the last, without hiss and mains hum."""
        found = _described(*self._courses())
        kept = (found.presences * _CYCLE >= _FEWEST_HOPS) & ~_is_hum(found)
        return found.where(kept & (kept & (found.clarities > _CLEARLY_ABOVE)).any())

    def _courses(self) -> Floats:
        """Pitches, sizes and floors, with a row for each partial and a column for each hop."""
        hops = self._hops
        places = deque([np.arange(len(hops[REACH].later) - 1)])
        for step in range(REACH):
            places.appendleft(hops[REACH - step].earlier[places[0]])
            places.append(hops[REACH + step].later[places[-1]])
        return np.stack([hop.peaks[:, place] for hop, place in zip(hops, places, strict=True)], axis=2)


def _described(pitches: Floats, sizes: Floats, floors: Floats) -> Partials:
    """A whole cycle's mean is free of vibrato, and the steadiest one leaves out a scoop or the next note."""
    is_there = sizes > 0
    bends = (pitches - pitches[:, REACH, None]) * is_there
    # einsum keeps to one thread. BLAS would start more, and they would crowd the audio out.
    counts, *sums = np.einsum("qph,hc->qpc", np.array([is_there, bends, bends**2, sizes, floors]), _CYCLES)
    means, squares, mean_sizes, mean_floors = np.array(sums) / np.maximum(1, counts)
    variances = np.maximum(0, squares - means**2)
    costs = np.where(_CYCLES[REACH], variances + _COST_OF_A_GAP * (_CYCLE - counts), np.inf)
    steadiest = np.arange(len(costs)), costs.argmin(axis=1)
    centres = _centres(means, variances, costs, counts == _CYCLE)
    is_held = (abs(means - centres[:, None]) < _SAME_PITCH) & (counts >= _CYCLE - 1)
    earlier, later = (
        sizes[:, REACH - _NEAR : REACH].mean(axis=1),
        sizes[:, REACH + 1 :][:, :_NEAR].mean(axis=1),
    )
    now = sizes[:, REACH - 1 : REACH + 2].mean(axis=1)
    return Partials(
        pitches=pitches[:, REACH] + centres,
        sizes=now,
        spreads=np.sqrt(variances[steadiest]),
        presences=counts[steadiest] / _CYCLE,
        clarities=mean_sizes[steadiest] / mean_floors[steadiest],
        holds=is_held.mean(axis=1),
        steps=np.diff(np.where(is_there, pitches, np.nan)),
        falls=np.maximum(0, earlier - later) / (earlier + now + later),
    )


def _centres(means: Floats, variances: Floats, costs: Floats, is_whole: NDArray[np.bool_]) -> Floats:
    """The steadiest cycles tell which note the moment belongs to, and all of that note's give its pitch."""
    least = costs.min(axis=1, keepdims=True)
    variance = np.take_along_axis(variances, costs.argmin(axis=1, keepdims=True), axis=1)
    steadiness = np.exp((least - costs) / (0.3 * variance + 0.002))
    roughly = (steadiness * means).sum(axis=1, keepdims=True) / steadiness.sum(axis=1, keepdims=True)
    is_of_the_note = is_whole & (abs(means - roughly) < _SAME_NOTE)
    weights = is_of_the_note * np.exp(np.minimum(0, least - variances) / (variance + 0.005))
    weights += 1e-3 * steadiness  # for a note that is shorter than a cycle
    centres: Floats = (weights * means).sum(axis=1) / weights.sum(axis=1)
    return centres


def _is_hum(partials: Partials) -> NDArray[np.bool_]:
    """Mains keeps its frequency far more exactly than a player does, and lies between the notes."""
    hertz, is_hum = partials.hertz, np.zeros(len(partials.pitches), np.bool_)
    is_still = partials.spreads < _STILL
    for mains in _MAINS:
        harmonics = np.maximum(1, np.rint(hertz / mains))
        fundamentals = hertz / harmonics
        is_anchor = (harmonics <= 3) & (np.abs(fundamentals - mains) < 0.25)
        # One partial alone may belong to a band that plays sharp.
        if is_anchor.sum() > 1 or (is_anchor & (is_still | (harmonics == 1))).any():
            is_hum |= np.abs(hertz - harmonics * np.median(fundamentals[is_anchor])) < 1.0 + 0.04 * harmonics
    return is_hum
