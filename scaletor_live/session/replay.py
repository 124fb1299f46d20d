"""Performs a take again: all of it, or a passage over and over for a rehearsal."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

from ..controls.control import Control, Handler, Step
from ..controls.status import Status
from ..errors import UserError, at, printable
from ..library.take_file import Bar, Line, Take, Visits, is_heard
from ..music.capture import capture
from ..music.events import (
    TICKS,
    ChordChange,
    Click,
    Event,
    Hush,
    Meter,
    Motion,
    NoteOff,
    NoteOn,
    ScaleChange,
    Tone,
)
from ..music.instrument import Instrument
from .sender import Sender
from .session import Session

_COUNT_IN_LEVEL = 0.8


@dataclass(frozen=True)
class Passage:
    from_bar: int | None = None
    to_bar: int | None = None
    loop: bool = False
    pace: float = 1.0
    count_in: int = 0

    @classmethod
    def of(cls, values: dict[str, Any]) -> Self:
        from_bar, to_bar, *rest = (values[f"take.{name}"] for name in vars(cls()))
        if to_bar and to_bar < from_bar:
            raise UserError(f"take.to_bar: {to_bar} comes before the first bar; use {from_bar} or more")
        return cls(from_bar or None, to_bar or None, *rest)

    @property
    def values(self) -> dict[str, Any]:
        return {f"take.{name}": 0 if value is None else value for name, value in vars(self).items()}


class Replay(Session):
    """The take's cues drive the instrument, but its stored notes are what is heard.

    Played `freely`, the instrument's own notes are heard instead, so that other steps can change them.
    """

    is_live = False

    def __init__(
        self, take: Take, passage: Passage, notify: Callable[[str], None], *, freely: bool = False
    ) -> None:
        super().__init__(take.start(), notify)
        self.take, self.passage, self.freely = take, passage, freely
        self.paused = False
        self.counting = 0  # ticks of the count-in that are left
        self._first = take.first_tick if passage.from_bar is None else self._bar_tick(passage.from_bar, 0)
        self._last = take.last_tick if passage.to_bar is None else self._end_of(passage.to_bar)
        self._overrides: dict[str, Any] = {}  # what the player has set, which the take then leaves alone
        self._held: dict[tuple[str, float], NoteOn] = {}
        self._waiting_events: list[Event] = []
        self._tick, self._seconds = 0, 0.0  # our own time, which goes on through loops and pauses
        self.length = self._last - self._first
        self._transport_steps: dict[str, Callable[[Any], None]] = {
            "playing": lambda playing: self._pause(not playing),
            "stop": lambda _: self._restart() if self.paused else self._pause(True),
            "rewind": lambda _: self._restart(),
            "panic": lambda _: self._panic(),
        }
        self._read_from(0)
        while self.instrument.transport.tick < self._first:
            self._perform()
        self._mark = capture(self.instrument), self._offset, self._held
        self._held = {}
        # What changes on the passage's first tick is what the band is counted in to.
        before = super()._make_status()
        self._perform()
        self._opening, self._held = replace(super()._make_status(), bar=before.bar, beat=before.beat), {}
        bars = [bar.number for tick, bar in take.bars if self._first <= tick < self._last]
        self._bars = before.bar, bars[-1] if bars else before.bar
        self._restart()

    @property
    def now(self) -> float:
        return self._seconds

    @property
    def seconds_a_beat(self) -> float:
        return (60 / self._opening.tempo if self.counting else super().seconds_a_beat) / self.passage.pace

    @property
    def is_played_out(self) -> bool:
        return self.instrument.transport.tick >= self._last

    @property
    def values(self) -> dict[str, Any]:
        shown = {"tempo": self.status.tempo, "tonic": self.status.tonality.tonic}
        return super().values | shown | ({"playing": False} if self.paused else {})

    @property
    def own_rig(self) -> dict[str, Any]:
        controls = self.instrument.console.controls
        return {
            a: value
            for a, value in super().own_rig.items()
            if a in self._overrides or not controls[a].in_takes
        }

    def silence(self) -> None:
        self._pause(True)
        self._waiting_events = []
        self._restate()

    def tick(self) -> list[Event]:
        self._status = None
        if self.is_played_out and not self.freely:
            if self.passage.loop:
                self._restart(count_in=False)
            else:
                self.finished = True
        events, self._waiting_events = self._waiting_events, []
        if self.counting and not self.paused:
            beat, within = divmod(-self.counting, TICKS)
            if within == 0:
                downbeat = beat % self._opening.beats_per_bar == 0
                events.append(Click(self._tick, self._seconds, downbeat, _COUNT_IN_LEVEL))
            self.counting -= 1
            if not self.counting:
                self._waiting_events = self._sound_held(self._tick + 1, self._seconds + self.seconds_a_tick)
        elif not (self.paused or self.finished):
            before = self.instrument.transport.tick, self.instrument.transport.now
            events += self._retimed(self._perform(), *before)
        self._tick, self._seconds = self._tick + 1, self._seconds + self.seconds_a_tick
        return events

    def end(self) -> list[Event]:
        if self.freely:
            return self._retimed(super().end())
        return [NoteOff(self._tick, self._seconds, *note) for note in self._held if self._is_audible]

    @property
    def _is_audible(self) -> bool:
        return not (self.paused or self.counting)

    def _take(self, control: Control, step: Step, sender: Sender) -> None:
        if self.freely or (control.during_takes and control.handler is not Handler.INSTRUMENT):
            super()._take(control, step, sender)
        elif not control.during_takes:
            raise UserError(
                f"a take is playing, so {step.address} stays as recorded; levels and the transport work"
            )
        elif move := self._transport_steps.get(step.address):
            move(step.value)
        elif step == ("recording", True):
            raise UserError("a take is playing, and is recorded already")
        else:
            self._overrides[step.address] = step.value
            self.instrument.apply(step)
            if step.address in ("take.loop", "take.pace"):
                self.passage = replace(self.passage, **{step.address.removeprefix("take."): step.value})
                self._restate()

    def _make_status(self) -> Status:
        is_waiting = self.instrument.transport.tick == self._first and not self.freely
        status = self._opening if is_waiting else super()._make_status()
        return replace(
            status,
            playing=status.playing and self._is_audible,
            counting_in=bool(self.counting),
            tempo=status.tempo * self.passage.pace,
            take=printable(self.take.folder.name),
            take_bars=self._bars,
        )

    def _is_in_takes(self, address: str) -> bool:
        """Version 1 also recorded the rest of the rig."""
        control = self.instrument.console.controls.get(address)
        return control is None or control.in_takes

    def _panic(self) -> None:
        self._waiting_events += [*self.end(), Hush(self._tick, self._seconds)]
        self._held.clear()

    def _perform(self) -> list[Event]:
        instrument, stored, visits = self.instrument, [], None
        while self._line and self._line.tick <= instrument.transport.tick:
            match self._line.happening:
                case Visits(made):
                    visits = made
                case Event() as event:
                    stored.append(event)
                case Step(address) if address in self._overrides or not self._is_in_takes(address):
                    pass
                case None | Bar():
                    pass
                case cue:
                    with at(self.take.folder):
                        instrument.apply(cue)
            self._advance()
        instrument.budget = lambda done, wanted: (wanted if visits is None else min(visits, wanted)) - done
        events = Session.tick(self)
        if self.freely:
            return events
        for event in stored:
            self._follow(event)
        return [event for event in events if not is_heard(event)] + stored

    def _follow(self, event: Event) -> None:
        if isinstance(event, NoteOn):
            self._held[event.voice, event.pitch] = event
        elif isinstance(event, NoteOff):
            self._held.pop((event.voice, event.pitch), None)
        elif (
            isinstance(event, ChordChange)
            and event.notes
            and event.notes[0] in self.instrument.tonality.scale.notes
        ):
            self.instrument.harmony.root = event.notes[0]
        elif isinstance(event, ScaleChange) and event.tonality != self.instrument.tonality:
            self.instrument.set("selected", event.tonality.scale)
            self.instrument.set("tonic", event.tonality.tonic)

    def _restart(self, count_in: bool = True) -> None:
        self._waiting_events += self.end()
        start, offset, held = self._mark
        rig = self.instrument.console.values_of(lambda control: not control.in_takes)
        self.editor.instrument, self._held = Instrument.revived(start), dict(held)
        self.instrument.console.update(rig | self._overrides)
        self._read_from(offset)
        self.instrument.restate()
        # A take starts by stating its scale and its notes; a passage inside it has to be told.
        unsaid = (NoteOn,) if self._first > self.take.first_tick else (NoteOn, ScaleChange)
        stated = [e for e in self.instrument.take_events() if self.freely or not isinstance(e, unsaid)]
        self._waiting_events += self._retimed(stated)
        self.counting = self.passage.count_in * self._opening.beats_per_bar * TICKS * count_in
        self._waiting_events += self._sound_held(self._tick, self._seconds)

    def _restate(self) -> None:
        self.instrument.restate()
        self._waiting_events += self._retimed(
            [e for e in self.instrument.take_events() if not isinstance(e, NoteOn)]
        )

    def _pause(self, paused: bool) -> None:
        transport = self.instrument.transport
        if paused != self.paused:
            self._waiting_events += self.end()
            self.paused = paused
            self._waiting_events += self._sound_held(self._tick, self._seconds)
            self._waiting_events.append(
                Motion(self._tick, self._seconds, not paused, transport.position, transport.quarter_ticks)
            )

    def _sound_held(self, tick: int, seconds: float) -> list[Event]:
        return [replace(note, tick=tick, seconds=seconds) for note in self._held.values() if self._is_audible]

    def _retimed(self, events: list[Event], tick: int | None = None, seconds: float = 0.0) -> list[Event]:
        """From the take's time, in which this moment is `tick` and `seconds`, to ours."""
        if tick is None:
            tick, seconds = self.instrument.transport.tick, self.instrument.transport.now
        pace, moved = self.passage.pace, []
        for event in events:
            if isinstance(event, Meter):
                event = replace(event, tempo=event.tempo * pace)
            elif isinstance(event, Tone):
                event = replace(event, delay_seconds=event.delay_seconds / pace)
            at_seconds = self._seconds + (event.seconds - seconds) / pace
            moved.append(replace(event, tick=self._tick + event.tick - tick, seconds=at_seconds))
        return moved

    def _read_from(self, offset: int) -> None:
        self._lines = self.take.lines(offset)
        self._offset = offset
        self._advance()

    def _advance(self) -> None:
        self._line: Line | None
        self._offset, self._line = next(self._lines, (1 << 40, None))

    def _bar_tick(self, number: int, after: int) -> int:
        for tick, bar in self.take.bars:
            if bar.number == number and tick >= after:
                return tick
        numbers = [bar.number for tick, bar in self.take.bars if tick >= after] or [0]
        raise UserError(f"{self.take.folder}: there is no bar {number}; use {min(numbers)} to {max(numbers)}")

    def _end_of(self, number: int) -> int:
        start = self._bar_tick(number, self._first)
        return next((tick for tick, _ in self.take.bars if tick > start), self.take.last_tick)
