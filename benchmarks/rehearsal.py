"""Labelled sound such as a rehearsal holds, played by FluidSynth from a bank or spoken by eSpeak NG."""

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import mido
import numpy as np
import soundfile

from tests.chorales import RATE
from tests.soloists import HARMONIC_MINOR, MAJOR, WrittenNote, in_a_room, labels_of, tune

TUNING_BANK = Path("/usr/share/sounds/sf2/FluidR3_GM.sf2")
HELD_OUT_BANK = Path("/usr/share/sounds/sf3/MuseScore_General_Lite.sf3")
_SECONDS, _GAP_SECONDS = 6, 3
_DRUM_CHANNEL, _KICK, _SNARE, _HAT = 9, 36, 38, 42
# General MIDI programs from 0, each with the lowest key of its tune.
_SOLOISTS = {
    "reeds": ((64, 62), (65, 55), (66, 47), (67, 39), (68, 62), (70, 41), (71, 53)),
    "strings": ((40, 57), (40, 69), (41, 50), (42, 40), (43, 34), (48, 55)),
    "vibrato": ((40, 64), (42, 45), (53, 55), (56, 58), (65, 56), (73, 69)),
    "others": ((0, 55), (11, 60), (26, 48), (33, 33), (57, 43), (72, 77), (73, 72)),
}
_RUNNERS, _QUICK = ((65, 56), (40, 62), (26, 50), (56, 58)), (0.125, 0.125, 0.125, 0.25)
_QUARTETS = (70, 66, 71, 40), (42, 41, 40, 40), (67, 66, 65, 64), (57, 60, 56, 73), (0,) * 4, (24,) * 4
_WORDS = (
    "Good evening, and welcome. We are going to play a few old songs and one new one. Is the microphone on? "
    "Take it from the top, a little slower this time, and leave more room for the piano."
)


class Clip(NamedTuple):
    kind: str
    samples: np.ndarray
    labels: list[set[int]]


def clips(bank, seed):
    """All are in a room, and every other one has a drummer."""
    luck = np.random.default_rng(seed)
    bands = [
        (kind, [(program, tune(luck, lowest, _SECONDS, scale=luck.choice([MAJOR, HARMONIC_MINOR])))])
        for kind, players in _SOLOISTS.items()
        for program, lowest in players
    ]
    bands += [("runs", [(program, tune(luck, lowest, _SECONDS, _QUICK))]) for program, lowest in _RUNNERS]
    bands += [("quartets", [*zip(programs, four_parts(luck), strict=True)]) for programs in _QUARTETS]
    timed = []
    for place, (kind, parts) in enumerate(bands):
        messages = [*_messages(luck, parts, kind == "vibrato"), *(_drums() if place % 2 else ())]
        timed += [(place * (_SECONDS + _GAP_SECONDS) + seconds, message) for seconds, message in messages]
    sound = _rendered(timed, bank)
    for place, (kind, parts) in enumerate(bands):
        dry = sound[place * (_SECONDS + _GAP_SECONDS) * RATE :][: _SECONDS * RATE]
        yield Clip(kind, in_a_room(luck, dry), labels_of([n for _, notes in parts for n in notes], _SECONDS))


def talk(voices, seed):
    luck = np.random.default_rng(seed)
    with TemporaryDirectory() as folder:
        for voice in voices:
            speed = str(luck.integers(140, 190))
            subprocess.run(
                ["espeak-ng", "-v", voice, "-s", speed, "-w", f"{folder}/a.wav", _WORDS], check=True
            )
            yield in_a_room(luck, soundfile.read(f"{folder}/a.wav")[0])


def four_parts(luck):
    """Triads of one key, with a passing note in some parts."""
    tonic, parts, start = luck.integers(12), ([], [], [], []), 0.2
    keys = [key for key in range(36, 84) if (key - tonic) % 12 in MAJOR]
    while (end := start + luck.uniform(0.6, 0.9)) < _SECONDS:
        root, middle = luck.integers(6), (start + end) / 2
        degrees = luck.choice([0, 0, 2]), *luck.permutation([0, 2, 4])
        for part, degree, lowest in zip(parts, degrees, (42, 52, 58, 64), strict=True):
            key = int(lowest + (tonic + MAJOR[(root + degree) % 7] - lowest) % 12)
            if luck.random() < 0.15:
                part += WrittenNote(start, middle, key), WrittenNote(middle, end, keys[keys.index(key) - 1])
            else:
                part.append(WrittenNote(start, end, key))
        start = end
    return parts


def _messages(luck, parts, has_vibrato):
    for channel, (program, notes) in enumerate(parts):
        yield 0, mido.Message("program_change", channel=channel, program=program)
        for start, end, key in notes:
            velocity = int(luck.integers(75, 105))
            yield start, mido.Message("note_on", channel=channel, note=int(key), velocity=velocity)
            yield end - 0.01, mido.Message("note_off", channel=channel, note=int(key))
    if has_vibrato:
        hertz = luck.uniform(4.8, 6.5)
        for seconds in np.arange(0, _SECONDS, 0.005):
            cents = 70 * np.sin(2 * np.pi * hertz * seconds)
            yield seconds, mido.Message("pitchwheel", pitch=round(8192 * cents / 200))
    yield _SECONDS + 1, mido.Message("pitchwheel", pitch=0)


def _drums():
    for eighth, seconds in enumerate(np.arange(0.2, _SECONDS, 0.27)):
        for drum in (_HAT, *([_KICK], [], [_SNARE], [])[eighth % 4]):
            yield seconds, mido.Message("note_on", channel=_DRUM_CHANNEL, note=drum, velocity=80)
            yield seconds + 0.1, mido.Message("note_off", channel=_DRUM_CHANNEL, note=drum)


def _rendered(timed, bank):
    track, before = mido.MidiTrack(), 0
    for seconds, message in sorted(timed, key=lambda each: each[0]):
        tick = round(1000 * seconds)  # at MIDI's own tempo of 120, with 500 ticks to a beat
        track.append(message.copy(time=tick - before))
        before = tick
    with TemporaryDirectory() as folder:
        mido.MidiFile(ticks_per_beat=500, tracks=[track]).save(f"{folder}/a.mid")
        options = f"-niq -R 0 -C 0 -r {RATE} -O float -o synth.dynamic-sample-loading=1 -F".split()
        subprocess.run(["fluidsynth", *options, f"{folder}/a.wav", bank, f"{folder}/a.mid"], check=True)
        return soundfile.read(f"{folder}/a.wav")[0].mean(axis=1)
