"""The instrument: cues and ticks go in, events come out. The same seed and cues give the same notes."""

from collections.abc import Callable
from dataclasses import replace
from typing import Self

from ..controls.control import Step
from ..errors import UserError
from .actions import ACTIONS
from .annealer import VisitBudget, unlimited
from .announcer import Announcer
from .capture import Capture, Restore, restore, revive
from .cues import Cue, Key
from .events import Event
from .recall import recall
from .scene import Recall, SetField
from .state import State
from .voices import VOICES

Journal = Callable[[int, Cue | int], None]
"""Told of each cue with its tick, and of the visits made in a tick where load cut them short."""

_IN_TURN = [voice.name for voice in sorted(VOICES, key=lambda voice: voice.turn)]


class Instrument(State):
    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.announcer = Announcer()
        self.budget: VisitBudget = unlimited
        self.journal: Journal | None = None

    @classmethod
    def revived(cls, moment: Capture) -> Self:
        revive(instrument := cls(moment.seed), moment)
        return instrument

    def apply(self, cue: Cue) -> None:
        """Do it now, or raise UserError and change nothing."""
        if isinstance(cue, Step):
            cue = self.console.check(cue)
        self._perform(cue)
        if self.journal and (not isinstance(cue, Step) or self.console.controls[cue.address].in_takes):
            self.journal(self.transport.tick, cue)

    def settle(self) -> None:
        """Run sweeps and a scene's steps to their end, in no musical time. An anneal waits for beats."""
        self.annealer.finish(self.field, self.mix, self.console["running"])
        while self._follow_script():
            self.annealer.finish(self.field, self.mix, self.console["running"])
        self.follow_meter()

    def tick(self) -> None:
        transport = self.transport
        self._follow_ramps()
        self._follow_script()
        self.follow_meter()
        self._run_chain()
        self.sounding.stop_due()
        console = self.console
        if console["playing"]:
            self._move_harmony()
        self.announcer.tick(self)
        if console["playing"]:
            for name in _IN_TURN:
                if console[f"{name}.level"]:
                    self.voices[name].play(self)
            transport.position += 1
        transport.tick += 1

    def take_events(self) -> list[Event]:
        events = self.events.copy()
        self.events.clear()
        return events

    def restate(self) -> None:
        """Say everything again, sounding notes too, for a listener who has just arrived."""
        self.announcer = Announcer()
        self.announcer.changes(self)
        now = self.transport
        self.events += [
            replace(note, tick=now.tick, seconds=now.now) for note, _ in self.sounding.notes.values()
        ]

    def _perform(self, cue: Cue) -> None:
        match cue:
            case Step():
                self._take_step(cue)
            case Key(number, 0, ago):
                self.keys.release(self, number, -ago)
            case Key(number, velocity, ago):
                self.keys.press(self, number, velocity, -ago)
                if self.console["keys.mode"] == "hold":
                    self.console.set("track.notes.hold", self.keys.chord_notes(self.tonality))
                    self.console.set("track.notes.on", True)
            case SetField(divisions, state, running) if divisions == self.console.divisions:
                self.annealer.cancel_all()
                self.field.put(state)
                if running is not None:
                    self.console.set("running", running)
            case Recall():
                recall(self, cue)
                self._follow_script()
            case Restore():
                restore(self, cue)

    def _take_step(self, step: Step) -> None:
        control = self.console.controls[step.address]
        if control.has_value or control.sets:
            for address in control.sets or [step.address]:
                self.set(address, step.value)
        elif act := ACTIONS.get(step.address):
            act(self, step.value)
        else:
            raise UserError(f"{step.address} cannot be used here; leave it out")

    def _follow_script(self) -> bool:
        """Take the scene's next steps, as far as one that needs time. Says whether any was taken."""
        before = len(self.script)
        while self.script and not (self.annealer.busy or self.is_annealing):
            cue = self.script.pop(0)
            try:
                self._perform(self.console.check(cue) if isinstance(cue, Step) else cue)
            except UserError:  # the performer has changed the divisions under it
                self.script.clear()
        return len(self.script) < before

    def _follow_ramps(self) -> None:
        tick = self.transport.tick
        for address, ramp in list(self.ramps.items()):
            if ramp.is_over(tick):
                self.set(address, ramp.end)
            else:
                self.console.set(address, ramp.at(tick))

    def _move_harmony(self) -> None:
        if change := self.progression.arrive(self.transport, self.tonality, self.console):
            self.move_to(change)
        self.progression.look_ahead(self, self.console)
        self.harmony.tick(self, self.console)

    def _run_chain(self) -> None:
        tick, console = self.transport.tick, self.console
        speed = console["speed"] if console["running"] else 0.0
        cut_short = self.annealer.tick(self.field, self.mix, tick, speed, self.budget)
        if cut_short is not None and self.journal:
            self.journal(tick, cut_short)
        if self.morph:
            self.field.cross(self.morph.share(tick + 1))
            if self.morph.progress.is_over(tick + 1):
                self.morph = None
