"""The keys that a chart passes through, and the chord on which it comes to rest."""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from .chart import Chart
from .chord_scales import usual_scale
from .chord_symbols import Symbol
from .degrees import MAJOR

_MINOR = 0, 2, 3, 5, 7, 8, 10
_CORE = 0, 3, 4, 7, 10, 11  # the notes that say what a chord is; the others colour it
# The costs of a path. A chord's own note that lies outside the key costs 1.
_COLOUR, _UNUSUAL, _NEW_KEY, _NEW_NOTE = 0.4, 0.03, 1.1, 0.1
# What speaks for a chord as the tonic.
_IN_ITS_KEY, _TIME_ON_IT, _OPENS, _CLOSES, _LAST_CADENCE, _TURNAROUND = 3.0, 2.0, 1.0, 0.75, 2.0, 0.5


class _Key(NamedTuple):
    tonic: int
    is_minor: bool

    @property
    def notes(self) -> frozenset[int]:
        return frozenset((self.tonic + note) % 12 for note in (_MINOR if self.is_minor else MAJOR))

    def misfit(self, chord: Symbol) -> float:
        """A minor key raises its seventh for its dominant chords, and its sixth too for its tonic."""
        root, notes = chord.root_class, self.notes
        degree = (root - self.tonic) % 12
        if self.is_minor and (degree in (7, 11) or (degree == 0 and _family(chord) == "minor")):
            notes |= {(self.tonic + note) % 12 for note in ((11,) if degree else (9, 11))}
        core = _CORE if 7 in chord.quality.notes or 4 in chord.quality.notes else (*_CORE, 6)
        outside = (note for note in chord.quality.notes if (root + note) % 12 not in notes)
        return sum(1 if note in core else _COLOUR for note in outside)


_KEYS = [_Key(tonic, is_minor) for is_minor in (False, True) for tonic in range(12)]
_MOVES = np.array([[(a != b) * _NEW_KEY + _NEW_NOTE * len(a.notes - b.notes) for a in _KEYS] for b in _KEYS])


@lru_cache(maxsize=16)
def keys_of(chart: Chart) -> tuple[tuple[frozenset[int], ...], ...]:
    """For each place in the order and each change there, the pitch classes of the key, if it has a chord."""
    bars = [[change.chord for change in chart.bars[place].changes] for place in chart.order]
    runs = [(chord, len([*run])) for chord, run in groupby(c for bar in bars for c in bar if c and c.root)]
    keys = _local_keys([chord for chord, _ in runs])
    each = (key for key, (_, length) in zip(keys, runs, strict=True) for _ in range(length))
    return tuple(tuple(next(each) if c and c.root else frozenset() for c in bar) for bar in bars)


def _local_keys(chords: list[Symbol]) -> list[frozenset[int]]:
    """A chord that is alone in its key says too little of it, and keeps its usual scale."""
    keys = []
    for key, pairs in groupby(zip(_cheapest_path(chords), chords, strict=True), lambda pair: pair[0]):
        run = [chord for _, chord in pairs]
        keys += [key.notes if len(set(run)) > 1 else _usual_notes(run[0])] * len(run)
    return keys


def _cheapest_path(chords: list[Symbol]) -> list[_Key]:
    totals, origins = np.zeros(len(_KEYS)), []
    for chord in chords:
        ways = _MOVES + totals
        origins.append(ways.argmin(axis=1))
        totals = ways.min(axis=1) + _costs(chord)
    path, key = [], int(totals.argmin())
    for origin in reversed(origins):
        path.append(_KEYS[key])
        key = int(origin[key])
    return path[::-1]


@lru_cache(maxsize=1024)
def _costs(chord: Symbol) -> tuple[float, ...]:
    usual = _usual_notes(chord)
    return tuple(key.misfit(chord) + _UNUSUAL * len(key.notes - usual) for key in _KEYS)


def _usual_notes(chord: Symbol) -> frozenset[int]:
    return frozenset((chord.root_class + note) % 12 for note in usual_scale(chord).notes)


@lru_cache(maxsize=16)
def last_chord(chart: Chart) -> Symbol | None:
    """The last chord that is played if that is the tonic, and otherwise the tonic as the chart has it."""
    played: list[Symbol] = []
    time: dict[Symbol, float] = defaultdict(float)
    for place in chart.order[: chart.last_exit] + chart.order[chart.chorus_end :]:
        changes = chart.bars[place].changes
        for change, end in zip(
            changes, [*(change.start for change in changes[1:]), Fraction(1)], strict=True
        ):
            if change.chord and change.chord.root:
                played += [change.chord] * (played[-1:] != [change.chord])
                time[change.chord] += float(end - change.start)
    if not played:
        return None
    tonic, last = _tonic(played, time), played[-1]
    if _role(last) in (_role(tonic), (tonic.root_class, "major")):
        return last
    return tonic._replace(bass="")


def _tonic(played: list[Symbol], time: dict[Symbol, float]) -> Symbol:
    arrival, whole = _last_arrival(played), sum(time.values())

    def claim(tonic: Symbol) -> float:
        root, family = role = _role(tonic)
        key = _Key(root, family == "minor")
        blue = {(root, family), ((root + 5) % 12, family)} if family == "dominant" else set()
        opens = role == _role(played[0])
        return (
            _IN_ITS_KEY * sum(t for c, t in time.items() if key.misfit(c) < 1 or _role(c) in blue) / whole
            + _TIME_ON_IT * sum(t for c, t in time.items() if _role(c) == role) / whole
            + _OPENS * opens
            + _CLOSES * (role == _role(played[-1]))
            + _LAST_CADENCE * (role == arrival)
            + _TURNAROUND * (opens and _falls_a_fifth(played[-1], tonic))
        )

    latest = {_role(chord): chord for chord in played if _family(chord) != "diminished"}
    return max(latest.values(), key=claim, default=played[-1])


def _last_arrival(played: list[Symbol]) -> tuple[int, str] | None:
    """Where the last cadence leads, leaving out chords that are only a link in a chain of fifths."""
    first, roles = _role(played[0]), set(map(_role, played))
    for (before, chord), after in reversed([*zip(pairwise(played), [*played[2:], None], strict=False)]):
        leads = _family(before) == "dominant" or (_family(before) == "major" and _role(before) != first)
        is_second = _family(chord) == "minor" and after and _family(after) == "dominant"
        is_link = _family(chord) == "dominant" or (is_second and after and _falls_a_fifth(chord, after))
        is_plain = _family(before) == "dominant" or 11 not in before.quality.notes
        # The opening chord may be home although it leads on, unless it is the second degree of another.
        below = (chord.root_class - 2) % 12
        is_home = _role(chord) == first and not (is_second and (below, "major") in roles)
        if leads and is_plain and _falls_a_fifth(before, chord) and (not is_link or is_home):
            return _role(chord)
    return None


def _falls_a_fifth(chord: Symbol, to: Symbol) -> bool:
    return (chord.root_class - to.root_class) % 12 == 7


def _role(chord: Symbol) -> tuple[int, str]:
    return chord.root_class, _family(chord)


def _family(chord: Symbol) -> str:
    notes = chord.quality.notes
    if 3 in notes and 4 not in notes:
        return "diminished" if 6 in notes and 7 not in notes else "minor"
    return "dominant" if 10 in notes else "major"
