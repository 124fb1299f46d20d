"""One moment of a performance, as the window and the terminal show it."""

from dataclasses import dataclass
from typing import Any

from ..controls.status import Status
from ..music.field_state import FieldState
from .rig_state import RigState
from .session import Session

_MATCH_SAMPLE = 2048


@dataclass
class Snapshot:
    status: Status
    time: float  # when this moment is heard
    values: dict[str, Any]
    field: FieldState
    on_count: int
    players: list[int]  # the On scales that the voices are playing
    struck: dict[int, float]  # the scales that are giving a note, each with the time at which that began
    heat: float  # from 0, settled, to 1, noise
    file: str  # of the preset, on the shelf
    sounding: list[tuple[str, float]]
    matches: int  # for the focused track
    trace: list[int]
    rig: RigState

    @property
    def divisions(self) -> int:
        return self.status.tonality.scale.divisions


def take_snapshot(
    session: Session, rig: RigState, matches: int, zero: float = 0.0, *, with_field: bool = True
) -> Snapshot:
    """`zero` is the stage time of the session's second 0."""
    instrument, console = session.instrument, session.instrument.console
    heard = [
        voice for name, voice in instrument.voices.items() if console[f"{name}.level"] and console["playing"]
    ]
    return Snapshot(
        status=session.status,
        time=zero + session.now,
        values=dict(session.values),
        field=FieldState.of(instrument.chain) if with_field else FieldState(),
        on_count=instrument.chain.on_count,
        players=[index for voice in heard for index in voice.playing_scales()],
        struck=_struck(session, zero),
        heat=instrument.restlessness,
        file=instrument.file,
        sounding=list(instrument.sounding.notes),
        matches=matches,
        trace=list(session.trace),
        rig=rig,
    )


def _struck(session: Session, zero: float) -> dict[int, float]:
    instrument, struck = session.instrument, {}
    for note in sorted(
        (note for note, _ in instrument.sounding.notes.values()), key=lambda note: note.seconds
    ):
        scale = instrument.voices[note.voice].scale_of(note.pitch)
        ago = instrument.transport.now - note.seconds
        struck[instrument.tonality.scale.index if scale is None else scale] = zero + session.now - ago
    return struck


def count_matches(session: Session) -> int:
    """How many scales the focused track favours. Estimated in a large field if the track looks at others."""
    console, chain = session.instrument.console, session.instrument.chain
    return chain.matches(console.focused_track, magnetic=console["magnetic"], sample=_MATCH_SAMPLE)
