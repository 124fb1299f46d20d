"""Spells a scale as its name says, on the tonic that allows it, and never with a double accidental."""

from functools import lru_cache

from scaletor_engine import Scale

from .degrees import Degree, plain_degrees
from .naming import name_for
from .notes import SPELLABLE, accidental, pitch_class

_SPELLINGS = [[note for note in SPELLABLE if pitch_class(note) == pitch] for pitch in range(12)]
_WHOLE_TONE = Scale.from_steps([2] * 6)


@lru_cache(maxsize=4096)
def spell(tonic: int, scale: Scale) -> tuple[int, ...]:
    """The notes of a 12-division scale on the line of fifths. The first may be another name for the tonic."""
    if _misfits(tonic, scale):
        tonic = min(
            _tonics(pitch_class(tonic), scale), key=lambda other: (_misfits(other, scale) > 0, other != tonic)
        )
    return _spelled(tonic, scale)


def easiest_tonic(pitch: int, scale: Scale) -> int:
    """The name for a tonic that leaves the least to read."""

    def difficulty(tonic: int) -> tuple[int, ...]:
        signs = sum(abs(accidental(note)) + _disguised(note) for note in _spelled(tonic, scale))
        return _misfits(tonic, scale), _disguised(tonic), signs, abs(tonic)

    tonics = _tonics(pitch % 12, scale)
    return min(
        (tonic for tonic in tonics if not (_disguised(tonic) and _misfits(tonic, scale))), key=difficulty
    )


def plainest(note: int) -> int:
    """The nearest name for a note that needs no second thought."""
    return min(_SPELLINGS[pitch_class(note)], key=lambda name: (_disguised(name), abs(name - note)))


def _tonics(pitch: int, scale: Scale) -> list[int]:
    """Only a scale with each letter once is worth a tonic such as B♯."""
    has_each = [degree.number for degree in name_for(scale).degrees] == [*range(1, 8)]
    return sorted((t for t in _SPELLINGS[pitch] if has_each or not _disguised(t)), key=_disguised)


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
