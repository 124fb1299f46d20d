"""Plays a take's stored notes: all of them, or a passage over and over for a rehearsal."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ...controls.control import Control, Step
from ...controls.declared.presets import REREAD, SAVE
from ...controls.declared.rig import CLOCK_IN, LINK_ON, MIDI_KEYS, RECORDING
from ...controls.declared.scale import TONIC
from ...controls.declared.sound import PANIC
from ...controls.declared.takes import TAKE_COUNT_IN, TAKE_FROM_BAR, TAKE_LOOP, TAKE_PACE, TAKE_TO_BAR
from ...controls.declared.time import PLAYING, REWIND, STOP, TEMPO
from ...controls.handling import handle, handlers_of, handles
from ...controls.status import Status
from ...controls.values import Values, by_address
from ...errors import UserError, printable
from ...library.take.bar_numbers import addressed
from ...library.take.take import Take
from ...library.take.take_index import Moment
from ...music.console.declarations import controls_for
from ...music.events import TICKS, Click, Event, Hush, Meter, NoteOff, NoteOn, ScaleChange, Tone
from ...music.form.count_in import COUNT_IN_LEVEL
from ...music.form.mutes import silenced
from ...music.instrument import Instrument
from ...music.voices import VOICES
from ..performance import Surroundings, Trace
from ..sender import LOCAL, Sender
from ..status import instrument_status
from .foresight import Foresight
from .playback import Playback, moment_at

_LEVELS = {voice.name: voice.level for voice in VOICES}


class Bookmark(NamedTuple):
    """How far a take has got, for an instrument that takes over from one that has died."""

    folder: Path
    bars: tuple[int, int]  # as they were asked for
    tick: int
    is_paused: bool
    overrides: dict[str, Any]


class Replay:
    """The rig says which bars are played, how fast, and whether they loop."""

    unused = MIDI_KEYS, CLOCK_IN, LINK_ON

    def __init__(
        self,
        take: Take,
        around: Surroundings | None = None,
        bookmark: Bookmark | None = None,
        is_wanted: Callable[[], bool] = lambda: True,
    ) -> None:
        self.take, self.around = take, around or Surroundings()
        self.trace, self._rig = Trace(), self.around.rig
        self.handlers = handlers_of(self, self.around)
        self._asked = from_bar, to_bar = bookmark.bars if bookmark else bars_asked(self._rig)
        self._first = take.bar_tick(from_bar) if from_bar else take.first_tick
        self._last = take.bar_end(to_bar, self._first) if to_bar else take.last_tick
        self.length = self._last - self._first
        self._start = moment_at(take, self._first, is_wanted)
        self._opening = self._opening_status()
        self._foresight = Foresight(take, self._start.offset, self._opening, self._last)
        self.is_paused = self.is_over = False
        self._counting = 0  # ticks of the count-in that are left
        self._tick, self.now = 0, 0.0  # our own time, which goes on through loops and pauses
        self._sounding: dict[tuple[str, float], NoteOn] = {}
        self._events: list[Event] = []
        self._rig_seen, self._pace = (
            {control: control.default for control in self._rig.heard},
            self._rig[TAKE_PACE],
        )
        self._overrides: dict[Control, Any] = {}
        if bookmark:
            controls = controls_for(12)
            self._overrides = {controls[address]: value for address, value in bookmark.overrides.items()}
            self.is_paused = bookmark.is_paused
        goes_on = bookmark and self._first < bookmark.tick
        self._go_to(moment_at(take, min(bookmark.tick, self._last)) if bookmark and goes_on else self._start)
        self._count_in(not bookmark)
        self._foresight.read_ahead_of(self._playback.tick)

    @property
    def instrument(self) -> Instrument:
        return self._playback.instrument

    @property
    def seconds_a_tick(self) -> float:
        return (
            60
            / (self._opening.tempo if self._counting else self.instrument.transport.tempo)
            / self._pace
            / TICKS
        )

    @property
    def bookmark(self) -> Bookmark:
        return Bookmark(
            self.take.folder, self._asked, self._playback.tick, self.is_paused, by_address(self._overrides)
        )

    @property
    def status(self) -> Status:
        status = (
            self._opening if self._is_at_start else instrument_status(self.instrument, self.around.presets)
        )
        status = replace(status, take_loops=self._rig[TAKE_LOOP])
        status = self._foresight.corrected(status, self.instrument, self._playback.tick + self._is_at_start)
        piece = status.outlook.next_piece
        piece = piece and piece._replace(tempo=piece.tempo and piece.tempo * self._pace)
        return replace(
            status,
            outlook=status.outlook._replace(next_piece=piece),
            slots=self.around.presets.slots,
            playing=status.playing and self._is_audible,
            beats_to_start=None if self.is_paused else self._counting / TICKS or status.beats_to_start,
            tempo=status.tempo * self._pace,
            take=printable(self.take.folder.name),
            take_bars=self._opening.take_bars,
            take_runs=self._opening.take_runs,
            take_place=self._place_at(self._playback.tick),
        )

    @property
    def values(self) -> dict[str, Any]:
        """`playing` is the player's own switch, whatever the recorded transport is doing."""
        now = self._opening if self._is_at_start else None
        tempo, tonality = (now or self.instrument.transport).tempo, (now or self.instrument).tonality
        shown = by_address({TEMPO: tempo * self._pace, TONIC: tonality.tonic, PLAYING: not self.is_paused})
        return self._rig.values | self.instrument.console.values | shown

    def do(self, step: Step, sender: Sender = LOCAL) -> None:
        step = self.instrument.console.check(step)
        control = self.instrument.console.controls[step.address]
        if not control.during_takes:
            raise UserError(
                f"a take is playing, so {step.address} stays as recorded; levels and the transport work"
            )
        if step == RECORDING.step(True):
            raise UserError("a take is playing, and is recorded already")
        if control.in_rig:
            self._rig.set(control, step.value)
            self._rig_seen.pop(control, None)
        elif control.has_value and step.address not in self.handlers:
            self._overrides[control] = step.value
        else:
            handle(self.handlers, step, sender)
        self._follow_player()

    def tick(self) -> list[Event]:
        if self._playback.tick >= self._last:
            self.is_over = not self._rig[TAKE_LOOP]
            if not self.is_over:
                self._go_to(self._start)
                self._count_in(False)
        if self._counting and not self.is_paused:
            self._count()
        elif not (self.is_paused or self.is_over):
            self._play()
        events, self._events = self._events, []
        self._tick, self.now = self._tick + 1, self.now + self.seconds_a_tick
        self.trace.hear(events, self.instrument, self.now)
        if self._counting and not self.is_paused:
            self._counting -= 1
            self._follow_held()
        return events

    def restate(self) -> None:
        self._restate(but=(NoteOn,))
        self._follow_held()

    def end(self) -> list[Event]:
        self._end_notes([*self._sounding])
        events, self._events = self._events, []
        return events

    @handles(PLAYING)
    def _set_playing(self, playing: bool, sender: Sender) -> None:
        if self.is_paused == playing:
            self.is_paused = not playing
            self._follow_held()
            self._events += self._retimed([replace(self.instrument.motion, playing=playing)])

    @handles(STOP)
    def _stop(self, _: None, sender: Sender) -> None:
        if self.is_paused:
            self._rewind(None, sender)
        self._set_playing(False, sender)

    @handles(REWIND)
    def _rewind(self, _: None, sender: Sender) -> None:
        self._go_to(self._start)
        self._count_in(True)

    @handles(PANIC)
    def _panic(self, _: None, sender: Sender) -> None:
        self._playback.held.clear()
        self._follow_held()
        self._events.append(Hush(self._tick, self.now))

    @handles(SAVE)
    def _save(self, name: str | None, sender: Sender) -> None:
        self.around.presets.save(self.instrument.scene, name, sender, lambda _: None)

    @handles(REREAD)
    def _reread(self, _: None, sender: Sender) -> None:
        self.around.presets.reread(sender)

    @property
    def _is_audible(self) -> bool:
        return not (self.is_paused or self._counting)

    @property
    def _is_at_start(self) -> bool:
        return self._playback.tick == self._first

    def _opening_status(self) -> Status:
        """What changes on the passage's first tick is what the band is counted in to."""
        playback = Playback(self.take, self._start)
        before = instrument_status(playback.instrument, self.around.presets)
        playback.play()
        bars = [bar.number for tick, bar in self.take.bars if self._first <= tick < self._last] or [
            before.bar
        ]
        after = instrument_status(playback.instrument, self.around.presets)
        runs = [bar.run for bar in addressed([bar.number for _, bar in self.take.bars])] or [1]
        return replace(
            after,
            bar=before.bar,
            beat=before.beat,
            take_bars=(before.bar, bars[-1]),
            take_runs=(runs[self._place_at(self._first)], runs[self._place_at(self._last)]),
        )

    def _place_at(self, tick: int) -> int:
        """The end of the passage belongs to its last bar."""
        return max(0, bisect_right(self.take.bars, min(tick, self._last - 1), key=lambda bar: bar[0]) - 1)

    def _go_to(self, moment: Moment) -> None:
        self._end_notes([*self._sounding])
        self._playback = Playback(self.take, moment)
        self._playback.overrides = self._overrides
        self._take_overrides()
        # A take starts by stating its scale; a passage inside it has to be told.
        self._restate(but=(NoteOn,) if self._playback.tick > self.take.first_tick else (NoteOn, ScaleChange))

    def _count_in(self, is_wanted: bool) -> None:
        self._counting = self._rig[TAKE_COUNT_IN] * self._opening.beats_per_bar * TICKS * is_wanted
        self._follow_held()

    def _count(self) -> None:
        beat, within = divmod(-self._counting, TICKS)
        if within == 0:
            self._events.append(
                Click(self._tick, self.now, beat % self._opening.beats_per_bar == 0, COUNT_IN_LEVEL)
            )

    def _play(self) -> None:
        self.trace.follow(self.instrument)
        self._foresight.read_ahead_of(self._playback.tick)
        before = self._playback.tick, self.instrument.transport.now
        for event in self._retimed(self._playback.play(), before):
            if isinstance(event, NoteOn):
                if self._is_turned_off(event.voice):
                    continue
                self._sounding[event.voice, event.pitch] = event
            elif isinstance(event, NoteOff) and not self._sounding.pop((event.voice, event.pitch), None):
                continue
            self._events.append(event)

    def _take_overrides(self) -> None:
        """A take keeps its own volume and pitch, unless the rig has been given others."""
        for control in self._rig.heard:
            if self._rig_seen.get(control) != self._rig[control]:
                self._overrides[control] = self._rig_seen[control] = self._rig[control]
        self._playback.apply_overrides()

    def _follow_player(self) -> None:
        self._take_overrides()
        if self._pace != self._rig[TAKE_PACE]:
            self._pace = self._rig[TAKE_PACE]
            self.restate()
        self._follow_held()

    def _is_turned_off(self, voice: str) -> bool:
        overrides = self._overrides
        return overrides.get(_LEVELS[voice]) == 0 or voice in silenced(
            lambda switch: overrides.get(switch, False)
        )

    def _follow_held(self) -> None:
        """Sound just those of the take's held notes that should be heard now."""
        held = self._playback.held.items() if self._is_audible else ()
        wanted = {key: note for key, note in held if not self._is_turned_off(note.voice)}
        self._end_notes([key for key in self._sounding if key not in wanted])
        for key, note in wanted.items():
            if key not in self._sounding:
                self._sounding[key] = note
                self._events.append(replace(note, tick=self._tick, seconds=self.now))

    def _end_notes(self, notes: list[tuple[str, float]]) -> None:
        for note in notes:
            del self._sounding[note]
            self._events.append(NoteOff(self._tick, self.now, *note))

    def _restate(self, but: tuple[type[Event], ...]) -> None:
        self.instrument.take_events()
        self.instrument.restate()
        self._events += self._retimed([e for e in self.instrument.take_events() if not isinstance(e, but)])

    def _retimed(self, events: Iterable[Event], then: tuple[int, float] | None = None) -> list[Event]:
        """From the take's time, in which this moment is the tick and the seconds `then`, to ours."""
        (tick, seconds), moved = then or (self._playback.tick, self.instrument.transport.now), []
        for event in events:
            if isinstance(event, Meter):
                event = replace(event, tempo=event.tempo * self._pace)
            elif isinstance(event, Tone):
                event = replace(event, delay_seconds=event.delay_seconds / self._pace)
            at_seconds = self.now + (event.seconds - seconds) / self._pace
            moved.append(replace(event, tick=self._tick + event.tick - tick, seconds=at_seconds))
        return moved


def bars_asked(rig: Values) -> tuple[int, int]:
    from_bar, to_bar = rig[TAKE_FROM_BAR], rig[TAKE_TO_BAR]
    if to_bar and to_bar < from_bar:
        raise UserError(f"{TAKE_TO_BAR.address}: {to_bar} comes before the first bar; use {from_bar} or more")
    return from_bar, to_bar
