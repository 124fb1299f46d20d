"""The drum kits, sampled and built in, beside FluidSynth's, and what they cost."""

import time
from itertools import product

import mido
import numpy as np

from scaletor_live.midi.programs import KIT_PROGRAMS
from scaletor_live.music.events import VoiceTone
from scaletor_live.music.notes.drums import Drum
from scaletor_live.sound.bank.program import load_program
from scaletor_live.sound.bank.sampler import SampleSource, compile_sampler
from scaletor_live.sound.sources.drums import DrumSource
from tests.soundfonts import SETUP, decibels, run, start

from .bank import APART, BANKS, OVERALL_GAIN, TICKS, VELOCITIES, cost_of_band, rendered
from .figure import Figure, at_most, between

HELD, HEARD = 0.06, 1.9  # seconds
BAND = "piano", "upright-bass", "acoustic-kit"
EVERY = {Drum.CLOSED_HAT: 1, Drum.RIDE: 2, Drum.KICK: 4, Drum.SNARE: 8, Drum.MID_TOM: 16, Drum.CRASH: 16}

LEVEL = Figure("A sampled stroke's level, less FluidSynth's and the overall gain", "dB", between(-3, 3), 1)
BALANCE = Figure("A built-in acoustic drum's level, less that of its sampled twins", "dB", between(-3, 3), 1)
MEMORY = Figure("The most memory that a bank adds for piano, bass and drums", "MB", at_most(150))
LOAD = Figure("The share of a core that a built-in kit takes for a busy beat", "%", digits=1)
SAMPLED_LOAD = Figure("The same for a bank's standard kit", "%", digits=1)


def kit_by_fluidsynth(bank, kit):
    """The audio of every drum at each velocity, in their order."""
    track = mido.MidiTrack([mido.Message("program_change", channel=9, program=KIT_PROGRAMS[kit].number - 1)])
    for drum, velocity in product(Drum, VELOCITIES):
        track += [
            mido.Message("note_on", channel=9, note=drum, velocity=velocity),
            mido.Message("note_off", channel=9, note=drum, time=round(HELD * TICKS)),
            mido.Message("control_change", channel=9, control=120, time=round((HEARD - HELD) * TICKS)),
            mido.Message("control_change", channel=9, control=120, time=round((APART - HEARD) * TICKS)),
        ]
    return rendered(bank, track)


def struck(source, kit, drum, velocity):
    start(source, VoiceTone(1.0, kit), drum, velocity)
    held = run(source, HELD)
    source.release(drum)
    return np.hstack([held, run(source, HEARD - HELD)])


def share_of_a_core(source, kit):
    struck(source, kit, Drum.SNARE, 100)  # which loads its kernels
    began, sixteenths = time.process_time(), 160
    for sixteenth in range(sixteenths):
        for drum in (drum for drum, every in EVERY.items() if sixteenth % every == 0):
            start(source, VoiceTone(1.0, kit), drum, 100)
        seconds = run(source, 0.125).shape[1] / SETUP.rate
    return 100 * (time.process_time() - began) / (sixteenths * seconds)


def sampler(program, setup=SETUP):
    return SampleSource(lambda _: program, setup)


def measure():
    compile_sampler()
    yield MEMORY, [cost_of_band(path, BAND)[0] for path in BANKS]
    acoustic, setup = BAND[-1], SETUP._replace(polyphony=12)
    yield LOAD, [share_of_a_core(DrumSource(setup), kit) for kit in KIT_PROGRAMS]
    levels, twins, loads = [], {drum: [] for drum in Drum}, []
    for path, kit in product(BANKS, KIT_PROGRAMS):
        judged, program = kit_by_fluidsynth(path, kit), load_program(path, KIT_PROGRAMS[kit])
        for drum, velocity in product(Drum, VELOCITIES):
            ours = struck(sampler(program), kit, drum, velocity)
            theirs = decibels(next(judged)[:, : ours.shape[1]]) + OVERALL_GAIN
            levels.append(decibels(ours) - theirs)
            twins[drum] += [theirs] * ((kit, velocity) == (acoustic, VELOCITIES[-1]))
        if kit == acoustic:
            loads.append(share_of_a_core(sampler(program, setup), kit))
    yield SAMPLED_LOAD, loads
    yield LEVEL, [min(levels), max(levels)], f"{len(levels)} strokes"
    built_in = {drum: decibels(struck(DrumSource(SETUP), acoustic, drum, VELOCITIES[-1])) for drum in Drum}
    yield BALANCE, [built_in[drum] - np.mean(twins[drum]) for drum in Drum]
