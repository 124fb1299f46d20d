"""Bass: the root of the band's chord, in a few patterns."""

from collections.abc import Callable
from dataclasses import dataclass

from scaletor_engine import Scale

from ...controls.control import Control
from ...controls.group import Group
from ...controls.kinds import Choice
from ...theory.metre import accents
from ...theory.tonality import Tonality
from ..events import TICKS
from ..moments.schema import NUMBER, TEXT, stored
from ..notes.drums import Drum
from ..notes.energy import draw, line_energy, rub_energy
from ..rhythm.controls import BASS_IN_STYLE
from .voice import GLANCE, InstrumentView, Voice

_LOW, _HIGH = 35, 48
_CENTRE = 41
# From the beats in a bar, to the beats on which it plays.
_PATTERNS: dict[str, Callable[[int], list[float]]] = {
    "root": lambda beats: [0],
    "fifths": lambda beats: sorted({0, (beats + 1) // 2 % beats}),
    "pulse": lambda beats: list(range(beats)),
    "tresillo": lambda beats: [
        at for start in range(0, beats, 4) for at in (start, start + 1.5, start + 3) if at < beats
    ],
    "walk": lambda beats: list(range(beats)),
    "bossa": lambda beats: [at for start in range(0, beats, 2) for at in (start, start + 1.5) if at < beats],
    "waltz": lambda beats: sorted({0, beats - 1}),
    "offbeats": lambda beats: [beat + 0.5 for beat in range(beats)],
}
_WITH_THE_KICK = "kick"
_WALKING = "walk", "waltz"

_OWN = Group("Voices", "Bass")
BASS_PATTERN = _OWN.add(
    Control(
        "bass.pattern",
        Choice((*_PATTERNS, _WITH_THE_KICK)),
        "root",
        "What Bass plays under each chord",
        also=((BASS_IN_STYLE, False),),
    )
)
_OWN.add(BASS_IN_STYLE)


@dataclass
class Bass(Voice):
    name = "bass"
    own = _OWN
    channel = 5
    polyphony = 3
    default_level = 0.0
    default_timbre = "bass"
    gain = 0.42
    turn = 1
    low_cut, high_cut = 32.0, 2200.0
    ambience = 0.1

    pitch: float = stored("pitch", NUMBER, 0.0)  # the last, before the register
    move: float = stored("move", NUMBER, 0.0)
    root: float = stored("root", NUMBER, -1.0)  # the pitch class of the chord that it is under
    chord: str = stored("chord", TEXT, "")  # as it is written, if it is

    def swings(self, view: InstrumentView) -> bool:
        return not (follows_the_kick(view) and view.groove.grid.is_in_triplets)

    def play(self, view: InstrumentView) -> None:
        transport, pattern = view.transport, _pattern(view)
        if transport.in_meter % GLANCE:
            return
        if not view.chord.upper:
            view.sounding.stop_all(lambda note: note.voice == self.name)
            self.root = -1.0
            return
        root = round(view.tonality.pitch(view.chord.bass) % 12, 4)
        chord = str(view.tonality.chord or "")
        is_new, at = (root, chord) != (self.root, self.chord), transport.in_bar
        strokes = _strokes(view, pattern)
        if not is_new and at not in strokes:
            return
        ticks = next((stroke for stroke in strokes if stroke > at), transport.bar_ticks) - at
        if view.chord.is_written and (coming := view.next_chord):
            ticks = min(ticks, coming.ticks)
        pitch = self._choose(view, pattern, ticks, on_root=is_new or at == 0)
        self.chord = chord
        self.root, self.pitch, self.move = root, pitch, pitch - self.pitch if self.pitch else 0.0
        is_pickup = pattern == "bossa" and at % TICKS
        loudness = 0.8 if is_new or at == 0 else 0.54 if is_pickup else 0.68
        loudness += view.chance("bass force", transport.tick).uniform(-0.04, 0.04)
        view.sounding.stop_all(lambda note: note.voice == self.name)
        held = ticks * {"pulse": 0.6, "offbeats": 0.4, _WITH_THE_KICK: 0.75}.get(pattern, 0.92)
        view.sounding.start(self.name, self.within(view, pitch), loudness, held)

    def land(self, view: InstrumentView, ticks: int) -> None:
        pitch = _LOW + (view.tonality.pitch(view.chord.bass) - _LOW) % 12
        view.sounding.start(self.name, self.within(view, pitch), 0.85, ticks)

    def _choose(self, view: InstrumentView, pattern: str, ticks: int, on_root: bool) -> float:
        shift, scale = self.transposition(view), view.tonality.scale
        chord = tuple(dict.fromkeys((view.chord.bass, *view.chord.notes)))
        around, coming = view.pitches_within(ticks, but=self.name), view.next_chord
        walks = pattern in _WALKING and not on_root
        goal = (
            coming.tonality.pitch(coming.chord.bass) if walks and coming and coming.ticks <= ticks else None
        )
        approaches = _approaches(view, goal)
        # A scale that was chosen by hand may lack notes of a written chord.
        notes = {*scale.notes, *chord, *approaches}
        tonality = Tonality(view.tonality.tonic, Scale.from_notes(notes, scale.divisions))
        wanted = chord[:1] if on_root else _wanted(view, pattern, chord)
        ladder = [p for p in tonality.pitches(_LOW, _HIGH) if walks or tonality.note_at(p) in wanted]

        def energy(pitch: float) -> float:
            line = (
                line_energy(pitch - self.pitch, self.move)
                if walks
                else 0.15 * abs(pitch - (self.pitch or pitch))
            )
            # The last note before a chord leads to its root by a step.
            lead = 0.0 if goal is None else 1.2 * abs(abs((pitch - goal + 6) % 12 - 6) - 1.5)
            note = tonality.note_at(pitch)
            outside = -0.6 if note in approaches else 0.6 * (note not in chord)
            return line + lead + outside + rub_energy(pitch + shift, around) + ((pitch - _CENTRE) / 5) ** 2

        luck = view.chance("bass", view.transport.tick)
        return ladder[draw([energy(pitch) for pitch in ladder], view.coldness, luck)]


def follows_the_kick(view: InstrumentView) -> bool:
    return _pattern(view) == _WITH_THE_KICK


def _pattern(view: InstrumentView) -> str:
    return (view[BASS_IN_STYLE] and view.groove.style.bass) or view[BASS_PATTERN]


def _strokes(view: InstrumentView, pattern: str) -> list[int]:
    """Their ticks in the bar in hand."""
    transport, grid = view.transport, view.groove.grid
    if pattern == _WITH_THE_KICK:
        kicks = [tick for line in view.groove.lines if line.drum == Drum.KICK for tick in line.ticks]
        first = -grid.place(transport, -transport.in_bar)
        ticks = (start + tick for start in range(first, transport.bar_ticks, grid.ticks) for tick in kicks)
        return [tick for tick in ticks if 0 <= tick < transport.bar_ticks] or [0]
    beats = _PATTERNS[pattern](transport.beats_per_bar)
    if transport.beat_unit == 8 and pattern != "root":  # the groups are its beats
        starts = accents(transport.groups)
        beats = [*starts] if pattern != "fifths" else [0, starts[(len(starts) + 1) // 2 % len(starts)]]
    return [round(beat * TICKS) for beat in beats]


def _wanted(view: InstrumentView, pattern: str, chord: tuple[int, ...]) -> tuple[int, ...]:
    """The notes for a stroke within a chord. `chord` starts with its bass."""
    root, fifth = chord[:1], chord[1:2] or chord
    if pattern == "bossa":  # a pickup takes the note of the stroke that it leads to
        return fifth if (view.transport.in_bar + TICKS // 2) // (2 * TICKS) % 2 else root
    if pattern == _WITH_THE_KICK:  # it leaves the root only towards the end of a bar
        return chord[:3] if 8 * view.transport.in_bar >= 5 * view.transport.bar_ticks else root
    return {"pulse": root, "offbeats": root, "fifths": fifth}.get(pattern, chord[:2])


def _approaches(view: InstrumentView, goal: float | None) -> set[int]:
    """The notes a semitone from the next bass of a chart, which a walk may take from outside the scale."""
    if goal is None or not view.chord.is_written or view.tonality.scale.divisions != 12:
        return set()
    return {round(goal - view.tonality.root + side) % 12 for side in (-1, 1)}
