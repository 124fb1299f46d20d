"""Follows a take's journal: its cues drive an instrument, and its stored events are read beside them."""

from collections.abc import Callable
from typing import Any

from ...controls.control import Control, Step
from ...errors import at
from ...library.take.take import Take
from ...library.take.take_file import Bar, Line, is_stored
from ...library.take.take_index import Moment, is_moment_due
from ...music.events import ChordChange, Event, NoteOff, NoteOn, ScaleChange
from ...music.fields.field import Field
from ...music.instrument import Visits
from ...music.moments.capture import capture

_THE_END = 1 << 60


class Playback:
    def __init__(self, take: Take, moment: Moment) -> None:
        self._take = take
        self.instrument = take.revived(moment.capture)
        self.held = {(note.voice, note.pitch): note for note in moment.held}  # the stored notes that sound
        self.overrides: dict[Control, Any] = {}  # what the player has set, which the take then leaves alone
        self._visits: dict[str, int] = {}
        self._lines = take.journal.lines(moment.offset)
        self._advance()
        self.instrument.budget = self._budget

    @property
    def tick(self) -> int:
        return self.instrument.transport.tick

    @property
    def moment(self) -> Moment:
        return Moment(capture(self.instrument), [*self.held.values()], self._offset)

    def apply_cues(self) -> list[Event]:
        """Those of the coming tick. Returns its stored events."""
        instrument, stored, self._visits = self.instrument, [], {}
        while self._line and self._line.tick <= self.tick:
            match self._line.happening:
                case Visits(made, prefix):
                    self._visits[prefix] = made
                case Event() as event:
                    stored.append(event)
                case None | Bar():
                    pass
                case cue if not (isinstance(cue, Step) and self._is_of_the_rig(cue)):
                    with at(self._take.folder):
                        instrument.apply(cue)
            self._advance()
        self.apply_overrides()
        return stored

    def apply_overrides(self) -> None:
        self.instrument.arranger.spared = self.overrides
        for control, value in self.overrides.items():
            if self.instrument[control] != value or control in self.instrument.ramps:
                self.instrument.set(control, value)

    def play(self) -> list[Event]:
        """One tick, with the stored events in the place of the instrument's own."""
        stored = self.apply_cues()
        self.instrument.tick()
        own = [event for event in self.instrument.take_events() if not is_stored(event)]
        for event in stored:
            self._follow(event)
        return own + stored

    def _budget(self, field: Field, done: int, wanted: int) -> int:
        return min(self._visits.get(field.prefix, wanted), wanted) - done

    def _is_of_the_rig(self, step: Step) -> bool:
        """Version 1 recorded all of it."""
        control = self.instrument.console.controls.get(step.address)
        return control is not None and not control.in_takes

    def _follow(self, event: Event) -> None:
        instrument = self.instrument
        match event:
            case NoteOn():
                self.held[event.voice, event.pitch] = event
            case NoteOff():
                self.held.pop((event.voice, event.pitch), None)
            case ChordChange(notes=(root, *_)) if root in instrument.tonality.scale.notes:
                instrument.harmony.root = root
            case ScaleChange(tonality=tonality) if tonality != instrument.tonality:
                instrument.select(tonality)

    def _advance(self) -> None:
        self._line: Line | None
        self._offset, self._line = next(self._lines, (_THE_END, None))


class NotWantedError(Exception):
    """The player has asked for something else meanwhile."""


def moment_at(take: Take, tick: int, is_wanted: Callable[[], bool] = lambda: True) -> Moment:
    """Where the index does not reach so far, the take is played in silence, and indexed on the way."""
    index = take.index
    playback, noted = Playback(take, index.moment_before(tick)), index.last_tick
    while playback.tick < tick:
        if not is_wanted():
            raise NotWantedError
        playback.play()
        if is_moment_due(playback.instrument, noted) and (moment := playback.moment).offset != _THE_END:
            index.add([each for each in take.bars[len(index.bars) :] if each[0] < playback.tick], moment)
            noted = playback.tick
    return playback.moment
