"""Changes the music so that the change can be undone, together with the place in the set list."""

from dataclasses import replace
from enum import Enum, auto
from itertools import chain
from typing import Any

from ..controls.control import Control, Step, Undo
from ..controls.declared.presets import REDO, UNDO
from ..controls.declared.time import TEMPO
from ..controls.handling import handles
from ..controls.values import by_address
from ..music.console.ramp import Ramps
from ..music.cues import Cue
from ..music.instrument import Instrument
from ..music.moments.capture import Capture, Change, Place, Restore, capture, unheard
from ..music.moments.scene import Recall, Scene
from .history import History
from .sender import Sender


class TempoOwner(Enum):
    PIECE = auto()  # a recall brings its tempo
    LINK = auto()  # others share it, so only a hand may change it
    CLOCK = auto()  # an outside clock sets it


class Edits:
    def __init__(self, instrument: Instrument) -> None:
        self.instrument = instrument
        self.place = Place()
        self.history = History()
        self.count = 0  # so that one made while a save is being written is not taken for saved
        self.tempo_owner = TempoOwner.PIECE

    @property
    def keeps_tempo(self) -> bool:
        """Whether recalls and undo leave the tempo as it is."""
        return self.tempo_owner is not TempoOwner.PIECE

    def capture(self) -> Capture:
        return capture(self.instrument, self.place)

    def apply(self, cue: Cue, undo: Undo | None = None) -> None:
        before = undo and unheard(self.capture())
        match cue:
            case Recall(scene):
                cue = cue._replace(scene=self._in_time(scene))
            case Restore(moment):
                cue = cue._replace(capture=replace(self._moment_in_time(moment), place=Place()))
        self.instrument.apply(cue)
        if before and undo:
            self.history.note(before, undo)

    def edit(self, cue: Cue, control: Control | None = None) -> None:
        """Apply a change that the player has made by hand, and note whether a save would now differ."""
        instrument = self.instrument
        before, ramps = dict(instrument.console.values), instrument.ramps.capture()
        revision = instrument.console.revision
        self.apply(cue, control.undo if control else None)
        is_work = bool(control and (control.undo or control.sweeps))
        if not is_work and revision != instrument.console.revision:
            is_work = instrument.ramps.capture() != ramps or self._differs_from(before, control)
        if is_work:
            self.count += 1
            self.place = replace(self.place, is_edited=True)

    @handles(UNDO)
    def _undo(self, _: None, sender: Sender) -> None:
        if change := self.history.go_back(unheard(self.capture())):
            self._restore(change)
        else:
            self.place = replace(self.place, waiting=None)

    @handles(REDO)
    def _redo(self, _: None, sender: Sender) -> None:
        self._restore(self.history.go_forward(unheard(self.capture())))

    def _restore(self, change: Change) -> None:
        then, now = change.capture.place, self.place
        if change.reach is None:
            self.place = replace(now, waiting=then.waiting)
            return
        self.apply(Restore(change.capture, change.reach))
        if change.reach is not Undo.SCENE:
            self.place = replace(now, is_edited=True)
            return
        if then.set_list != now.set_list:
            then = replace(now, is_on_list=False, bars_left=None, upcoming=None, is_edited=then.is_edited)
        self.place = replace(then, waiting=now.waiting)

    def _differs_from(self, before: dict[str, Any], first: Control | None) -> bool:
        console = self.instrument.console
        return any(
            control.in_presets and control.is_work and console[control] != before[control.address]
            for control in chain(filter(None, [first]), console.controls.values())
        )

    def _in_time(self, scene: Scene) -> Scene:
        if not self.keeps_tempo:
            return scene
        script = tuple(cue for cue in scene.script if not (isinstance(cue, Step) and cue.is_for(TEMPO)))
        values = scene.values | by_address({TEMPO: self.instrument[TEMPO]})
        return replace(scene, values=values, script=script)

    def _moment_in_time(self, moment: Capture) -> Capture:
        if not self.keeps_tempo:
            return moment
        ramps = {
            address: ramp for address, ramp in moment.pieces[Ramps.key].items() if address != TEMPO.address
        }
        return replace(moment, scene=self._in_time(moment.scene), pieces=moment.pieces | {Ramps.key: ramps})
