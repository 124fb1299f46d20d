"""Changes the music so that the change can be undone, together with the place in the set list."""

from dataclasses import replace

from ..controls.control import Undo
from ..music.capture import Capture, Change, Place, Restore, capture
from ..music.cues import Cue
from ..music.instrument import Instrument
from ..music.scene import Recall, Scene
from .history import History


class Editor:
    def __init__(self, instrument: Instrument) -> None:
        self.instrument = instrument
        self.place = Place()
        self.history = History()
        self.keeps_tempo = False  # while an outside clock sets it

    def capture(self) -> Capture:
        return capture(self.instrument, self.place)

    def apply(self, cue: Cue, undo: Undo | None = None) -> None:
        before = undo and self.capture()
        match cue:
            case Recall(scene):
                cue = cue._replace(scene=self._in_time(scene))
            case Restore(moment):
                cue = cue._replace(capture=replace(moment, scene=self._in_time(moment.scene)))
        self.instrument.apply(cue)
        if before and undo:
            self.history.note(before, undo)

    def undo(self) -> None:
        if change := self.history.go_back(self.capture()):
            self._restore(change)
        else:
            self.place = replace(self.place, waiting=None)

    def redo(self) -> None:
        self._restore(self.history.go_forward(self.capture()))

    def _restore(self, change: Change) -> None:
        then, now = change.capture.place, self.place
        if change.reach is None:
            self.place = replace(now, waiting=then.waiting)
            return
        self.apply(Restore(change.capture, change.reach))
        if change.reach is not Undo.SCENE:
            return
        if then.set_list != now.set_list:
            then = replace(now, is_on_list=False, bars_left=None, upcoming=None)
        # A scene that was settled ahead may be of a preset that has been saved again since.
        upcoming = None if then.upcoming and then.upcoming.name in now.saved_again else then.upcoming
        self.place = replace(then, waiting=now.waiting, saved_again=now.saved_again, upcoming=upcoming)

    def _in_time(self, scene: Scene) -> Scene:
        if not self.keeps_tempo:
            return scene
        return replace(scene, values=scene.values | {"tempo": self.instrument.console["tempo"]})
