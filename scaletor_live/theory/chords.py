"""The chords of a scale. Few of the 2048 hold a stack of thirds, so a chord is a most consonant subset."""

from functools import lru_cache
from typing import NamedTuple

from scaletor_engine import Scale

# By semitones, with straight lines between: how rough two notes are, and how well a note sits over a root.
_ROUGH = 4.0, 4.0, 0.8, 0.2, 0.15, 0.1, 1.1
_OVER_ROOT = 0.0, 1.0, 0.2, -0.5, -0.55, 0.2, 0.3, -0.9, 0.6, 0.35, -0.7, 1.0, 0.0
_TOO_ROUGH = 3.2  # for one more note


class Chord(NamedTuple):
    """Notes are divisions above the tonic. The root comes first, and then the others as they matter."""

    notes: tuple[int, ...]
    roughness: float

    @property
    def root(self) -> int:
        return self.notes[0]


@lru_cache(maxsize=512)
def chord_on(scale: Scale, root: int, size: int) -> Chord:
    """It has fewer notes than `size` if any more would clash. A missing note counts as a rough one."""
    notes, roughness, semitones = [root], 0.0, 12 / scale.divisions

    def cost(note: int) -> float:
        apart = [(note - other) % scale.divisions * semitones for other in notes]
        return _along(_OVER_ROOT, apart[0]) + sum(_along(_ROUGH, min(each, 12 - each)) for each in apart)

    for _ in range(size - 1):
        best = min((note for note in scale.notes if note not in notes), key=cost, default=None)
        if best is None or cost(best) > _TOO_ROUGH:
            roughness += 1.5 * (len(notes) < 3)
            continue
        roughness += cost(best) * (len(notes) < 3)
        notes.append(best)
    return Chord(tuple(notes), roughness)


def _along(curve: tuple[float, ...], semitones: float) -> float:
    low = min(int(semitones), len(curve) - 2)
    return curve[low] + (semitones - low) * (curve[low + 1] - curve[low])
