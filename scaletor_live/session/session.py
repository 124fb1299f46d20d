"""A performance that is being played. It takes every step, and hands it to whoever its declaration names."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import Any

from scaletor_engine import Scale

from ..controls.control import Control, Handler, Step
from ..controls.declared.field import DIVISIONS, FIRST_SYMBOL_RULE
from ..controls.declared.form import COUNT_IN, COUNT_OFF
from ..controls.declared.presets import REREAD, SAVE
from ..controls.declared.scale import FAVOURITE, FAVOURITES, SUBSPACE_FAVOURITES
from ..controls.declared.sound import PANIC
from ..controls.declared.time import PLAYING, TAP, TEMPO
from ..controls.favourites_kind import favourites_in, toggled
from ..controls.handling import handle, handlers_of, handles
from ..controls.status import Status
from ..controls.values import by_address
from ..errors import UserError
from ..library.sequences import first_symbol_rule
from ..music.cues import Key
from ..music.events import TICKS, Event
from ..music.fields.field_state import FieldState
from ..music.instrument import Instrument
from ..music.moments.scene import Preset, SetField
from .edits import Edits, TempoOwner
from .listening import Listening
from .performance import Surroundings, Trace
from .recalls import Recalls
from .sender import LOCAL, Sender
from .status import session_status
from .tap import Taps


class Session:
    unused: Collection[Control] = ()
    length: int | None = None
    is_over = False

    def __init__(self, instrument: Instrument, around: Surroundings | None = None) -> None:
        self.instrument, self.around = instrument, around or Surroundings()
        self.edits = Edits(instrument)
        self.recalls = Recalls(self.edits, self.around)
        self.trace = Trace()
        self.tempo_moves = 0  # by a hand, and not by a piece or a clock
        self.handlers = handlers_of(self, self.around, self.edits, self.recalls)
        self.around.presets.on_saved = self.recalls.take_up
        self._taps, self._listening = Taps(), Listening()
        self._status: Status | None = None
        self._rig_seen: int | None = None
        self._endings = instrument.endings
        self._follow_rig()

    @property
    def now(self) -> float:
        return self.instrument.transport.now

    @property
    def seconds_a_tick(self) -> float:
        return 60 / self.instrument.transport.tempo / TICKS

    @property
    def status(self) -> Status:
        if self._status is None:
            self._follow_shelf()
            self._status = session_status(self.edits, self.recalls, self.around.presets)
        return self._status

    @property
    def favourites(self) -> tuple[Scale, ...]:
        """Those of the present tuning."""
        return favourites_in(self.around.rig[FAVOURITES], self.instrument.field.divisions)

    @property
    def values(self) -> dict[str, Any]:
        is_started = self.instrument[PLAYING] or self.instrument.count_in.left is not None
        return self.around.rig.values | self.instrument.console.values | by_address({PLAYING: is_started})

    def begin(self, preset: Preset, entry: int | None = None) -> None:
        self.recalls.begin(preset, entry)
        self.instrument.follow_meter()

    def do(self, step: Step, sender: Sender = LOCAL) -> None:
        instrument = self.instrument
        step, self._status = instrument.console.check(step), None
        control = instrument.console.controls[step.address]
        if control.in_rig:
            self.around.rig.set(control, step.value)
            self._follow_rig()
        elif control.handler is Handler.INSTRUMENT:
            relocations = instrument.relocations
            if (
                step == PLAYING.step(True)
                and (bars := self.around.rig[COUNT_IN])
                and self.edits.tempo_owner is not TempoOwner.CLOCK
            ):
                step = COUNT_OFF.step(bars)
            self.edits.edit(step, control)
            self._follow_ending()
            if instrument.relocations != relocations and instrument.transport.position == 0:
                self.recalls.bars.start_again()
        else:
            handle(self.handlers, step, sender)

    def hear(self, notes: Collection[int]) -> None:
        """The pitch classes that sound at the input just now."""
        self._listening.hear(notes, self.now)

    def play_key(self, key: Key) -> list[Event]:
        self.edits.edit(key)
        self._listening.play(key)
        return self._take_events()

    def tick(self) -> list[Event]:
        instrument, self._status = self.instrument, None
        self._follow_rig()
        self._follow_shelf()
        self.recalls.tick()
        self._listening.tick(instrument, self.around.rig[FAVOURITES])
        self.trace.follow(instrument)
        instrument.tick()
        self._follow_ending()
        return self._take_events()

    def _take_events(self) -> list[Event]:
        self.trace.hear(events := self.instrument.take_events(), self.instrument, self.now)
        return events

    def restate(self) -> None:
        self.instrument.restate()

    def end(self) -> list[Event]:
        self.instrument.sounding.stop_all()
        return self.instrument.take_events()

    def stand_by(self) -> None:
        """Stop, forget the keys that were down, and be ready to tell a listener everything afresh."""
        self._follow_rig()
        self.do(PLAYING.step(False))
        self.do(PANIC.step())
        self.instrument.take_events()
        self.restate()

    def _follow_ending(self) -> None:
        if self._endings != self.instrument.endings:
            self._endings = self.instrument.endings
            self.recalls.cue_next_entry()

    def _follow_rig(self) -> None:
        rig = self.around.rig
        if self._rig_seen != rig.revision:
            self._rig_seen = rig.revision
            for control in rig.heard:
                if self.instrument[control] != rig[control]:
                    self.instrument.apply(control.step(rig[control]))

    def _follow_shelf(self) -> None:
        """The preset that is playing may have been renamed or described."""
        item = self.around.presets.by_identity.get(self.instrument.identity)
        if item and item.readable:
            self.instrument.name, self.instrument.about = item.name, item.about

    @handles(FIRST_SYMBOL_RULE)
    def _first_symbol_rule(self, name: str, sender: Sender) -> None:
        make = partial(first_symbol_rule, name, self.instrument.field.divisions, sender.folder)
        self.around.jobs.run(make, lambda cue: self.edits.edit(cue, FIRST_SYMBOL_RULE), sender)

    @handles(FAVOURITE)
    def _favourite(self, _: None, sender: Sender) -> None:
        self.do(FAVOURITES.step(toggled(self.around.rig[FAVOURITES], self.instrument.tonality.scale)), sender)

    @handles(SUBSPACE_FAVOURITES)
    def _subspace_favourites(self, _: None, sender: Sender) -> None:
        """The cue holds the scales themselves, since a take may be played where the favourites differ."""
        if not self.favourites:
            raise UserError("there is no favourite scale in this tuning; mark one with the star first")
        self.edits.edit(SetField(FieldState.only(self.favourites)), SUBSPACE_FAVOURITES)

    @handles(DIVISIONS)
    def _retune(self, divisions: int, sender: Sender) -> None:
        prepare = partial(self.around.prepare, divisions)
        self.around.jobs.run(prepare, lambda _: self.edits.edit(DIVISIONS.step(divisions), DIVISIONS), sender)

    @handles(TEMPO)
    def _take_tempo(self, tempo: float, sender: Sender) -> None:
        self._set_tempo(tempo)

    def _set_tempo(self, tempo: float | None) -> None:
        if self.edits.tempo_owner is TempoOwner.CLOCK:
            raise UserError("the outside clock sets the tempo; change it there")
        if tempo:
            self.edits.edit(TEMPO.step(tempo), TEMPO)
            self.tempo_moves += 1

    @handles(TAP)
    def _tap(self, _: None, sender: Sender) -> None:
        clock = self.around.wall_clock
        self._set_tempo(self._taps.tempo_after(clock() if clock else self.now))

    @handles(REREAD)
    def _reread(self, _: None, sender: Sender) -> None:
        self.around.presets.reread(sender)
        self.recalls.reread(sender)

    @handles(SAVE)
    def _save(self, name: str | None, sender: Sender) -> None:
        instrument, edits = self.instrument, self.edits
        playing, count = instrument.scene, edits.count

        def saved(preset: Preset) -> None:
            if (instrument.name, instrument.identity) == (playing.name, playing.identity):
                instrument.name, instrument.about, instrument.identity = (
                    preset.name,
                    preset.about,
                    preset.identity,
                )
                edits.place = replace(edits.place, is_edited=edits.count != count)

        self.around.presets.save(playing, name, sender, saved)
