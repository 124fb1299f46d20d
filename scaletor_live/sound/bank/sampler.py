"""The source that plays a bank's programs."""

import math
from collections.abc import Callable, Collection
from functools import lru_cache
from random import Random

import numpy as np

from ...controls.sound_kinds import Program, program_in
from ...midi.programs import ELECTRONIC_KIT, KIT_PROGRAMS, STANDARD_KIT, TR_808_KIT
from ...music.events import VoiceTone
from ...music.notes.timbres import TIMBRES
from ..sources.drums import tuning_of
from ..sources.slots import SlotSource
from ..sources.source import Block, Expressed, NoteStart, SourceSetup, attack_seconds, decay_seconds
from . import generators as gen
from .kernels import HELD, LAYER, NOTE, begin_layers, play_notes
from .program import LoadedProgram, silent_program

GAIN = 3.0
"""Makes a General MIDI bank about as loud as the built-in timbres, at equal force."""

MOST_LAYERS = 8
_SHELF_PARTIAL, _SHELF_HERTZ = 3, (400.0, 4000.0)
_FLUTTER_HERTZ = 23.0, 47.0
_MOST_STROKES = 3  # of one drum, so that a ride's tails leave room for the crash's
_STAND_INS = {TR_808_KIT: (TR_808_KIT, ELECTRONIC_KIT, STANDARD_KIT)}

FindProgram = Callable[[Program], LoadedProgram | None]


def program_for(tone: VoiceTone) -> Program | None:
    return _program_for(tone.program, tone.timbre)


@lru_cache(256)
def _program_for(program: str, timbre: str) -> Program | None:
    if timbre in KIT_PROGRAMS:
        return program_in(program) or KIT_PROGRAMS[timbre]
    usual = Program(0, TIMBRES[timbre].program) if TIMBRES[timbre].is_in_banks else None
    return program_in(program) or usual


def nearest_in(listed: Collection[Program], program: Program) -> Program:
    """General MIDI promises only the standard kit."""
    return next((each for each in _STAND_INS.get(program, ()) if each in listed), program)


class SampleSource(SlotSource):
    """`find` gives a program if it is loaded. One is held here for as long as a note of it sounds."""

    def __init__(self, find: FindProgram, setup: SourceSetup) -> None:
        super().__init__(setup)
        self._find, self._rate = find, float(setup.rate)
        self._notes, self._layers = np.zeros(self.count, NOTE), np.zeros((self.count, MOST_LAYERS), LAYER)
        self._settings = np.zeros(gen.COUNT)
        volume = self._layers["volume"]
        self._attacks, self._decays, self._releases = volume["attack"], volume["decay"], volume["release"]
        self._classes, self._steps = self._layers["exclusive_class"], self._layers["step"]
        self._sustains = self._layers["sustains"]
        self._rings_on = [False] * self.count  # when its key comes up
        self._in_use: dict[int, LoadedProgram] = {}
        self._starting: LoadedProgram | None = None

    def plays(self, tone: VoiceTone) -> bool:
        return self._loaded(tone) is not None

    def start(self, note: NoteStart, tone: VoiceTone, expressed: Expressed) -> None:
        # Another thread may have dropped the program since `plays` was asked.
        self._starting = self._loaded(tone)
        if self._starting:
            super().start(note, tone, expressed)
        self._starting = None

    def begin(self, slot: int, note: NoteStart, tone: VoiceTone, expressed: Expressed) -> None:
        program = self._starting
        assert program
        self._in_use[id(program)] = program
        is_drum, velocity = tone.timbre in KIT_PROGRAMS, min(127, max(1, round(127 * note.force)))
        # A drum's key names it, so concert pitch must not move it to the next.
        pitch = float(note.pitch) if is_drum else 69 + 12 * math.log2(note.hertz / 440)
        count = begin_layers(self._layers[slot], *program.tables, self._settings, pitch, velocity, self._rate)
        if exclusive := max(self._classes[slot, :count].tolist(), default=0):
            self.choke(slot, ("class", exclusive))
        elif is_drum:
            self.choke(slot, ("key", pitch), _MOST_STROKES)
        if is_drum:
            self._steps[slot, :count] *= tuning_of(tone)
        self._rings_on[slot] = is_drum and not self._sustains[slot, :count].any()
        for layer in range(count if tone.attack or tone.decay else 0):
            self._attacks[slot, layer] = attack_seconds(self._attacks[slot, layer], tone)
            self._decays[slot, layer] = decay_seconds(self._decays[slot, layer], tone)
            self._releases[slot, layer] = decay_seconds(self._releases[slot, layer], tone)
        corner = min(max(_SHELF_PARTIAL * note.hertz, _SHELF_HERTZ[0]), _SHELF_HERTZ[1])
        shelf = 1 - math.exp(-math.tau * corner / self._rate)
        self._notes[slot] = id(program), 0.0, HELD, note.luck.uniform(*_FLUTTER_HERTZ), shelf, 0.0, 0.0

    def damp(self, slot: int) -> None:
        if not self._rings_on[slot]:
            self._notes["released_at"][slot] = self._notes["age"][slot]

    def add_to(self, block: Block, expressed: Expressed) -> None:
        notes = self._notes, self._layers, self.slots
        sound = self._rate, GAIN, float(expressed.bend), float(expressed.heat), float(expressed.brightness)
        for key, program in list(self._in_use.items()):
            if not play_notes(*notes, key, program.samples, self.samples, block, *sound):
                del self._in_use[key]

    def _loaded(self, tone: VoiceTone) -> LoadedProgram | None:
        program = program_for(tone)
        return self._find(program) if program else None


def compile_sampler() -> None:
    program = silent_program()
    sampler = SampleSource(lambda _: program, SourceSetup(48_000, 64, 1))
    sampler.start(NoteStart(60, 262, 0.5, 0.5, 0, Random(0)), VoiceTone(1.0, "wood", "1"), Expressed())
    sampler.add_to(np.zeros((2, 64), np.float32), Expressed())
