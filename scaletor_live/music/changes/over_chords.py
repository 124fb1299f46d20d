"""The scale over a written chord: on its root, holding its notes, as the mix, the key and a soloist ask."""

from collections.abc import Collection, Iterable
from functools import lru_cache

import numpy as np

from scaletor_engine import Scale
from scaletor_engine.space import Indices
from scaletor_engine.tables import Floats

from ...theory.chord_scales import usual_scale
from ...theory.chord_symbols import Symbol
from ...theory.tonality import Tonality
from ..fields.on_scales import candidates
from ..voices.voice import BandChord, FieldView
from .costs import against_the_mix, common_scales, index_of, obscurity
from .soloist import Soloist

# Costs, in notes by which two scales differ.
_KEY, _BEFORE, _USUAL = 1.0, 0.15, 0.45
_MOST_JUDGED = 4096
_NOTES_FOR_A_MISS = 5  # of so many that were heard, one may be a passing note


def scale_over(
    chord: Symbol, key: Collection[int], before: Tonality, field: FieldView, soloist: Soloist | None = None
) -> Tonality:
    """`key` holds pitch classes. In other tunings, each semitone is taken for the nearest step."""
    divisions, root = field.divisions, chord.root_class
    needed = index_of([*chord.quality.notes, chord.bass_class - root], divisions)
    usual = index_of(usual_scale(chord).notes, divisions) | needed
    in_key = index_of((note - root for note in key), divisions) if key else usual
    held = index_of((before.pitch(note) - root for note in before.scale.notes), divisions)
    allowed = soloist.allowed if soloist else None
    if allowed is not None and (allowed & needed == needed).any():
        scales = allowed
    elif field.size <= _MOST_JUDGED:
        scales = np.arange(field.size)
    else:
        scales = np.union1d(candidates(field.on, Scale(divisions, usual)) | needed, [usual, in_key | needed])
    scales = scales[scales & needed == needed]
    pulls = _pulls_with(soloist, scales, root) if soloist else field.pulls(scales)
    costs = obscurity(scales, divisions) + against_the_mix(pulls)
    for weight, near in (_KEY, in_key), (_BEFORE, held), (_USUAL, usual):
        costs += weight * np.bitwise_count(scales ^ near)
    return Tonality(chord.root, Scale(divisions, int(scales[costs.argmin()])), chord)


def _pulls_with(soloist: Soloist, scales: Indices, root: int) -> Floats:
    """Notes that no common scale over the chord would hold belong to another chord, and have no say."""
    pulls, misses = soloist.other_pulls(scales), soloist.misses(scales, root)
    is_common = np.isin(scales, common_scales(soloist.field.divisions))
    fewest = (misses[is_common] if is_common.any() else misses).min()
    if fewest <= (len(soloist.notes) >= _NOTES_FOR_A_MISS):
        pulls -= soloist.pull_of_a_note * np.maximum(misses, fewest)
    return pulls


def in_tuning(tonality: Tonality, divisions: int) -> Tonality:
    """A scale that the chart names."""
    notes = {round(note * divisions / tonality.scale.divisions) % divisions for note in tonality.scale.notes}
    return Tonality(tonality.tonic, Scale.from_notes(notes, divisions))


@lru_cache(maxsize=256)
def band_chord(chord: Symbol, tonality: Tonality) -> BandChord:
    """Pad has room for four parts, so of a larger chord it leaves out the root, and then a plain fifth."""
    divisions = tonality.scale.divisions

    def steps(semitones: Iterable[int]) -> tuple[int, ...]:
        above = ((chord.root_class + semitone - tonality.root) % 12 for semitone in semitones)
        return tuple(dict.fromkeys(round(each * divisions / 12) % divisions for each in above))

    notes = sorted(chord.quality.notes, key=(0, 7, 4, 3, 6, 8, 10, 11, 5, 9, 1, 2).index)
    upper = sorted(notes, key=(4, 3, 10, 11, 1, 6, 8, 9, 2, 5, 7, 0).index)[:4]
    return BandChord(
        steps(notes), steps([chord.bass_class - chord.root_class])[0], steps(upper), is_written=True
    )
