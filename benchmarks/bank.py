"""The sampler beside FluidSynth in Debian's two General MIDI banks, and what a bank costs."""

import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import mido
import numpy as np
import psutil
import soundfile

from scaletor_live.controls.sound_kinds import Program
from scaletor_live.music.events import VoiceTone
from scaletor_live.music.notes.timbres import TIMBRES
from scaletor_live.sound.bank.live_bank import LiveBank
from scaletor_live.sound.bank.program import load_program
from scaletor_live.sound.bank.sampler import GAIN, SampleSource, compile_sampler, program_for
from scaletor_live.sound.sources.fm import FmSource
from tests.soundfonts import RATE, SETUP, decibels, run, start

from .figure import Figure, at_most, between

BANKS = Path("/usr/share/sounds/sf3/MuseScore_General_Lite.sf3"), Path("/usr/share/sounds/sf2/FluidR3_GM.sf2")
SAMPLED = {name: timbre for name, timbre in TIMBRES.items() if timbre.is_in_banks}
BAND = "piano", "strings", "upright-bass", "guitar", "electric-piano"
VELOCITIES = 35, 115
HELD, RELEASED, APART = 1.2, 0.4, 2  # seconds
TICKS = 960  # to a second
# FluidSynth's channels start at a volume of 100, and a voice of ours in the middle is 3 dB down on each side.
OVERALL_GAIN = 20 * np.log10(GAIN * np.sqrt(0.5) / (100 / 127) ** 2)

LEVEL = Figure("A note's level, less FluidSynth's and the overall gain", "dB", between(-3, 3), 1)
PITCH = Figure("Its pitch, less FluidSynth's", "cents", between(-2, 2), 1)
BALANCE = Figure("Each bank's median level, less that of the FM timbres", "dB", between(-3, 3), 1)
MEMORY = Figure("The most memory that a bank adds for a band of five, while loading too", "MB", at_most(150))
LOADING = Figure("The time to load that band", "s", digits=1)
LOAD = Figure("The share of a core that the sampler takes for 32 notes of the strings", "%", digits=1)


def notes_of(timbre):
    pitches = (round(timbre.low + share * (timbre.high - timbre.low)) for share in (0.25, 0.5, 0.75))
    return list(product(pitches, VELOCITIES))


def by_fluidsynth(bank):
    """The audio of every note of every timbre, in their order."""
    track = mido.MidiTrack()
    for timbre in SAMPLED.values():
        track.append(mido.Message("program_change", program=timbre.program - 1))
        for pitch, velocity in notes_of(timbre):
            track += [
                mido.Message("note_on", note=pitch, velocity=velocity),
                mido.Message("note_off", note=pitch, time=round(HELD * TICKS)),
                mido.Message("control_change", control=120, time=round(RELEASED * TICKS)),
                mido.Message("control_change", control=120, time=round((APART - HELD - RELEASED) * TICKS)),
            ]
    return rendered(bank, track)


def rendered(bank, track):
    """By FluidSynth, cut into its notes."""
    with TemporaryDirectory() as folder:
        notes, wav = Path(folder, "notes.mid"), Path(folder, "notes.wav")
        mido.MidiFile(tracks=[track]).save(notes)
        flags = f"-niq -R 0 -C 0 -g 1 -r {RATE} -O float -o synth.dynamic-sample-loading=1".split()
        subprocess.run(["fluidsynth", *flags, "-F", wav, bank, notes], check=True)
        audio = soundfile.read(wav, dtype="float32")[0].T
    return (audio[:, first : first + APART * RATE] for first in range(0, audio.shape[1], APART * RATE))


def played(source, name, pitch, velocity):
    start(source, VoiceTone(1.0, name), pitch, velocity)
    held = run(source, HELD)
    source.release(pitch)
    return np.hstack([held, run(source, RELEASED)])


def cents_apart(ours, theirs, pitch):
    """The shift at which the spectra of the first eight partials match best."""
    step, reach, size = 0.1, 600, 1 << 20
    hertz = 440 * 2 ** ((pitch - 69) / 12 + np.arange(-600, 3700, step) / 1200)

    def spectrum(audio):
        sizes = np.abs(np.fft.rfft(audio * np.hanning(audio.shape[1]), size))
        return np.interp(hertz, np.fft.rfftfreq(size, 1 / RATE), np.hypot(*sizes))

    matches = np.correlate(spectrum(ours), spectrum(theirs)[reach:-reach])
    return step * (np.argmax(matches) - reach)


def loudness(make_source, names):
    """In the first half second, in the middle of the range and at a middling force."""
    middles = {name: round(np.clip(60, TIMBRES[name].low + 12, TIMBRES[name].high - 12)) for name in names}
    return [decibels(played(make_source(), name, middles[name], 80)[:, : RATE // 2]) for name in names]


def megabytes():
    """Of this process and the one that decodes, with shared pages counted once."""
    total = 0
    for process in (psutil.Process(), *psutil.Process().children()):
        with suppress(psutil.Error):
            total += process.memory_full_info().pss
    return total / 1e6


def cost_of_band(path, band=BAND):
    bank, before, began = LiveBank(), megabytes(), time.perf_counter()
    voices = {name: VoiceTone(1.0, name) for name in band}
    bank.want(str(path), SimpleNamespace(voices=voices))
    with ThreadPoolExecutor() as pool:
        loading, most = pool.submit(bank.catch_up), before
        while not loading.done():
            most = max(most, megabytes())
            time.sleep(0.02)
    assert all(bank.find(program_for(tone)) for tone in voices.values()), bank.problems
    return max(most, megabytes()) - before, megabytes() - before, time.perf_counter() - began


def share_of_a_core(path):
    program = load_program(path, Program(0, TIMBRES["strings"].program))
    sampler = SampleSource(lambda _: program, SETUP._replace(polyphony=32))
    for pitch in range(48, 80):
        start(sampler, VoiceTone(1.0, "strings"), pitch)
    began = time.process_time()
    run(sampler, 5)
    return 100 * (time.process_time() - began) / 5


def measure():
    compile_sampler()
    most, kept, seconds = zip(*map(cost_of_band, BANKS), strict=True)
    yield MEMORY, most, f"{min(kept):.0f} to {max(kept):.0f} MB once loaded"
    yield LOADING, seconds
    yield LOAD, [share_of_a_core(path) for path in BANKS]
    levels, pitches, balances = [], [], []
    for path in BANKS:
        judged, loud = by_fluidsynth(path), []
        for name, timbre in SAMPLED.items():
            program = load_program(path, Program(0, timbre.program))

            def sampler(program=program):
                return SampleSource(lambda _: program, SETUP)

            loud += loudness(sampler, [name])
            for pitch, velocity in notes_of(timbre):
                ours = played(sampler(), name, pitch, velocity)
                theirs = next(judged)[:, : ours.shape[1]]
                levels.append(decibels(ours) - decibels(theirs) - OVERALL_GAIN)
                pitches.append(cents_apart(ours, theirs, pitch))
        balances.append(np.median(loud) - np.median(loudness(lambda: FmSource(SETUP), FmSource.timbres)))
    yield LEVEL, [min(levels), max(levels)], f"{len(levels)} notes"
    yield PITCH, [min(pitches), max(pitches)]
    yield BALANCE, balances
