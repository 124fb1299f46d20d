"""Pad: the band's chord, each part moving as little as it can."""

from dataclasses import dataclass
from itertools import combinations, product
from typing import NamedTuple

from ...controls.control import Control
from ...controls.group import Group
from ...controls.kinds import Choice
from ..events import TICKS
from ..moments.schema import NUMBER, PLAIN_LIST, list_of, stored
from ..notes.energy import RUB, draw, rubs
from ..notes.timbres import TIMBRES
from ..rhythm.controls import PAD_IN_STYLE
from ..rhythm.style import comping_of
from .arp import own_swing
from .bass import Bass
from .voice import GLANCE, InstrumentView, Voice

_LOW, _HIGH = 50, 68  # the upper parts' compass, under the melodies
_LOWEST_ROOT = 41
_FIRMNESS = 8.0  # the parts keep their places until the chain is very hot


class _Rhythm(NamedTuple):
    """Its bars take turns. Each has strokes, as pairs of start and length in beats."""

    bars: list[list[tuple[float, float]]]
    period_beats: int = 0  # after which the strokes come again within a bar


_RHYTHMS = {
    "hold": _Rhythm([[]]),
    "beats": _Rhythm([[(0, 0.6), (1, 0.6)]], 2),
    "offbeats": _Rhythm([[(0.5, 0.35), (1.5, 0.35)]], 2),
    "push": _Rhythm([[(0, 1.3), (1.5, 0.9)]]),
    "bossa": _Rhythm([[(0, 0.8), (1, 1.2), (2.5, 0.8), (3.5, 0.4)], [(0.5, 0.8), (1.5, 1.2), (3, 0.8)]], 4),
    "waltz": _Rhythm([[(0.5, 0.6), (2, 0.8)], [(0, 1.3), (1.5, 1.1)]], 3),
}

_OWN = Group("Voices", "Pad")
PAD_RHYTHM = _OWN.add(
    Control(
        "pad.rhythm",
        Choice(tuple(_RHYTHMS)),
        "hold",
        "Whether Pad holds the chord or strikes it",
        also=((PAD_IN_STYLE, False),),
    )
)
_OWN.add(PAD_IN_STYLE)
_OF_THE_STYLE = "style"


