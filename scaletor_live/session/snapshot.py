"""One moment of a performance, as the window, the status line and the stands see it."""

from dataclasses import dataclass, field
from typing import Any

from ..music.events import TICKS
from ..music.field_state import FieldState
from ..music.voices import Field
from ..theory.tonality import Tonality
from .replay import Replay
from .session import Session

_MATCH_SAMPLE = 2048


@dataclass
class Lamp:
    """A device in the window's top bar. `well` is None for one that is merely absent."""

    text: str
    well: bool | None = True


@dataclass
class RigState:
    """What only a live performance has."""

    lamps: list[Lamp] = field(default_factory=list)
    notice: str = ""
    presets: list[tuple[str, str]] = field(default_factory=list)  # names, and the lines about them
    sequences: list[str] = field(default_factory=list)
    # By address: which fader holds the control, and where it stands if it has not caught the value.
    holders: dict[str, tuple[str, float | None]] = field(default_factory=dict)
    learning: str | None = None
    recorded_seconds: float | None = None
    stands_address: str = ""


@dataclass
class Snapshot:
    name: str
    about: str
    values: dict[str, Any]
    field: FieldState
    on_count: int
    tonality: Tonality
    coming: Tonality | None
    beats_to_next: float | None
    bar: int
    beat: float  # within the bar, from 0
    time: float  # when this moment is heard
    playing: bool
    players: list[int]  # the scales that Field is playing
    sounding: list[tuple[str, float]]
    matches: int  # for the focused track
    trace: list[int]
    under_way: set[str]  # of anneal, morph, subspace, freeze, undo, redo and count-in
    set_list: list[str]
    entry: int | None
    note: str
    waiting: str
    rig: RigState

    @property
    def divisions(self) -> int:
        return self.tonality.scale.divisions


def take_snapshot(session: Session, rig: RigState, matches: int, origin: float = 0.0) -> Snapshot:
    instrument, transport = session.instrument, session.instrument.transport
    console, (coming, beats_to_next) = instrument.console, session.next_change
    entries = session.set_list.entries if session.set_list else []
    replay = session if isinstance(session, Replay) else None
    states = {
        "anneal": "beta" in instrument.glides,
        "morph": instrument.morph,
        "count-in": replay and replay.counting,
        **{operation: True for operation, _, _ in instrument.annealer.rounds},
        **session.history.stacks,
    }
    voice = instrument.voices[Field.name]
    plays = console["field.level"] and console["playing"]
    return Snapshot(
        name=instrument.name,
        about=instrument.about,
        values=console.values | ({"playing": False} if replay and replay.paused else {}),
        field=FieldState.of(instrument.chain),
        on_count=instrument.chain.on_count,
        tonality=instrument.tonality,
        coming=coming,
        beats_to_next=beats_to_next,
        bar=transport.bar,
        beat=transport.in_bar / TICKS,
        time=origin + session.now,
        playing=session.playing,
        players=[index for index in voice.scales if index >= 0] if plays and isinstance(voice, Field) else [],
        sounding=list(instrument.sounding.notes),
        matches=matches,
        trace=list(session.trace),
        under_way={state for state, holds in states.items() if holds},
        set_list=[entry.preset.name for entry in entries],
        entry=session.entry,
        note=session.note,
        waiting=session.waiting[0].preset.name if session.waiting else "",
        rig=rig,
    )


def count_matches(session: Session) -> int:
    """How many scales the focused track favours. Estimated in a large field if the track looks at others."""
    console, chain = session.instrument.console, session.instrument.chain
    track = console.strips[console["focus"]].track(console.values, console.divisions)
    return chain.matches(track, magnetic=console["magnetic"], sample=_MATCH_SAMPLE)
