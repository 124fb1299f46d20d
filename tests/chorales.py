"""Sounds to listen to, and how well their notes are heard."""

import json

import numpy as np
import soundfile

from scaletor_live.hearing.ear import FRAME_SECONDS, Ear
from tests.support import begun, outside_data

RATE = 22_050
TUNED_ON, HELD_OUT = "01-AchGottundHerr", "05-DieNacht"


def chorale(name):
    """Samples, their rate, and the pitch classes that Bach10's authors labelled ten times a second."""
    samples, rate = soundfile.read(outside_data(f"bach10/{name}.ogg"), dtype="float32")
    return samples, rate, json.loads(outside_data(f"bach10/{name}.json").read_text())


def singer():
    """The same for vocadito's singer. Each labelled note is taken to the nearest key at A = 440 Hz."""
    samples, rate = soundfile.read(outside_data("voice/singer.flac"), dtype="float32")
    notes = np.loadtxt(outside_data("voice/singer.csv"), delimiter=",", skiprows=1)
    labels = [
        {
            round(69 + 12 * np.log2(hertz / 440)) % 12
            for start, hertz, length in notes
            if 0 <= now - start < length
        }
        for now in np.arange(0, len(samples) / rate, 0.1)
    ]
    return samples, rate, labels


def speech():
    return soundfile.read(outside_data("voice/speech.ogg"), dtype="float32")


def scales_played(frames):
    """The scale of *Listening in* after each frame of notes."""
    session, scales = begun("listening-in"), []
    for count, notes in enumerate(frames, 1):
        session.hear(notes)
        while session.now < count * FRAME_SECONDS:
            session.tick()
        scales.append(session.status.tonality.title)
    return scales


def heard(samples, rate=RATE):
    return [set(frame.notes) for frame in Ear(rate).hear(samples, is_last=True)]


def f_score(found, labelled):
    pairs = [(set(one), set(other)) for one, other in zip(found, labelled, strict=False)]
    return (
        2 * sum(len(one & other) for one, other in pairs) / sum(len(one) + len(other) for one, other in pairs)
    )


def tones(pitches, seconds=1.0, rate=RATE, harmonics=range(1, 9)):
    times = np.arange(round(seconds * rate)) / rate
    hertz = [440 * 2 ** ((pitch - 69) / 12) for pitch in pitches]
    return 0.05 * sum(
        np.sin(2 * np.pi * k * f * times) / k for f in hertz for k in harmonics if k * f < rate / 2
    )


def hymn(rate, seconds=0.9):
    """Four parts in A major."""
    chords = (45, 57, 61, 64), (50, 57, 62, 66), (52, 56, 59, 64), (45, 57, 61, 69)
    return np.concatenate([tones(chord, seconds, rate) for chord in chords]).astype(np.float32)


def noises(seconds=6):
    luck, times = np.random.default_rng(1), np.arange(seconds * RATE) / RATE
    white, since = luck.normal(0, 0.1, len(times)), times % 0.5
    spectrum, bins = np.fft.rfft(white), np.arange(1, len(times) // 2 + 2)
    kick = np.sin(2 * np.pi * (50 * since + 3 * (1 - np.exp(-30 * since)))) * np.exp(-18 * since)
    snare = (4 * white + 0.4 * np.sin(2 * np.pi * 190 * times)) * np.exp(-30 * ((times + 0.25) % 0.5))
    hums = {
        f"hum at {mains} Hz": 0.01 * white
        + sum(0.1 / k * np.sin(2 * np.pi * k * mains * times) for k in range(1, 12))
        for mains in (50, 59.95)
    }
    coloured = {
        name: 20 * np.fft.irfft(spectrum / bins**power) for name, power in (("pink", 0.5), ("brown", 1))
    }
    return {"silence": 0 * white, "hiss": white, "drums": 0.5 * (kick + snare), **coloured, **hums}
