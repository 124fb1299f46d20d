"""One moment of a performance, as the window and the terminal show it."""

from dataclasses import dataclass
from typing import Any

from ..controls.declared.time import PLAYING
from ..controls.status import Status
from ..music.fields.field_state import FieldState
from .performance import Performance, RecentNote, RecentNotes
from .rig_state import RigState


@dataclass
class Snapshot:
    status: Status
    time: float  # when this moment is heard
    values: dict[str, Any]
    field: FieldState
    on_count: int
    players: list[int]  # the On scales that the voices are playing
    recent_notes: RecentNotes
    heat: float  # from 0, at rest, to 1, noise
    identity: str  # of the preset, if it is on the shelf
    sounding: list[tuple[str, float]]
    matches: int  # for the focused track
    trace: list[int]
    rig: RigState
    rhythms: FieldState
    rhythm_count: int  # that are On
    rhythm_heat: float
    rhythm_matches: int

    @property
    def onsets(self) -> tuple[RecentNote, ...]:
        return self.recent_notes.onsets

    @property
    def divisions(self) -> int:
        return self.status.tonality.scale.divisions


def take_snapshot(
    performance: Performance,
    rig: RigState,
    matches: int,
    zero: float = 0.0,
    *,
    with_field: bool = True,
    rhythm_matches: int = 0,
) -> Snapshot:
    """`zero` is the stage time of the performance's second 0."""
    instrument = performance.instrument
    heard = [
        voice
        for voice in instrument.voices.values()
        if instrument.is_heard(type(voice)) and instrument[PLAYING]
    ]
    return Snapshot(
        status=performance.status,
        time=zero + performance.now,
        values=performance.values,
        field=instrument.field.heard_state if with_field else FieldState(),
        on_count=instrument.field.on_count,
        players=[index for voice in heard for index in voice.playing_scales()],
        recent_notes=performance.trace.recent_notes,
        heat=instrument.heat,
        identity=instrument.identity,
        sounding=list(instrument.sounding.notes),
        matches=matches,
        trace=list(performance.trace),
        rig=rig,
        rhythms=instrument.rhythms.heard_state,
        rhythm_count=instrument.rhythms.on_count,
        rhythm_heat=instrument.rhythms.heat,
        rhythm_matches=rhythm_matches,
    )
