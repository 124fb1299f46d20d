"""One moment of a performance, as the window and the terminal show it."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..controls.status import Status
from ..music.field_state import FieldState
from .session import Session

_MATCH_SAMPLE = 2048


@dataclass
class Lamp:
    """A device in the window's top bar. `well` is None for one that is merely absent."""

    text: str
    well: bool | None = True


class ShelfRow(NamedTuple):
    slot: int
    name: str
    about: str
    is_users: bool


@dataclass
class RigState:
    """What only a live performance has."""

    lamps: list[Lamp] = field(default_factory=list)
    notice: str = ""
    sequences: list[str] = field(default_factory=list)
    # By address: which fader holds the control, and where it stands if it has not caught the value.
    holders: dict[str, tuple[str, float | None]] = field(default_factory=dict)
    learning: str | None = None
    recorded_seconds: float | None = None
    stands_address: str = ""


@dataclass
class Snapshot:
    status: Status
    time: float  # when this moment is heard
    values: dict[str, Any]
    field: FieldState
    on_count: int
    players: list[int]  # the On scales that the voices are playing
    sounding: list[tuple[str, float]]
    matches: int  # for the focused track
    trace: list[int]
    presets: list[ShelfRow]
    rig: RigState

    @property
    def divisions(self) -> int:
        return self.status.tonality.scale.divisions


def take_snapshot(session: Session, rig: RigState, matches: int, zero: float = 0.0) -> Snapshot:
    """`zero` is the stage time of the session's second 0."""
    instrument, console = session.instrument, session.instrument.console
    heard = [
        voice for name, voice in instrument.voices.items() if console[f"{name}.level"] and console["playing"]
    ]
    return Snapshot(
        status=session.status,
        time=zero + session.now,
        values=dict(session.values),
        field=FieldState.of(instrument.chain),
        on_count=instrument.chain.on_count,
        players=[index for voice in heard for index in voice.playing_scales()],
        sounding=list(instrument.sounding.notes),
        matches=matches,
        trace=list(session.trace),
        presets=[ShelfRow(item.slot, item.name, item.about, item.is_users) for item in session.shelf],
        rig=rig,
    )


def count_matches(session: Session) -> int:
    """How many scales the focused track favours. Estimated in a large field if the track looks at others."""
    console, chain = session.instrument.console, session.instrument.chain
    track = console.strips[console["focus"]].track(console.values, console.divisions)
    return chain.matches(track, magnetic=console["magnetic"], sample=_MATCH_SAMPLE)
