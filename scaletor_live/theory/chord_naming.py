"""Finds the symbol that says just the notes that are played, whatever they are."""

from functools import lru_cache

from .chord_reading import read_quality
from .chord_symbols import QUALITIES, Quality

_FIFTH = 7
_NINTHS = "9", "maj9", "m9"
_ADDED = "", "b9", "9", "#9", "3", "11", "#11", "5", "b13", "13", "7", "#7"  # by semitones
_ALTERED = 1, 3, 6, 8
_MOST_CENTS_OFF = 33  # which takes in the thirds and sevenths of 19 divisions, and no quarter tone


def in_semitones(steps: int, divisions: int) -> int | None:
    """None for an interval that no chord symbol means."""
    cents = 1200 * (steps % divisions) / divisions
    semitones = round(cents / 100)
    return semitones % 12 if abs(cents - 100 * semitones) < _MOST_CENTS_OFF else None


@lru_cache(maxsize=2048)
def name_chord(played: frozenset[int], has_fifth: bool) -> tuple[int, Quality]:
    """The symbol's root and its quality. Notes are semitones above the bass.

    If the scale `has_fifth`, a chord that leaves it out need not say so.
    """
    plain = [*QUALITIES, *map(read_quality, _NINTHS)]
    unsaid = {_FIFTH} if has_fifth and len(played) > 1 else set()
    for notes in (played, played | unsaid):
        if quality := next((each for each in plain if notes == set(each.notes)), None):
            return 0, quality
    for quality in QUALITIES:
        for root in sorted(played):
            if played == {(root + note) % 12 for note in quality.notes} and quality.suffix != "5":
                return root, quality
    spelled = [each for quality in QUALITIES if (each := _spelled_out(quality, played, unsaid))]
    return 0, read_quality(min(spelled, key=lambda each: each[0])[1])


def _spelled_out(base: Quality, played: frozenset[int], unsaid: set[int]) -> tuple[int, str] | None:
    """How many words it takes to get from a plain chord to these notes, and the suffix with them."""
    missing = set(base.notes) - played
    if missing - {4, _FIFTH} or (missing and base.suffix == "5"):
        return None
    is_seventh = bool({10, 11} & set(base.notes))
    words = [
        ("" if is_seventh and note in _ALTERED else "add") + _ADDED[note]
        for note in sorted(played.difference(base.notes))
    ]
    words += [word for note, word in ((4, "no3"), (_FIFTH, "no5")) if note in missing - unsaid]
    return len(words), base.suffix + (f"({','.join(words)})" if words else "")
