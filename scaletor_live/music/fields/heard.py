"""The track that follows what has been heard."""

from collections.abc import Collection
from dataclasses import dataclass

from scaletor_engine import Notes
from scaletor_engine.space import Mask, Space

from ...controls.declared.scale import HEARD_NOTES, TONIC
from ...controls.values import Values
from ...theory.notes import pitch_class, read_note

_LEAST_NOTES = 5  # so that a single note does not ask for scales of two or three


@dataclass(frozen=True)
class HeardNotes(Notes):
    """Favours the scales that have every note in `hold`, and at most so many `others`."""

    others: int = 2

    def holds(self, space: Space) -> Mask:
        found: Mask = super().holds(space) & (space.lengths <= most_notes(len({0, *self.hold}), self.others))
        return found


def most_notes(held: int, others: int) -> int:
    return max(_LEAST_NOTES, held) + others


def above_the_tonic(values: Values, divisions: int) -> Collection[int]:
    """In another tuning, each note that was heard is taken for the nearest step."""
    tonic = pitch_class(read_note(values[TONIC]))
    return {round((note - tonic) % 12 * divisions / 12) % divisions for note in values[HEARD_NOTES]}