@dataclass
class Pad(Voice):
    name = "pad"
    own = _OWN
    channel = 3
    polyphony = 14
    default_level = 0.0
    default_timbre = "warm"
    gain = 0.31
    holds_notes = True
    turn = 0
    low_cut, high_cut = 90.0, 2600.0

    chord: list[float] = stored("chord", list_of(NUMBER), [])  # the upper parts, before the register
    voiced_for: list[object] = stored("voiced_for", PLAIN_LIST, [])

    def swings(self, view: InstrumentView) -> bool:
        return not (_rhythm(view) == _OF_THE_STYLE and view.groove.grid.is_in_triplets)

    def play(self, view: InstrumentView) -> None:
        tonality, timbre, rhythm = view.tonality, view[self.timbre], _rhythm(view)
        if view.transport.in_meter % GLANCE and (rhythm == "hold" or not own_swing(view)):
            return
        sound: list[object] = [self.transposition(view), timbre, rhythm, not view.is_heard(Bass)]
        occasion = [tonality.root, tonality.scale.divisions, *view.chord.upper, view.chord.bass, *sound]
        is_new, keeps = occasion != self.voiced_for, sound == self.voiced_for[-len(sound) :]
        if is_new:
            self.voiced_for, self.chord = occasion, self._lead(view)
        held, ticks = view.sounding.pitches(self.name), _stroke(view, rhythm)
        if (
            is_new
            and not ticks
            and view.chord.is_written
            and rhythm != "hold"
            and not _strikes_soon(view, rhythm)
        ):
            ticks = TICKS  # so that every chord of a chart is heard
        strikes = ticks or (rhythm == "hold" and view.transport.in_bar == 0 and not TIMBRES[timbre].sustains)
        if not (is_new or strikes or (rhythm == "hold" and not held)):
            return
        wanted = self._pitches(view)
        for pitch in held:
            if pitch not in wanted or strikes or not keeps:
                view.sounding.stop(self.name, pitch)
        luck = view.chance("pad", view.transport.tick)
        for part, pitch in enumerate(wanted):
            if (strikes or rhythm == "hold") and (self.name, pitch) not in view.sounding.notes:
                loudness, pan = 0.58 + luck.uniform(-0.04, 0.04), _pan(part)
                view.sounding.start(self.name, pitch, loudness, ticks, pan=pan)

    def land(self, view: InstrumentView, ticks: int) -> None:
        self.chord, self.voiced_for = self._lead(view), []
        for part, pitch in enumerate(self._pitches(view)):
            view.sounding.start(self.name, pitch, 0.66, ticks, pan=_pan(part))

    def coming_pitches(self, view: InstrumentView, ticks: float) -> list[float]:
        """A chord that is struck is in the air between its strokes too."""
        return self._pitches(view)

    def _pitches(self, view: InstrumentView) -> list[float]:
        """It adds the root below, unless Bass is there to play it."""
        root = _LOWEST_ROOT + (view.tonality.pitch(view.chord.bass) - _LOWEST_ROOT) % 12
        parts = self.chord if view.is_heard(Bass) or not self.chord else sorted({root, *self.chord})
        return list(dict.fromkeys(self.within(view, pitch) for pitch in parts))

    def _lead(self, view: InstrumentView) -> list[float]:
        if not view.chord.upper:
            return []
        pitches = map(view.tonality.pitch, view.chord.upper)
        lowest = [round(_LOW + (pitch - _LOW) % 12, 6) for pitch in pitches]
        choices = ([pitch, round(pitch + 12, 6)][: 1 + (pitch + 12 <= _HIGH)] for pitch in lowest)
        voicings = [sorted(voicing) for voicing in product(*choices)]
        energies = [_FIRMNESS * _energy(voicing, self.chord) for voicing in voicings]
        return voicings[draw(energies, view.coldness, view.chance("voicing", view.transport.tick))]


def _energy(voicing: list[float], before: list[float]) -> float:
    """Common tones stay, the rest move little, and the lower two notes lie the further apart they must be."""
    moved = sum(min(abs(pitch - old) for old in before) for pitch in voicing) if before else 0.0
    dropped = sum(old not in voicing and any(abs(old - new) % 12 < 0.01 for new in voicing) for old in before)
    crowded = sum(
        RUB * rubs(low, high) + 0.5 * max(0.0, 2.5 + (60 - low) / 3 - (high - low))
        for low, high in combinations(voicing, 2)
    )
    return 0.35 * moved + 2.0 * dropped + crowded + 0.1 * abs(sum(voicing) / len(voicing) - 59)


def _pan(part: int) -> float:
    return 0.5 + (0.12 + 0.09 * part) * (-1 if part % 2 else 1)


def _rhythm(view: InstrumentView) -> str:
    return _OF_THE_STYLE if view[PAD_IN_STYLE] and view.groove.style.pad else view[PAD_RHYTHM]


def _strikes_soon(view: InstrumentView, rhythm: str) -> bool:
    return any(_stroke(view, rhythm, later) for later in range(1, TICKS * 3 // 4))


def _stroke(view: InstrumentView, rhythm: str, later: int = 0) -> float | None:
    """The length in ticks of the stroke that falls in this tick. Between beats it swings with Arp."""
    if rhythm == _OF_THE_STYLE:
        grid = view.groove.grid
        return 0.9 * comping_of(view.groove.style, grid).get(grid.place(view.transport, later), 0) or None
    transport, (bars, period_beats) = view.transport, _RHYTHMS[rhythm]
    at = transport.in_bar + later
    at = at % (period_beats * TICKS) if period_beats else at
    for start, beats in bars[transport.in_meter // transport.bar_ticks % len(bars)]:
        if at == round((start + start % 1 * own_swing(view) / 3) * TICKS):
            return beats * TICKS
    return None
