"""What speaks against a scale that the band might choose, in notes by which two scales differ."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from scaletor_engine import Scale
from scaletor_engine.space import Indices
from scaletor_engine.tables import Floats

from ...theory.catalogue import find_scale
from ..fields.on_scales import named_scales

_FIRST_CHOICES = (
    "Ionian, Dorian, Phrygian, Lydian, Mixolydian, Aeolian, Locrian, Melodic Minor, Lydian Dominant, "
    "Mixolydian b6, Half-Diminished, Altered, Harmonic Minor, Whole Tone, Diminished, Half-Whole Diminished, "
    "Major Pentatonic, Minor Pentatonic, Blues"
)
_SECOND_CHOICES = (
    "Phrygian Dominant, Lydian Augmented, Dorian b2, Harmonic Major, Lydian #2, Ukrainian Dorian, "
    "Double Harmonic, Hungarian Minor, Augmented, Major Blues, Bebop"
)
_SECOND, _NAMED, _UNNAMED = 1.0, 5.0, 7.0
# A pull that falls short of the best by less than this is mild. One fader where the factory's presets have
# it makes about 6, and a track that has just been switched on makes 20.
_MILD_PULL = 10.0
_MILD, _FIRM = 0.3, 3.0
_FIRMEST_PULL = 1000.0


@cache
def common_scales(divisions: int) -> Indices:
    """Those that most players know, or outside 12 divisions those with names."""
    if divisions != 12:
        return named_scales(divisions)
    return np.union1d(_listed(_FIRST_CHOICES), _listed(_SECOND_CHOICES))


def obscurity(scales: Indices, divisions: int) -> Floats:
    first = _listed(_FIRST_CHOICES) if divisions == 12 else common_scales(divisions)
    kinds = first, common_scales(divisions), named_scales(divisions)
    return np.select([np.isin(scales, kind) for kind in kinds], [0.0, _SECOND, _NAMED], _UNNAMED)


def against_the_mix(pulls: Floats) -> Floats:
    """A mild pull only tips the balance, and a firm one outweighs all else."""
    pulls = np.clip(pulls, -_FIRMEST_PULL, _FIRMEST_PULL)
    short = pulls.max() - pulls
    costs: Floats = _MILD * short + _FIRM * np.maximum(0, short - _MILD_PULL)
    return costs


def distances(scales: Indices, index: int) -> Indices:
    """The notes that a player must change: moving one counts the same as adding or dropping one."""
    arriving, leaving = np.bitwise_count(scales & ~index), np.bitwise_count(~scales & index)
    found: Indices = np.maximum(arriving, leaving).astype(np.intp)
    return found


def index_of(semitones: Iterable[float], divisions: int) -> int:
    """Of the scale with these notes above its tonic. In other tunings each is taken for the nearest step."""
    steps = (round(semitone % 12 * divisions / 12) % divisions for semitone in semitones)
    return Scale.from_notes({0, *steps}, divisions).index


@cache
def _listed(names: str) -> Indices:
    return np.array([find_scale(name).index for name in names.split(", ")], np.intp)
