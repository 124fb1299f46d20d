"""The band's chord: it moves through the selected scale by common tones, and comes home every fourth."""

from dataclasses import dataclass

from scaletor_engine import Scale

from ...controls.declared.scale import HARMONY_BEATS, HARMONY_NOTES, SELECTED
from ...theory.chord_reading import read_chord
from ...theory.chord_symbols import NO_CHORD, Symbol
from ...theory.chords import Chord, chord_on
from ..console.console import Console
from ..events import TICKS
from ..moments.captured import CapturedData, Recalling
from ..moments.schema import COUNT, TEXT, WHOLE, Schema, list_of, optional, stored
from ..notes.energy import draw
from ..voices.voice import InstrumentView

CHORDS_TO_A_PHRASE = 4

# By the semitones that the root rises. A fourth up is the strongest move there is.
_MOTION = 5.0, 1.2, 0.2, 0.9, 1.0, 0.0, 2.5, 0.5, 0.4, 0.2, 0.7, 1.4
_STRIDE = TICKS // 4
_HOMEWARD = 1.5  # how much the move home counts in choosing a phrase's last chord
WRITTEN_CHORD = Schema[Symbol](
    str, lambda text: NO_CHORD if text == str(NO_CHORD) else read_chord(TEXT.read(text))
)


@dataclass
class Harmony(CapturedData):
    """Roots are divisions above the tonic. The next is chosen a chord ahead, so lines can lead to it."""

    key = "harmony"

    root: int = stored("root", COUNT, 0)
    next_root: int = stored("next_root", COUNT, 0)
    chosen_for: list[int] = stored("settled_for", list_of(WHOLE), [])  # the next chord's number and scale
    history: list[int] = stored("history", list_of(COUNT), [])
    # The chord as the chart or the player wrote it.
    written: Symbol | None = stored("written", optional(WRITTEN_CHORD), None)

    def recall(self, how: Recalling) -> None:
        if how.scene.sets(SELECTED):
            self.forget()
        self.written = None

    def retune(self) -> None:
        self.forget()

    def chord(self, scale: Scale, console: Console, root: int | None = None) -> Chord:
        root = self.root if root is None else root
        return chord_on(
            scale, root if console[HARMONY_BEATS] and root in scale.notes else 0, console[HARMONY_NOTES]
        )

    def tick(self, view: InstrumentView, console: Console) -> None:
        if not (ticks := period(console)):
            return
        number, within = divmod(view.transport.in_meter, ticks)
        scale = view.tonality.scale
        if within == 0:
            if self.chosen_for[:2] != [number, scale.index]:  # a jump, or a scale that came unannounced
                self.next_root = self._choose(view, console, number, scale)
            self.history, self.root = [*self.history, self.root][-CHORDS_TO_A_PHRASE:], self.next_root
        if within % _STRIDE == 0 and (coming := view.next_chord):
            occasion = [number + 1, coming.tonality.scale.index]
            if occasion != self.chosen_for:
                self.chosen_for = occasion
                self.next_root = self._choose(view, console, number + 1, coming.tonality.scale)

    def _choose(self, view: InstrumentView, console: Console, number: int, scale: Scale) -> int:
        place = number % CHORDS_TO_A_PHRASE
        if place == 0:
            return 0
        now, luck = view.chord, view.chance("chord", view.transport.tick, number)

        def motion(start: int, end: int) -> float:
            return _MOTION[round((end - start) * 12 / scale.divisions) % 12]

        def energy(root: int) -> float:
            chord = self.chord(scale, console, root)
            recent = 3.0 * (root == 0) + 2.5 * (root in self.history[-1:]) + 0.8 * (root in self.history)
            homeward = _HOMEWARD * motion(root, 0) * (place == CHORDS_TO_A_PHRASE - 1)
            is_joined = bool(set(chord.notes) & set(now.notes))
            return 1.6 * chord.roughness + motion(now.root, root) + recent + homeward - 0.9 * is_joined

        return scale.notes[draw([energy(root) for root in scale.notes], view.coldness, luck)]


def period(console: Console) -> int:
    """Ticks from one chord to the next, or 0 if there is only one."""
    return max(1, round(console[HARMONY_BEATS] * TICKS)) if console[HARMONY_BEATS] else 0
