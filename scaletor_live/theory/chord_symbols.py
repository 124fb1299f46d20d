"""The chord symbol that a player would read, for a scale or for the band's chord within it."""

from functools import lru_cache
from typing import NamedTuple

from scaletor_engine import Scale

from .notes import TONICS, note_name, pitch_class, read_note
from .spelling import plainest

_MINOR_ROOTS = "C", "C#", "D", "Eb", "E", "F", "F#", "G", "G#", "A", "Bb", "B"
_MOST_NOTES = 9  # a scale with more holds every chord, and so means none


class Quality(NamedTuple):
    suffix: str
    notes: tuple[int, ...]  # semitones above the root, rising, within the octave
    kind: str  # as MusicXML calls it
    changes: tuple[tuple[str, int, int], ...] = ()  # to that kind: how, which degree, and by what


class Symbol(NamedTuple):
    root: str
    quality: Quality
    bass: str = ""

    def __str__(self) -> str:
        return self.root + self.quality.suffix + (self.bass and f"/{self.bass}")

    @property
    def signed(self) -> str:
        """With real accidentals, for the eye."""
        return str(self).replace("b", "♭").replace("#", "♯")

    @property
    def root_class(self) -> int:
        """C is 0, and so is N.C."""
        return pitch_class(read_note(self.root or "C"))

    @property
    def bass_class(self) -> int:
        return pitch_class(read_note(self.bass)) if self.bass else self.root_class

    @property
    def classes(self) -> frozenset[int]:
        """The pitch classes of its notes, without a bass that is foreign to it."""
        root = self.root_class
        return frozenset((root + note) % 12 for note in self.quality.notes)

    def transposed(self, semitones: int) -> "Symbol":
        if not semitones % 12 or not self.root:
            return self
        is_minor = 3 in self.quality.notes and 4 not in self.quality.notes
        return self.on((_MINOR_ROOTS if is_minor else TONICS)[(self.root_class + semitones) % 12])

    def on(self, root: str) -> "Symbol":
        """The same chord on another root. The bass keeps its interval, if that gives it a plain name."""
        if not self.bass:
            return Symbol(root, self.quality)
        bass = read_note(root) + read_note(self.bass) - read_note(self.root)
        return Symbol(root, self.quality, note_name(plainest(bass)))


NO_CHORD = Symbol("", Quality("N.C.", (), "none"))

# A scale takes the first that it holds.
QUALITIES = (
    Quality("7", (0, 4, 7, 10), "dominant"),
    Quality("maj7", (0, 4, 7, 11), "major-seventh"),
    Quality("m7", (0, 3, 7, 10), "minor-seventh"),
    Quality("m(maj7)", (0, 3, 7, 11), "major-minor"),
    Quality("6", (0, 4, 7, 9), "major-sixth"),
    Quality("m6", (0, 3, 7, 9), "minor-sixth"),
    Quality("", (0, 4, 7), "major"),
    Quality("m", (0, 3, 7), "minor"),
    Quality("7#5", (0, 4, 8, 10), "augmented-seventh"),
    Quality("maj7#5", (0, 4, 8, 11), "major-seventh", (("alter", 5, 1),)),
    Quality("7b5", (0, 4, 6, 10), "dominant", (("alter", 5, -1),)),
    Quality("m7b5", (0, 3, 6, 10), "half-diminished"),
    Quality("dim7", (0, 3, 6, 9), "diminished-seventh"),
    Quality("7sus4", (0, 5, 7, 10), "suspended-fourth", (("add", 7, 0),)),
    Quality("dim", (0, 3, 6), "diminished"),
    Quality("aug", (0, 4, 8), "augmented"),
    Quality("sus4", (0, 5, 7), "suspended-fourth"),
    Quality("sus2", (0, 2, 7), "suspended-second"),
    Quality("5", (0, 7), "power"),
)


@lru_cache(maxsize=1024)
def quality_of(scale: Scale) -> Quality | None:
    """The chord that a whole scale stands for."""
    if scale.divisions != 12 or scale.length > _MOST_NOTES:
        return None
    notes = set(scale.notes)
    if {2, 3, 4, 5, 10} <= notes and 6 not in notes:  # the major third is only passing
        notes.remove(4)
    return next((quality for quality in QUALITIES if notes.issuperset(quality.notes)), None)
