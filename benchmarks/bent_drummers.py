"""Drummers who played to a click, rendered with the tempo bent, so that their beats are known."""

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import mido
import numpy as np
import soundfile

from tests.beats import bent_beats
from tests.drumming import read_hits
from tests.support import outside_data

from .bank import TICKS

SECONDS, DRIFT, RATE = 30, 0.08, 32_000
_APART = SECONDS + 4
_LEAST_SECONDS = 15
_GENERAL_MIDI = {22: 42, 26: 46, 58: 43}  # the edges of the hi-hat and a tom's rim, on their Roland kit


class BentTake(NamedTuple):
    name: str
    tempo: float
    beats: np.ndarray
    strokes: list  # of seconds, note and velocity


def bent_takes():
    """Every take of a beat that is long enough. They push and drag by turns."""
    takes = []
    for path in sorted(outside_data("groove").glob("*_beat_*.mid")):
        tempo = float(path.stem.split("_")[-3])
        beats = bent_beats(tempo, SECONDS, DRIFT * (-1) ** len(takes))
        strokes = [
            (np.interp(place, range(len(beats)), beats), _GENERAL_MIDI.get(note, note), velocity)
            for place, note, velocity in read_hits(path)
            if place < len(beats) - 1
        ]
        if (end := strokes[-1][0]) > _LEAST_SECONDS:
            takes.append(BentTake(path.stem, tempo, beats[beats < end], strokes))
    return takes


def recordings(takes, bank):
    """The sound of each take, in mono, with FluidSynth's reverberation."""
    track, now = mido.MidiTrack(), 0
    for number, take in enumerate(takes):
        for seconds, note, velocity in take.strokes:
            before, now = now, round((number * _APART + seconds) * TICKS)
            track.append(mido.Message("note_on", channel=9, note=note, velocity=velocity, time=now - before))
        before, now = now, ((number + 1) * _APART - 1) * TICKS
        track.append(mido.Message("control_change", channel=9, control=120, time=now - before))
    with TemporaryDirectory() as folder:
        notes, wav = Path(folder, "notes.mid"), Path(folder, "notes.wav")
        mido.MidiFile(tracks=[track]).save(notes)
        flags = f"-niq -C 0 -g 0.4 -r {RATE} -o synth.dynamic-sample-loading=1".split()
        subprocess.run(["fluidsynth", *flags, "-F", wav, bank, notes], check=True)
        with soundfile.SoundFile(wav) as file:
            for _ in takes:
                yield file.read(_APART * RATE, "float32").mean(axis=1)
