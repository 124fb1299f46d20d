"""The scale over a written chord: on its root, holding its notes, as the mix and the key would have it."""

from collections.abc import Collection, Iterable
from functools import lru_cache

import numpy as np

from scaletor_engine import Scale

from ...theory.chord_scales import usual_scale
from ...theory.chord_symbols import Symbol
from ...theory.tonality import Tonality
from ..fields.on_scales import candidates, named_scales
from ..voices.voice import BandChord, FieldView

# Energies, in notes by which two scales differ. A mix that is at all firm outweighs them.
_KEY, _BEFORE, _USUAL, _UNNAMED, _PULL = 1.0, 0.15, 0.45, 2.5, 3.0
_FIRMEST_PULL = 1000.0
_MOST_JUDGED = 4096


def scale_over(chord: Symbol, key: Collection[int], before: Tonality, field: FieldView) -> Tonality:
    """`key` holds pitch classes. In other tunings, each semitone is taken for the nearest step."""
    divisions, root = field.divisions, chord.root_class

    def above_root(semitones: Iterable[float]) -> int:
        steps = (round(semitone % 12 * divisions / 12) % divisions for semitone in semitones)
        return Scale.from_notes({0, *steps}, divisions).index

    needed = above_root([*chord.quality.notes, chord.bass_class - root])
    usual = above_root(usual_scale(chord).notes) | needed
    in_key = above_root(note - root for note in key) if key else usual
    held = above_root(before.pitch(note) - root for note in before.scale.notes)
    if field.size <= _MOST_JUDGED:
        scales = np.arange(field.size)
        scales = scales[scales & needed == needed]
    else:
        scales = np.union1d(candidates(field.on, Scale(divisions, usual)) | needed, [usual, in_key | needed])
    energies = _UNNAMED * ~np.isin(scales, named_scales(divisions))
    energies -= _PULL * np.clip(field.pulls(scales), -_FIRMEST_PULL, _FIRMEST_PULL)
    for weight, near in (_KEY, in_key), (_BEFORE, held), (_USUAL, usual):
        energies += weight * np.bitwise_count(scales ^ near)
    return Tonality(chord.root, Scale(divisions, int(scales[energies.argmin()])), chord)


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
