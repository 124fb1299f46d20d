"""Changes the music so that the change can be undone, together with the place in the set list."""

from dataclasses import replace

from ..controls.control import Control, Step, Undo
from ..music.capture import Capture, Change, Place, Restore, capture, unheard
from ..music.cues import Cue
from ..music.instrument import Instrument
from ..music.scene import Recall, Scene
from .history import History


class Editor:
    def __init__(self, instrument: Instrument) -> None:
        self.instrument = instrument
        self.place = Place()
        self.history = History()
        self.edits = 0  # so that one made while a save is being written is not taken for saved
        self.keeps_tempo = False  # while an outside clock sets it

    def capture(self) -> Capture:
        return capture(self.instrument, self.place)

    def apply(self, cue: Cue, undo: Undo | None = None) -> None:
        before = undo and unheard(self.capture())
        match cue:
            case Recall(scene):
                cue = cue._replace(scene=self._in_time(scene))
            case Restore(moment):
                cue = cue._replace(capture=replace(moment, scene=self._in_time(moment.scene)))
        self.instrument.apply(cue)
        if before and undo:
            self.history.note(before, undo)

    def edit(self, cue: Cue, control: Control) -> None:
        """Apply a change that the player has made by hand."""
        is_new = (
            isinstance(cue, Step) and control.in_presets and self.instrument.console[cue.address] != cue.value
        )
        self.apply(cue, control.undo)
        if control.is_work and (is_new or control.undo or control.sets):
            self.edits += 1
            self.place = replace(self.place, is_edited=True)

    def undo(self) -> None:
        if change := self.history.go_back(unheard(self.capture())):
            self._restore(change)
        else:
            self.place = replace(self.place, waiting=None)

    def redo(self) -> None:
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
        # A scene that was settled ahead may be of a preset that has been saved again since.
        upcoming = None if then.upcoming and then.upcoming.name in now.saved_again else then.upcoming
        self.place = replace(then, waiting=now.waiting, saved_again=now.saved_again, upcoming=upcoming)

    def _in_time(self, scene: Scene) -> Scene:
        if not self.keeps_tempo:
            return scene
        return replace(scene, values=scene.values | {"tempo": self.instrument.console["tempo"]})
