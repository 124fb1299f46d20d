"""Performs a take afresh: its cues drive a session, whose own notes other steps can change."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ...controls.control import Control, Step
from ...controls.status import Status
from ...library.take.take import Take
from ...library.take.take_index import Moment
from ...music.events import Event
from ..performance import Surroundings
from ..sender import LOCAL, Sender
from ..session import Session
from .playback import Playback


class Afresh:
    unused: Collection[Control] = ()
    is_over = False

    def __init__(self, take: Take, around: Surroundings | None = None) -> None:
        self._playback = Playback(take, Moment(take.journal.start, []))
        self.instrument, self.around = self._playback.instrument, around or Surroundings()
        self.length = take.last_tick - take.first_tick
        self._zero = self.instrument.transport.tick, self.instrument.transport.now
        for control in self.around.rig.heard:
            self.around.rig.set(control, self.instrument[control])
        self._session = Session(self.instrument, self.around)
        self.trace = self._session.trace
        self.restate()

    @property
    def now(self) -> float:
        return self._session.now - self._zero[1]

    @property
    def seconds_a_tick(self) -> float:
        return self._session.seconds_a_tick

    @property
    def status(self) -> Status:
        return self._session.status

    @property
    def values(self) -> dict[str, Any]:
        return self._session.values

    def do(self, step: Step, sender: Sender = LOCAL) -> None:
        for control in self.around.rig.heard:  # the take may have moved them
            self.around.rig.values[control.address] = self.instrument[control]
        self._session.do(step, sender)

    def tick(self) -> list[Event]:
        self._playback.apply_cues()
        return self._from_zero(self._session.tick())

    def restate(self) -> None:
        self._session.restate()

    def end(self) -> list[Event]:
        return self._from_zero(self._session.end())

    def _from_zero(self, events: list[Event]) -> list[Event]:
        tick, seconds = self._zero
        return [replace(event, tick=event.tick - tick, seconds=event.seconds - seconds) for event in events]
