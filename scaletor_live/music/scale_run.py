"""The selected scale, played once up and down."""

from dataclasses import dataclass

from .events import TICKS
from .moments.captured import CapturedData
from .moments.schema import WHOLE, optional, stored
from .notes.sounding import Sounding
from .voices import Keys
from .voices.voice import InstrumentView

_SPACING = TICKS // 2
_GATE, _LOUDNESS = 0.9, 0.75


@dataclass
class ScaleRun(CapturedData):
    """Keys plays it, since that voice sounds while the band is stopped. Each note is given its end."""

    key = "scale_run"
    undone_by = ()

    ticks: int | None = stored("ticks", optional(WHOLE), None)  # since its first note

    def start(self, position: int) -> None:
        """On the first eighth at or after the band's position."""
        self.ticks = -(-position % _SPACING)

    def stop(self, sounding: Sounding) -> None:
        """The notes of Keys that have an end are its own."""
        self.forget()
        for note, until in list(sounding.notes.values()):
            if note.voice == Keys.name and until is not None:
                sounding.stop(note.voice, note.pitch)

    def retune(self) -> None:
        self.forget()

    def tick(self, view: InstrumentView) -> None:
        """If the scale changes under it, it goes on in the new one."""
        if self.ticks is None:
            return
        number, within = divmod(self.ticks, _SPACING)
        self.ticks += 1
        if within:
            return
        degree = max(0, min(number, 2 * view.tonality.scale.length - number))
        is_last = number > 0 and degree == 0
        if is_last:
            self.forget()
        if view.is_heard(Keys):
            pitch = round(view.tonality.degree(degree) + 12 * view[Keys.register], 6)
            view.sounding.start(Keys.name, pitch, _LOUDNESS, TICKS if is_last else _GATE * _SPACING)
