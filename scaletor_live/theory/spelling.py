"""Chooses between sharps and flats as a musician would."""

from functools import lru_cache

from scaletor_engine import Scale

from .notes import SPELLABLE, accidental, letter, pitch_class

_REPEATED_LETTER = 7
_WHITE_KEY_IN_DISGUISE = 4
_SPELLINGS = [[note for note in SPELLABLE if pitch_class(note) == pitch] for pitch in range(12)]


@lru_cache(maxsize=4096)
def spell(tonic: int, scale: Scale) -> tuple[int, ...]:
    """The notes of a 12-division scale on the line of fifths, never with a double accidental."""
    options = [_SPELLINGS[(pitch_class(tonic) + note) % 12] for note in scale.notes[1:]]
    return _each_letter_once(tonic, options) or _plainest(tonic, options)


def easiest_tonic(pitch: int, scale: Scale) -> int:
    """The name for a tonic that leaves the least to read."""

    def difficulty(tonic: int) -> tuple[int, int]:
        notes = spell(tonic, scale)
        repeats = len(notes) - len(set(map(letter, notes)))
        return sum(abs(accidental(note)) + _disguised(note) for note in notes) + 3 * repeats, abs(tonic)

    return min((tonic for tonic in _SPELLINGS[pitch % 12] if not _disguised(tonic)), key=difficulty)


def _disguised(note: int) -> bool:
    """Cb, Fb, E# and B#."""
    return not -6 <= note <= 10


def _each_letter_once(tonic: int, options: list[list[int]]) -> tuple[int, ...] | None:
    if len(options) != 6:
        return None
    # The next letter is two fifths on.
    notes = [n for up, names in enumerate(options, 1) for n in names if letter(n) == letter(tonic + 2 * up)]
    return (tonic, *notes) if len(notes) == 6 else None


def _plainest(tonic: int, options: list[list[int]]) -> tuple[int, ...]:
    """The spelling nearest the tonic's key that repeats the fewest letters."""

    def onward(cost: float, notes: tuple[int, ...], note: int) -> tuple[float, tuple[int, ...]]:
        cost += abs(note - tonic - 0.5) + _WHITE_KEY_IN_DISGUISE * _disguised(note)
        return cost + _REPEATED_LETTER * (letter(note) in map(letter, notes)), (*notes, note)

    paths: list[tuple[float, tuple[int, ...]]] = [(0.0, (tonic,))]
    for names in options:
        paths = [min(onward(*path, note) for path in paths) for note in names]
    return min(paths)[1]
