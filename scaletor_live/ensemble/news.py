"""What the stands are told of a performance, and when."""

import zlib
from dataclasses import dataclass, replace
from itertools import accumulate
from operator import attrgetter
from typing import Any, NamedTuple

from ..controls.status import GrooveStatus, Status
from ..errors import UserError, printable
from ..theory.notes import without_signs
from ..theory.rhythm_names import rhythm_name
from ..theory.tonality import Tonality
from .stand_chart import StandChart, stand_chart

LONGEST_CUE = 60
CUE_SECONDS = 10.0
_REPEAT_SECONDS = 0.5
_FRESH_SECONDS = 3 * _REPEAT_SECONDS
_DRIFT_SECONDS = 0.02
_shown = attrgetter(
    "name",
    "note",
    "tonality",
    "coming",
    "bar",
    "beats_per_bar",
    "tempo",
    "playing",
    "counting_in",
    "groups",
    "chord",
    "moving_chord",
    "next_chord",
    "form",
    "outlook",
    "chart_text",
    "chart_transpose",
    "take_loops",
    "groove.style",
    "groove.gaps",
    "groove.entry",
    "groove.is_filling",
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
    cue: str = ""

    def differs_from(self, earlier: "News") -> bool:
        """Whether a stand could not have worked this out from the earlier news."""
        now, before = self.status, earlier.status
        foreseen = before.beat + earlier.beats_until(self.time) * before.playing
        is_off = abs(foreseen - now.beat) * 60 / now.tempo > _DRIFT_SECONDS
        is_due_anew = (now.beats_to_due is None) != (before.beats_to_due is None)
        return is_off or is_due_anew or self.cue != earlier.cue or _shown(now) != _shown(before)

    def beats_until(self, time: float) -> float:
        return (time - self.time) * self.status.tempo / 60

    def is_out_of_date(self, time: float) -> bool:
        return time - self.time > _FRESH_SECONDS

    @property
    def chart_id(self) -> int | None:
        """It changes when the chart does, so that a stand need fetch it only then."""
        text, semitones = self.status.chart_text, self.status.chart_transpose
        return zlib.crc32(f"{semitones} {text}".encode(errors="replace")) if text.strip() else None

    def chart_for(self, part: str) -> StandChart:
        return stand_chart(self.status.chart_text, self.status.chart_transpose, part)

    def for_part(self, part: str, time: float) -> dict[str, Any]:
        """As `/now.json` gives it at this stage time."""
        status, outlook = self.status, self.status.outlook
        elapsed = self.beats_until(time)
        passed = elapsed * status.playing
        written = self.chart_for(part).written
        now, coming = written(status.tonality), status.coming and written(status.coming)
        then, then_chord = (
            (written(status.next_chord[0]), status.next_chord[1]) if status.next_chord else (None, ())
        )

        def left(beats: float | None, gone: float = passed) -> float | None:
            return None if beats is None else round(max(0, beats - gone), 4)

        return {
            "now": _scale(now, coming),
            "next": coming and _scale(coming, now),
            "beats_to_next": left(status.beats_to_next),
            "beats_to_due": left(status.beats_to_due),
            "chord": without_signs(now.chord_label(status.moving_chord) or now.chord_label(status.chord))
            or None,
            "next_chord": (then and without_signs(then.chord_label(then_chord))) or None,
            "next_chord_scale": then and _scale(then, now),
            "beats_to_chord": left(status.beats_to_chord),
            "bar": status.bar,
            "beat": round(status.beat + passed, 4),
            "beats_per_bar": status.beats_per_bar,
            "beat_unit": status.beat_unit,
            "groups": status.groups,
            "tempo": round(status.tempo, 2),
            "playing": status.playing,
            "beats_to_start": left(status.beats_to_start, elapsed),
            "preset": status.name,
            "note": status.note,
            "bars_left": outlook.bars,
            "is_ending": outlook.is_ending,
            "next_piece": outlook.next_piece and outlook.next_piece._asdict(),
            "form": _form(status),
            "chart": self.chart_id,
            "rhythm": _rhythm(status.groove, passed),
            "cue": self.cue or None,
            "seconds_ahead": round(max(0.0, self.time - time), 4),
            "is_out_of_date": self.is_out_of_date(time),
        }


class NewsWriter:
    """Holds the leader's cue, and picks the moments that are worth sending."""

    def __init__(self) -> None:
        self._last: News | None = None
        self._cue, self._cued_at = "", 0.0

    def cue(self, text: str | None, time: float) -> None:
        if len(words := " ".join(printable(text or "").split())) > LONGEST_CUE:
            raise UserError(f"cue: it is too long to be read at a glance; use {LONGEST_CUE} letters at most")
        self._cue, self._cued_at = words, time

    def news(self, status: Status, time: float) -> News | None:
        """None if the stands know enough already."""
        cue = self._cue if time - self._cued_at < CUE_SECONDS else ""
        news, last = News(time, status, cue), self._last
        # Until the tick on a bar line has been played, the piece is still in the bar before.
        is_on_bar_line = status.playing and status.beat == 0
        if last and (is_on_bar_line or not (time - last.time > _REPEAT_SECONDS or news.differs_from(last))):
            return None
        self._last = replace(news, status=replace(status, set_list=(), slots=frozenset()))
        return self._last


def _scale(tonality: Tonality, other: Tonality | None) -> dict[str, Any]:
    """`changing` lists the notes that the other scale lacks: those that leave, or those that arrive."""
    return tonality.describe() | {
        "title": tonality.title,
        "signs": tonality.note_labels,
        "captions": tonality.note_captions,
        "root": tonality.root % 12,
        "changing": tonality.notes_not_in(other) if other else [],
    }


def _form(status: Status) -> dict[str, Any]:
    form, outlook = status.form, status.outlook
    loop = status.take_bars if status.take_loops else form.loop
    return {
        "bar": form.bar,
        "section": form.section,
        "chorus": form.chorus,
        "choruses": form.choruses or None,
        "next_bar": outlook.next_bar,
        "next_section": form.coming_section,
        "next_metre": outlook.next_metre,
        "jump": form.coming_bar,
        "loop": loop and {"first": loop[0], "last": loop[1], "is_of_take": status.take_loops},
    }


def _rhythm(groove: GrooveStatus, passed: float) -> dict[str, Any]:
    strokes = accumulate(groove.gaps[:-1], initial=groove.entry) if groove.gaps else ()
    return {
        "name": rhythm_name(groove.gaps) if groove.gaps else "",
        "gaps": groove.gaps,
        "strokes": sorted(stroke % groove.pulses for stroke in strokes),
        "pulses": groove.pulses,
        "on_beats": groove.on_beats,
        "cycle_beats": groove.cycle_beats,
        "beat": round((groove.beat + passed) % groove.cycle_beats, 4),
        "drum": groove.drum,
        "style": groove.style,
        "swing": round(groove.swing, 2),
        "is_filling": groove.is_filling,
    }
