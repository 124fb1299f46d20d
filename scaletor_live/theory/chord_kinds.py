"""Says a chord as MusicXML does: one of its kinds, and the degrees that differ."""

from typing import NamedTuple

from .chord_symbols import Quality

_SEMITONES = 0, 2, 4, 5, 7, 9, 10


class ChordTone(NamedTuple):
    """A degree of a chord. As in MusicXML, the shift counts from a dominant chord, whose seventh is minor."""

    number: int
    shift: int = 0

    @property
    def note(self) -> int:
        return (_SEMITONES[(self.number - 1) % 7] + self.shift) % 12


def _tones(text: str) -> frozenset[ChordTone]:
    return frozenset(
        ChordTone(int(word.lstrip("b#")), word.count("#") - word.count("b")) for word in ("1", *text.split())
    )


_KINDS = {
    "major": _tones("3 5"),
    "minor": _tones("b3 5"),
    "dominant": _tones("3 5 7"),
    "major-seventh": _tones("3 5 #7"),
    "minor-seventh": _tones("b3 5 7"),
    "major-minor": _tones("b3 5 #7"),
    "major-sixth": _tones("3 5 6"),
    "minor-sixth": _tones("b3 5 6"),
    "augmented": _tones("3 #5"),
    "augmented-seventh": _tones("3 #5 7"),
    "diminished": _tones("b3 b5"),
    "diminished-seventh": _tones("b3 b5 b7"),
    "half-diminished": _tones("b3 b5 7"),
    "dominant-ninth": _tones("3 5 7 9"),
    "major-ninth": _tones("3 5 #7 9"),
    "minor-ninth": _tones("b3 5 7 9"),
    "dominant-11th": _tones("3 5 7 9 11"),
    "major-11th": _tones("3 5 #7 9 11"),
    "minor-11th": _tones("b3 5 7 9 11"),
    "dominant-13th": _tones("3 5 7 9 13"),
    "major-13th": _tones("3 5 #7 9 13"),
    "minor-13th": _tones("b3 5 7 9 11 13"),
    "suspended-fourth": _tones("4 5"),
    "suspended-second": _tones("2 5"),
    "power": _tones("5"),
}


def quality_from(suffix: str, tones: frozenset[ChordTone]) -> Quality:
    """It takes the kind that needs the fewest changes, and the fewest to its third and seventh."""

    def distance(kind: str) -> tuple[int, int, int]:
        changes = _changes(_KINDS[kind], tones)
        numbers = [number for _, number, _ in changes]
        return numbers.count(3), len(changes), numbers.count(7)

    kind = min(_KINDS, key=distance)
    return Quality(suffix, tuple(sorted({tone.note for tone in tones})), kind, _changes(_KINDS[kind], tones))


def _changes(kind: frozenset[ChordTone], tones: frozenset[ChordTone]) -> tuple[tuple[str, int, int], ...]:
    changes, more = [], sorted(tones - kind)
    for tone in sorted(kind - tones):
        if other := next((other for other in more if other.number == tone.number), None):
            more.remove(other)
            changes.append(("alter", tone.number, other.shift - tone.shift))
        else:
            changes.append(("subtract", tone.number, 0))
    return *changes, *(("add", *tone) for tone in more)
