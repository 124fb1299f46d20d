"""The instrument: cues and ticks go in, events come out. The same seed and cues give the same notes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple, Self

from ..controls.control import Step
from ..controls.declared.field import RUNNING
from ..controls.declared.scale import TONIC
from ..controls.declared.time import PLAYING, TEMPO
from ..controls.handling import handle, handlers_of
from ..controls.status import MAIN
from ..errors import UserError
from .actions import Actions
from .announcer import Announcer
from .cues import Cue, Key
from .events import TICKS, Event
from .fields.field import Field
from .fields.tracks import NOTES_HOLD, NOTES_ON
from .moments.capture import Capture, Restore, restore, revive
from .moments.scene import Recall, SetField
from .rhythm.controls import RHYTHM_LINK, STYLE
from .rhythm_actions import RhythmActions
from .state import State
from .voices import VOICES, Bass, Drums
from .voices.bass import follows_the_kick
from .voices.keys import KEYS_MODE


class Visits(NamedTuple):
    """Load cut a field's chain short in this tick, after so many visits."""

    made: int
    field: str = MAIN


Budget = Callable[[Field, int, int], int]
"""From a field, its visits in this tick and the visits wanted, to how many more may be made now."""
Witness = Callable[[int, Cue | Visits], None]
"""Told of each cue with its tick, and of the visits made in a tick where load cut them short."""

_TEMPO_STRIDE = 24  # ticks between the tempos of a glide, each of which is announced
_NOT_OF_THE_SCALES = TONIC, STYLE, RHYTHM_LINK
_IN_TURN = sorted(VOICES, key=lambda voice: voice.turn)


def unlimited(field: Field, done: int, wanted: int) -> int:
    return wanted - done


class Instrument(State):
    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.announcer = Announcer()
        self.budget: Budget = unlimited
        self.witness: Witness | None = None
        self.handlers = handlers_of(self, self.form, self.drums, Actions(self), RhythmActions(self))
        for field in self.fields.values():
            self.handlers |= handlers_of(field, prefix=field.prefix)

    @classmethod
    def revived(cls, moment: Capture) -> Self:
        revive(instrument := cls(moment.seed), moment)
        return instrument

    def close(self) -> None:
        """Free the fields now. Its handlers refer back to it, so they would wait for a full collection."""
        vars(self).clear()

    def apply(self, cue: Cue) -> None:
        """Do it now, or raise UserError and change nothing."""
        if isinstance(cue, Step):
            cue = self.console.check(cue)
        self._perform(cue)
        if self.witness:
            self.witness(self.transport.tick, cue)

    def run_out(self) -> None:
        """Run sweeps and a scene's steps to their end, in no musical time. An anneal waits for beats."""
        goes_on = True
        while goes_on:
            for field in self.fields.values():
                field.finish()
            goes_on = self._follow_script()
        self.follow_meter()

    def tick(self) -> None:
        transport = self.transport
        if self.count_in.left == 0 or self.form.has_rung_out:
            self.apply(PLAYING.step(not self.form.has_rung_out))
        self._follow_controls()
        self._follow_beat()
        self._run_chains()
        self.sounding.stop_due()
        self._move_harmony()
        self.announcer.tick(self)
        if self.count_in.left and (click := self.count_in.tick(transport)):
            self.events.append(click)
        self.scale_run.tick(self)
        if self[PLAYING]:
            self._play()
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
                if self[KEYS_MODE] == "hold":
                    self.console.set(NOTES_HOLD, self.keys.chord_notes(self.tonality))
                    self.console.set(NOTES_ON, True)
            case SetField(state, running) if state.divisions == self.field.divisions:
                self.field.put(state)
                if running is not None:
                    self.console.set(RUNNING, running)
            case Recall():
                self.recall(cue)
                self._follow_script()
            case Restore():
                restore(self, cue)

    def _take_step(self, step: Step) -> None:
        control = self.console.controls[step.address]
        if control.field == MAIN or (
            control.in_mix and control.field is None and control not in _NOT_OF_THE_SCALES
        ):
            self.progression.is_held = False
            if control.in_mix:
                self.announcer.foresee_heat(self.transport.tick)
        if step.address not in self.handlers and (control in self.console or control.sets):
            for each in control.sets or [control]:
                self.set(each, step.value)
        else:
            handle(self.handlers, step)
        for other, value in control.also:
            self.set(other, value)

    def _follow_script(self) -> bool:
        """Take the scene's next steps, as far as one that needs time. Says whether any was taken."""
        before = len(self.script)
        while self.script and not any(field.is_busy or field.is_annealing for field in self.fields.values()):
            cue = self.script.pop(0)
            try:
                self._perform(self.console.check(cue) if isinstance(cue, Step) else cue)
            except UserError:  # the performer has changed the divisions under it
                self.script.clear()
        return len(self.script) < before

    def _follow_controls(self) -> None:
        """Whatever moves by itself: ramps, a scene's steps, the form and its sections."""
        transport = self.transport
        has_changed = self.ramps.tick() or (transport.tick % _TEMPO_STRIDE == 0 and TEMPO in self.ramps)
        self._follow_script()
        self.form.follow_bar()
        self.follow_meter()
        if self.arranger.tick() or has_changed or (transport.in_bar == 0 and self[PLAYING]):
            self.follow_console()

    def _follow_beat(self) -> None:
        transport = self.transport
        if (transport.in_bar if self[PLAYING] else transport.tick) % TICKS == 0:
            self.swing.follow(self.console, transport)
            self.groove.see_scales(self.field)
            self.follow_fields()

    def _move_harmony(self) -> None:
        if (written := self.chart.follow(self.tonality)) != self.tonality:
            self.harmony.root = 0
            self.move_to(written)
        if self.chart.is_leading or self.form.now.bar.is_landing:
            self.progression.coming = None
        elif self[PLAYING]:
            if change := self.progression.arrive(self.transport, self.tonality, self.console):
                self.move_to(change)
            self.progression.look_ahead(self, self.console)
        if self.form.now.bar.is_landing:
            self.harmony.root = 0
        elif self[PLAYING] and not (self.chart.is_leading and self.tonality.chord):
            self.harmony.tick(self, self.console)

    def _play(self) -> None:
        heard = [self.voices[voice.name] for voice in _IN_TURN if self.is_heard(voice)]
        if not self.form.now.bar.is_landing:
            self._play_groove()
            for voice in heard:
                if self.is_swinging and voice.swings(self):
                    self.swing.play(self.transport, self.sounding, partial(voice.play, self))
                else:
                    voice.play(self)
        elif self.form.land():
            self.sounding.stop_all(lambda note: not self.voices[note.voice].is_played_by_hand)
            for voice in heard:
                voice.land(self, self.form.ring_ticks - TICKS // 2)

    def _play_groove(self) -> None:
        """It costs nothing while nobody needs it."""
        if not (has_drums := self.is_heard(Drums)):
            self.drums.rest()
        if has_drums or (self.is_heard(Bass) and follows_the_kick(self)):
            self.groove.play()
        else:
            self.groove.rest()

    def _run_chains(self) -> None:
        for field in self.fields.values():
            made = field.tick(partial(self.budget, field))
            if made is not None and self.witness:
                self.witness(self.transport.tick, Visits(made, field.prefix))
