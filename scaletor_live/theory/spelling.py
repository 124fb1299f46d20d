"""Spells a scale as its name says, and never with a double accidental."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache

from scaletor_engine import Scale

from .catalogue import has_common_name
from .degrees import Degree, plain_degrees
from .naming import name_for
from .notes import SPELLABLE, TONICS, accidental, note_name, pitch_class, read_note

_SPELLINGS = [[note for note in SPELLABLE if pitch_class(note) == pitch] for pitch in range(12)]
_STEADY = [read_note(name) for name in (*TONICS, "C#", "G#")]
_WHOLE_TONE = Scale.from_steps([2] * 6)


@lru_cache(maxsize=4096)
def spell(tonic: int, scale: Scale) -> tuple[int, ...]:
    """The notes of a 12-division scale on the line of fifths. The tonic always keeps its name.

    Where a note would need a double accidental the letters cannot follow the degrees, so all are made plain.
    """
    notes = _spelled(tonic, scale)
    return (tonic, *map(plainest, notes[1:])) if _misfits(tonic, scale) else notes


def fitting_tonic(tonic: str, scale: Scale) -> str:
    """Its other name, if only that spells a scale that players know: G♯ major is A♭ major."""
    note = read_note(tonic)
    if scale.divisions != 12 or not has_common_name(scale) or not _misfits(note, scale):
        return tonic
    others = (other for other in _SPELLINGS[pitch_class(note)] if not _disguised(other))
    return next((note_name(other) for other in others if not _misfits(other, scale)), tonic)


def easiest_tonic(pitch: int, scale: Scale) -> int:
    """The name that leaves the least to read, of those that will also do for the scales that follow."""

    def difficulty(tonic: int) -> tuple[int, ...]:
        signs = sum(abs(accidental(note)) + _disguised(note) for note in _spelled(tonic, scale))
        return _misfits(tonic, scale), signs, abs(tonic)

    return min((tonic for tonic in _STEADY if pitch_class(tonic) == pitch % 12), key=difficulty)


def easiest_move(roots: Mapping[int, int], semitones: int) -> int:
    """Of the two intervals of that size, in fifths, the one that leaves these counted notes plainer."""
    up = 7 * semitones % 12

    def signs(fifths: int) -> tuple[int, ...]:
        moved = [(root + fifths, count) for root, count in roots.items()]
        odd = sum(count * _disguised(root) for root, count in moved)
        return odd, sum(count * abs(root - 1) for root, count in moved), abs(fifths)

    return min(up, up - 12, key=signs) if up else 0


def steady_names(notes: Iterable[int]) -> dict[int, int]:
    """For each pitch class, the plain name that it has most often among these notes."""
    return {pitch_class(note): note for note, _ in reversed(Counter(map(plainest, notes)).most_common())}


def plainest(note: int) -> int:
    """The nearest name for a note that needs no second thought."""
    return min(_SPELLINGS[pitch_class(note)], key=lambda name: (_disguised(name), abs(name - note)))


def _spelled(tonic: int, scale: Scale) -> tuple[int, ...]:
    notes = ((tonic + degree.fifths, _is_free(degree, scale)) for degree in name_for(scale).degrees[1:])
    return tonic, *(plainest(note) if is_free or note not in SPELLABLE else note for note, is_free in notes)


def _misfits(tonic: int, scale: Scale) -> int:
    degrees = (degree for degree in name_for(scale).degrees if not _is_free(degree, scale))
    return sum(tonic + degree.fifths not in SPELLABLE for degree in degrees)


@lru_cache(maxsize=4096)
def _is_free(degree: Degree, scale: Scale) -> bool:
    """Players take the plainest name for a passing note, and for those of a whole-tone scale."""
    base = name_for(scale).base
    own = plain_degrees(base)
    is_passing = degree.shift != 0 and sum(other.number == degree.number for other in own) > 1
    return degree in own[1:] and (base == _WHOLE_TONE or is_passing)


def _disguised(note: int) -> bool:
    """C♭, F♭, E♯ and B♯."""
    return not -6 <= note <= 10
