"""What the stands need to know of a performance."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ..music.events import TICKS
from ..session.session import Session
from ..theory.notes import with_signs
from ..theory.tonality import Tonality

_DRIFT_SECONDS = 0.02


class StandsReport(NamedTuple):
    address: str = ""
    clients: int = 0
    announcement: str = ""


@dataclass(frozen=True)
class News:
    """It holds from `time`, a stage time that is usually a little ahead."""

    time: float
    name: str
    note: str
    now: Tonality
    coming: Tonality | None
    beats_to_next: float | None
    bar: int
    beat: float
    beats_per_bar: int
    tempo: float
    playing: bool

    def differs_from(self, earlier: "News") -> bool:
        """Whether a stand could not have worked this out from the earlier news."""
        same = ("name", "note", "now", "coming", "bar", "beats_per_bar", "tempo", "playing")
        foreseen = earlier.beat + earlier.beats_until(self.time)
        is_off = abs(foreseen - self.beat) * 60 / self.tempo > _DRIFT_SECONDS
        return is_off or any(getattr(self, name) != getattr(earlier, name) for name in same)

    def beats_until(self, time: float) -> float:
        return (time - self.time) * self.tempo / 60 * self.playing

    def for_part(self, part: str, time: float) -> dict[str, Any]:
        """As `/now.json` gives it at this stage time."""
        now, coming = self.now.written_for(part), self.coming and self.coming.written_for(part)
        passed = self.beats_until(time)
        return {
            "now": _scale(now, coming),
            "next": coming and _scale(coming, now),
            "beats_to_next": None
            if self.beats_to_next is None
            else round(max(0, self.beats_to_next - passed), 4),
            "bar": self.bar,
            "beat": round(self.beat + passed, 4),
            "beats_per_bar": self.beats_per_bar,
            "tempo": self.tempo,
            "playing": self.playing,
            "preset": self.name,
            "note": self.note,
            "seconds_ahead": round(max(0.0, self.time - time), 4),
        }


def news_of(session: Session, origin: float) -> News:
    instrument, transport = session.instrument, session.instrument.transport
    coming, beats_to_next = session.next_change
    return News(
        time=origin + session.now,
        name=instrument.name,
        note=session.note,
        now=instrument.tonality,
        coming=coming,
        beats_to_next=beats_to_next,
        bar=transport.bar,
        beat=transport.in_bar / TICKS,
        beats_per_bar=transport.beats_per_bar,
        tempo=round(60 / session.seconds_a_beat, 2),
        playing=session.playing,
    )


def _scale(tonality: Tonality, other: Tonality | None) -> dict[str, Any]:
    """`changing` lists the notes that the other scale lacks: those that leave, or those that arrive."""
    return tonality.describe() | {
        "title": tonality.title,
        "signs": [with_signs(name) for name in tonality.note_names],
        "root": tonality.root % 12,
        "changing": tonality.notes_not_in(other) if other else [],
    }
