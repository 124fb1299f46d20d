"""Drums: plays the groove's rhythms with a drummer's accents, fills and crashes."""

from dataclasses import dataclass
from itertools import accumulate
from random import Random
from typing import NamedTuple

import numpy as np

from ...controls.control import Control, InSteps, action
from ...controls.group import Group
from ...controls.handling import handles
from ..events import TICKS
from ..moments.captured import Recalling
from ..moments.schema import COUNT, FLAG, NUMBER, WHOLE, list_of, named, optional, row, stored
from ..notes.drums import DRUM_NAMES, HATS, KITS, Drum
from ..rhythm.controls import DRUMS_INTENSITY
from ..rhythm.lines import FILL_PART, SELECTED_PART, DrumLine
from ..rhythm.style import fill_of, parts_of
from .voice import InstrumentView, Voice

_INTENSITIES, _GAINS = (0, DRUMS_INTENSITY.default, 1), (0.33, 1.0, 1.2)
_QUIET, _LOUD = 0.22, 0.8  # intensities: below one the snare moves to the rim, and above the other hats open
_PHRASE_BARS, _PHRASE_FILLS = 4, 0.45
_FEET = Drum.KICK, Drum.PEDAL_HAT
_SCATTERED = Drum.RIM, Drum.CLAP, Drum.LOW_TOM, Drum.MID_TOM, Drum.HIGH_TOM, Drum.RIDE, Drum.OPEN_HAT
_HELD_TICKS = TICKS // 8

_OWN = Group("Voices", "Drums")
_OWN.add(DRUMS_INTENSITY)
FILL: Control[None] = _OWN.add(
    action(
        "fill",
        "Play a fill up to the next bar line, and a crash after it",
        in_steps=InSteps.ON_ARRIVAL,
        lit=lambda status, _: status.groove.is_filling,
    )
)


class DueStroke(NamedTuple):
    wait: float  # in ticks
    drum: Drum
    loudness: float


