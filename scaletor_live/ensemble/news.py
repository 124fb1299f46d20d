"""What the stands are told of a performance."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ..controls.status import Status
from ..theory.tonality import Tonality

_DRIFT_SECONDS = 0.02
_SHOWN = (
    "name",
    "note",
    "tonality",
    "coming",
    "bar",
    "beats_per_bar",
    "tempo",
    "playing",
    "groups",
    "moving_chord",
    "next_chord",
)


class StandsReport(NamedTuple):
    address: str = ""
    clients: int = 0
    announcement: str = ""


@dataclass(frozen=True)
class News:
    """The status that holds from `time`, a stage time that is usually a little ahead."""

    time: float
    status: Status

    def differs_from(self, earlier: "News") -> bool:
        """Whether a stand could not have worked this out from the earlier news."""
        foreseen = earlier.status.beat + earlier.beats_until(self.time)
        is_off = abs(foreseen - self.status.beat) * 60 / self.status.tempo > _DRIFT_SECONDS
        return is_off or any(getattr(self.status, name) != getattr(earlier.status, name) for name in _SHOWN)

    def beats_until(self, time: float) -> float:
        return (time - self.time) * self.status.tempo / 60 * self.status.playing

    def for_part(self, part: str, time: float) -> dict[str, Any]:
        """As `/now.json` gives it at this stage time."""
        status, passed = self.status, self.beats_until(time)
        now, coming = status.tonality.written_for(part), status.coming and status.coming.written_for(part)

        def left(beats: float | None) -> float | None:
            return None if beats is None else round(max(0, beats - passed), 4)

        then = status.next_chord
        chord, next_chord = (
            now.symbol(status.moving_chord),
            then and then[0].written_for(part).symbol(then[1]),
        )
        return {
            "now": _scale(now, coming),
            "next": coming and _scale(coming, now),
            "beats_to_next": left(status.beats_to_next),
            "beats_to_due": left(status.beats_to_due),
            "chord": chord and str(chord),
            "next_chord": next_chord and str(next_chord),
            "beats_to_chord": left(status.beats_to_chord),
            "bar": status.bar,
            "beat": round(status.beat + passed, 4),
            "beats_per_bar": status.beats_per_bar,
            "beat_unit": status.beat_unit,
            "groups": status.groups,
            "tempo": round(status.tempo, 2),
            "playing": status.playing,
            "preset": status.name,
            "note": status.note,
            "seconds_ahead": round(max(0.0, self.time - time), 4),
        }


def _scale(tonality: Tonality, other: Tonality | None) -> dict[str, Any]:
    """`changing` lists the notes that the other scale lacks: those that leave, or those that arrive."""
    return tonality.describe() | {
        "title": tonality.title,
        "signs": tonality.note_labels,
        "captions": tonality.note_captions,
        "root": tonality.root % 12,
        "changing": tonality.notes_not_in(other) if other else [],
    }
