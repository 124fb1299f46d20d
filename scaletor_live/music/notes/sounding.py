"""The book of sounding notes. Every note starts and ends here, so none can be left on."""

from collections.abc import Callable
from typing import NamedTuple

from ...controls.declared.ranges import SHARE
from ...controls.kinds import Number, Whole
from ..events import Event, NoteOff, NoteOn
from ..moments.captured import Captured, Restoring
from ..moments.schema import NUMBER, TEXT, WHOLE, checked, list_of, optional, row
from ..transport import Transport

LOWEST, HIGHEST = 12, 120

_BYTE = checked(Whole(0, 127))
NOTE_ON = row(
    NoteOn,
    tick=NUMBER,
    seconds=NUMBER,
    voice=TEXT,
    pitch=checked(Number(0, 127)),
    velocity=_BYTE,
    pan=checked(SHARE),
    drum=_BYTE,
)


class Held(NamedTuple):
    note: NoteOn
    until: int | None  # the tick at which it ends, unless it waits to be stopped


class Sounding(Captured[list[Held]]):
    key = "sounding"
    undone_by = ()
    schema = list_of(row(Held, note=NOTE_ON, until=optional(WHOLE)))

    def __init__(
        self, transport: Transport, emit: Callable[[Event], None], force: Callable[[str], float]
    ) -> None:
        self._transport = transport
        self._emit, self._force = emit, force
        self.notes: dict[tuple[str, float], Held] = {}
        self._ends: set[int | None] = set()
        self.stretch: Callable[[float], float] | None = None  # from a written length to a swung one

    def start(
        self,
        voice: str,
        pitch: float,
        loudness: float,
        ticks: float | None = None,
        *,
        offset: float = 0.0,
        pan: float = 0.5,
        drum: int = 0,
    ) -> None:
        """Play for so many ticks, or until stopped. `offset` moves the onset by part of a tick."""
        self.stop(voice, pitch, offset)
        ticks = self.stretch(ticks) if ticks and self.stretch else ticks
        tick = self._transport.tick + offset
        velocity = min(127, max(1, round(127 * loudness * self._force(voice))))
        note = NoteOn(tick, self._transport.seconds(tick), voice, pitch, velocity, round(pan, 3), drum)
        self.hold(note, None if ticks is None else self._transport.tick + max(1, round(ticks)))
        self._emit(note)

    def hold(self, note: NoteOn, until: int | None) -> None:
        self.notes[note.voice, note.pitch] = Held(note, until)
        self._ends.add(until)

    def stop(self, voice: str, pitch: float, offset: float = 0.0) -> None:
        if held := self.notes.pop((voice, pitch), None):
            tick = max(held[0].tick, self._transport.tick + offset)
            self._emit(NoteOff(tick, self._transport.seconds(tick), voice, pitch))

    def stop_all(self, which: Callable[[NoteOn], bool] = lambda note: True) -> None:
        for note, _ in list(self.notes.values()):
            if which(note):
                self.stop(note.voice, note.pitch)

    def stop_due(self) -> None:
        now = self._transport.tick
        if now in self._ends:
            self._ends.remove(now)
            for key in [key for key, (_, until) in self.notes.items() if until == now]:
                self.stop(*key)

    def capture(self) -> list[Held]:
        return [*self.notes.values()]

    def restore(self, kept: list[Held], how: Restoring) -> None:
        for held in kept:
            self.hold(*held)

    def retune(self) -> None:
        self.stop_all()

    def pitched(self, but: str = "") -> list[float]:
        """All that sounds, apart from drums and one voice."""
        return [note.pitch for note, _ in self.notes.values() if note.voice != but and not note.drum]

    def pitches(self, voice: str) -> list[float]:
        return [pitch for owner, pitch in self.notes if owner == voice]

    def untimed(self, voice: str) -> set[float]:
        """The pitches of a voice that wait to be stopped."""
        return {pitch for (owner, pitch), held in self.notes.items() if owner == voice and held.until is None}


def in_range(pitch: float) -> float:
    """The same note, moved by octaves to where it can be heard."""
    while pitch < LOWEST:
        pitch += 12
    while pitch > HIGHEST:
        pitch -= 12
    return round(pitch, 6)