@dataclass
class Drums(Voice):
    name = "drums"
    own = _OWN
    channel = 10
    polyphony = 12
    default_level = 0.0
    timbres = KITS
    default_timbre = KITS[0]
    gain = 0.5
    low_cut = 25.0
    ambience = 0.3
    echo = 0.0

    due: list[DueStroke] = stored(
        "due", list_of(row(DueStroke, wait=NUMBER, drum=named(DRUM_NAMES), loudness=NUMBER)), []
    )
    is_fill_asked: bool = stored("is_fill_asked", FLAG, False)
    fill_from: int | None = stored("fill_from", optional(COUNT), None)  # a tick of the bar in hand
    crashes: bool = stored("crashes", FLAG, False)  # at the next bar line
    bar: int | None = stored("bar", optional(WHOLE), None)  # the last that it played in

    @property
    def is_filling(self) -> bool:
        return self.is_fill_asked or self.fill_from is not None

    def swings(self, view: InstrumentView) -> bool:
        return not view.groove.grid.is_in_triplets

    def play(self, view: InstrumentView) -> None:
        transport, groove = view.transport, view.groove
        if transport.bar != self.bar or transport.in_bar == 0:
            self._begin_bar(view)
        at = groove.grid.place(transport)
        if self.fill_from is None and at % groove.grid.pulse_ticks == 0:
            self._consider_fill(view, at // groove.grid.pulse_ticks)
        for line in groove.lines:
            is_its_turn = line.drum in _FEET or (line.part == FILL_PART) == (self.fill_from is not None)
            if at in line.ticks and is_its_turn:
                self._strike(view, line, at // groove.grid.pulse_ticks)
        if self.due:
            self._sound_what_is_due(view)

    def land(self, view: InstrumentView, ticks: int) -> None:
        self.forget()
        for drum in (Drum.KICK, _cymbal(view)):
            view.sounding.start(self.name, float(drum), 0.8 * _gain(view), TICKS, drum=int(drum))

    def rest(self) -> None:
        """While it is not heard, so that no stroke or fill waits for its return."""
        if self.bar is not None or self.is_fill_asked:
            self.forget()

    def recall(self, how: Recalling) -> None:
        self.forget()

    def relocate(self) -> None:
        self.forget()

    @handles(FILL)
    def _ask_for_fill(self, _: None) -> None:
        self.is_fill_asked = self.fill_from is None
        self.crashes |= not self.is_fill_asked

    def _begin_bar(self, view: InstrumentView) -> None:
        if view.transport.in_bar == 0 and (self.crashes or view.starts_a_section):
            self.due.append(DueStroke(0.0, _cymbal(view), 0.75 * _gain(view)))
            self.due.append(DueStroke(0.0, Drum.KICK, 0.75 * _gain(view)))
        self.bar, self.fill_from, self.crashes = view.transport.bar, None, False

    def _consider_fill(self, view: InstrumentView, pulse: int) -> None:
        """A long one takes the last two beats of its bar, and a short one the last."""
        transport, grid = view.transport, view.groove.grid
        last_beats = list(accumulate(beat * grid.halves * grid.pulse_ticks for beat in grid.beats[::-1]))
        left = transport.bar_ticks - transport.in_bar
        if grid.depths[pulse] or left > last_beats[min(1, len(last_beats) - 1)]:
            return
        luck, is_last_beat = view.chance("fill", transport.bar), left <= last_beats[0]
        is_long = luck.random() < 1.2 * view[DRUMS_INTENSITY] and len(last_beats) > 2
        ends_a_phrase = (transport.in_meter // transport.bar_ticks + 1) % _PHRASE_BARS == 0
        if self.is_fill_asked or ((is_long or is_last_beat) and view.ends_a_section):
            self.fill_from, self.crashes, self.is_fill_asked = transport.in_bar, self.is_fill_asked, False
        elif is_last_beat and ends_a_phrase and luck.random() < _PHRASE_FILLS * view.groove.style.loose:
            self.fill_from = transport.in_bar

    def _strike(self, view: InstrumentView, line: DrumLine, pulse: int) -> None:
        groove, luck = view.groove, view.chance("drums", view.transport.position, line.part)
        heat, loose = 1 - groove.grip, groove.style.loose
        if line.part == SELECTED_PART and luck.random() < heat:
            return
        drum, force = self._as_written(view, line, pulse, luck)
        if luck.random() < 0.6 * heat**2:
            drum = luck.choice(_SCATTERED)
        force += heat * (luck.uniform(0.2, 0.7) - force) + luck.gauss(0, 0.015 + 0.05 * loose)
        wait = luck.random() * (1.5 * loose + heat**2 * groove.grid.pulse_ticks)
        is_covered = any(
            each.drum == drum or (each.drum == Drum.CRASH and drum not in _FEET) for each in self.due
        )
        if heat > 0.5 or not is_covered:
            self.due.append(DueStroke(wait, drum, max(0.12, force) * _gain(view)))

    def _as_written(
        self, view: InstrumentView, line: DrumLine, pulse: int, luck: Random
    ) -> tuple[Drum, float]:
        style, grid, intensity = view.groove.style, view.groove.grid, view[DRUMS_INTENSITY]
        if line.part == SELECTED_PART:
            return line.drum, 0.78 - 0.06 * grid.depths[pulse]
        if line.part == FILL_PART:
            start, transport = self.fill_from or 0, view.transport
            done = (transport.in_bar - start) / (transport.bar_ticks - start)
            first = view.chance("fill drums", transport.bar).randrange((len(style.fill) + 1) // 2)
            drum = DRUM_NAMES[style.fill[first + int(done * (len(style.fill) - first))]]
            return drum, fill_of(grid).forces[pulse] * (0.8 + 0.3 * done)
        part = parts_of(style, grid)[line.part]
        opens = 1.5 * max(0.0, intensity - _LOUD) * (part.other == Drum.OPEN_HAT and grid.depths[pulse] == 1)
        instead = part.instead[pulse] * min(1.0, intensity / 2 / _QUIET) + opens
        drum = part.other if luck.random() < instead else part.drum
        return Drum.RIM if drum in (Drum.SNARE, Drum.CLAP) and intensity < _QUIET else drum, part.forces[
            pulse
        ]

    def _sound_what_is_due(self, view: InstrumentView) -> None:
        for wait, drum, loudness in sorted(each for each in self.due if each.wait < 1):
            for hat in HATS if drum in HATS else ():  # so that an outside kit is choked too
                view.sounding.stop(self.name, float(hat), wait)
            ticks = TICKS if drum == Drum.OPEN_HAT else _HELD_TICKS
            view.sounding.start(
                self.name, float(drum), loudness, ticks, offset=round(wait, 3), drum=int(drum)
            )
        self.due = [each._replace(wait=each.wait - 1) for each in self.due if each.wait >= 1]


def _gain(view: InstrumentView) -> float:
    return float(np.interp(view[DRUMS_INTENSITY], _INTENSITIES, _GAINS))


def _cymbal(view: InstrumentView) -> Drum:
    return Drum.RIDE if view[DRUMS_INTENSITY] < _QUIET else Drum.CRASH
