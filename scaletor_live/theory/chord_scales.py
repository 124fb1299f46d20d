"""What players usually play over a chord, and add to it."""

from functools import cache, lru_cache

from scaletor_engine import Scale

from .catalogue import find_scale
from .chord_symbols import Symbol

# A chord takes the first that holds it.
_USUAL = (
    "Ionian, Mixolydian, Dorian, Aeolian, Lydian, Melodic Minor, Lydian Dominant, Phrygian, Locrian, "
    "Half-Diminished, Whole Tone, Lydian Augmented, Diminished, Half-Whole Diminished, Mixolydian b6, "
    "Phrygian Dominant, Altered, Harmonic Minor, Harmonic Major, Dorian b2, Lydian #2, Ukrainian Dorian, "
    "Lydian Diminished, Ionian Augmented, Double Harmonic, Augmented"
)


def usual_scale(symbol: Symbol) -> Scale:
    """On the chord's root. It holds the chord's notes, and its bass too if a usual scale does."""
    return _scale_for(frozenset(symbol.quality.notes), (symbol.bass_class - symbol.root_class) % 12)


def usual_tensions(symbol: Symbol) -> tuple[int, ...]:
    """The ninths, elevenths and thirteenths that can be added, in semitones above the root."""
    notes = set(symbol.quality.notes)
    is_dominant = {4, 10} <= notes

    def suits(note: int) -> bool:
        if is_dominant:
            return note not in (5, 7, 11)
        is_rough = (note - 1) % 12 in notes or (note == 9 and {3, 10} <= notes)
        return note in (2, 5, 6, 8, 9) and not is_rough

    return tuple(note for note in usual_scale(symbol).notes if notes and note not in notes and suits(note))


@cache
def _usual() -> list[Scale]:
    return [find_scale(name) for name in _USUAL.split(", ")]


@lru_cache(maxsize=1024)
def _scale_for(notes: frozenset[int], bass: int) -> Scale:
    scales = [*map(find_scale, _first_choice(notes)), *_usual()]
    if 7 not in notes and (6 in notes or {4, 8} <= notes):  # an altered fifth stands in place of the fifth
        scales.sort(key=lambda scale: 7 in scale.notes)
    for wanted in (notes | {bass}, notes):
        for scale in scales:
            if wanted.issubset(scale.notes):
                return scale
    nearest = set(min(scales, key=lambda scale: len(notes.difference(scale.notes))).notes)
    displaced = {note + side for note in notes - nearest for side in (-1, 1)}
    return Scale.from_notes(sorted(nearest - displaced | notes))


def _first_choice(notes: frozenset[int]) -> list[str]:
    """For chords with no sixth or seventh to tell which scale they mean."""
    if notes & {9, 10, 11} or 4 in notes:
        return []
    if 3 in notes:
        return ["Diminished" if 6 in notes else "Aeolian"]
    return ["Mixolydian"] * (5 in notes)
