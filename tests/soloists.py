"""Synthesised players and singers, with the pitch classes that they are to be heard playing."""

from typing import NamedTuple

import numpy as np

from tests.chorales import RATE

REED = 0.35, 1, 1, 0.5, 0.8, 0.4
MAJOR, HARMONIC_MINOR = (0, 2, 4, 5, 7, 9, 11), (0, 2, 3, 5, 7, 8, 11)
_VOWELS = (730, 1090, 2440), (530, 1840, 2480), (300, 2200, 2900), (570, 840, 2410), (320, 870, 2240)


class WrittenNote(NamedTuple):
    start: float
    end: float
    key: int


def tune(luck, lowest, seconds, lengths=(0.25, 0.25, 0.5, 0.5, 0.75, 1.0), scale=MAJOR):
    """Steps and small leaps over a tenth, with a rest now and then."""
    notes, start, degree = [], 0.2, luck.integers(10)
    while (end := start + luck.choice(lengths) * luck.uniform(0.92, 1.08)) < seconds:
        notes.append(WrittenNote(start, end, lowest + 12 * int(degree // 7) + scale[degree % 7]))
        degree = 9 - abs(9 - abs(degree + luck.choice([-4, -2, -1, -1, 1, 1, 2, 3])))
        start = end + 0.3 * (luck.random() < 0.12)
    return notes


def labels_of(notes, seconds):
    return [
        {n.key % 12 for n in notes if n.start <= frame / 10 < n.end} for frame in range(round(10 * seconds))
    ]


def played(notes, sizes=REED, vibrato_cents=0, vibrato_hertz=5.5, scoop_cents=0, cents=0):
    sound = np.zeros(round((notes[-1].end + 0.2) * RATE))
    for start, end, key in notes:
        times = np.arange(round((end - start) * RATE)) / RATE
        vibrato = vibrato_cents * np.sin(2 * np.pi * vibrato_hertz * (start + times))
        phases = _phases(key + (cents + vibrato - scoop_cents * np.exp(-times / 0.05)) / 100)
        tone = sum(size * np.sin(k * phases) for k, size in enumerate(sizes, 1))
        edges = np.minimum(1, np.minimum(times, times[::-1]) / 0.015)
        sound[round(start * RATE) :][: len(times)] += 0.05 * tone * edges
    return sound


def sung(luck, notes, vibrato_cents=0):
    """An amateur, who slides, scoops, wanders, misses by some cents and stops for consonants."""
    times = np.arange(round((notes[-1].end + 0.2) * RATE)) / RATE
    pitches, levels = np.full(len(times), float(notes[0].key)), np.zeros(len(times))
    for start, end, key in notes:
        since = times[times >= start] - start
        scoop = luck.uniform(-0.5, 2) * np.exp(-since / luck.uniform(0.03, 0.08))
        pitches[times >= start] = (
            key + luck.normal(0, 0.15) - scoop + luck.normal(0, 0.4) * np.minimum(since, 0.4)
        )
        levels[(times >= start) & (times < end - luck.choice([0, 0.04, 0.08]))] = luck.uniform(0.5, 1)
    wander = np.interp(
        times, np.arange(0, times[-1], 0.06), luck.normal(0, 0.13, int(np.ceil(times[-1] / 0.06)))
    )
    vibrato = vibrato_cents / 100 * np.sin(2 * np.pi * luck.uniform(4.8, 6.5) * times)
    return _voice(luck, _smoothed(pitches + wander, 0.07) + vibrato, levels, [note.start for note in notes])


def spoken(luck, key, seconds):
    """Syllables around a key, each of which glides by a semitone and a half or more."""
    times = np.arange(round(seconds * RATE)) / RATE
    starts = np.cumsum(luck.uniform(0.12, 0.3, round(9 * seconds)))
    bends = [0.0]
    for glide in luck.uniform(1.5, 4, len(starts) - 1):
        bends.append(bends[-1] + np.copysign(glide, luck.normal(-bends[-1], 2)))
    pitches = key + np.interp(times, starts, bends)
    syllables = np.searchsorted(starts, times)
    is_voiced = (starts[syllables] - times > 0.05) & (luck.random(len(starts)) > 0.15)[syllables]
    return _voice(luck, _smoothed(pitches, 0.05), 1.0 * is_voiced, starts)


def in_a_room(luck, sound, seconds=0.6, share=0.4):
    """With a tail that falls by 60 dB in those seconds and has that share of the amplitude, and some hiss."""
    times = np.arange(round(seconds * RATE)) / RATE
    tail = luck.normal(size=len(times)) * 1000 ** (-times / seconds) * (times > 0.008)
    size = 1 << (len(sound) + len(tail)).bit_length()
    echoes = np.fft.irfft(np.fft.rfft(sound, size) * np.fft.rfft(tail / np.linalg.norm(tail), size))
    return sound + share * echoes[: len(sound)] + luck.normal(0, 0.01 * sound.std(), len(sound))


def _phases(pitches):
    return 2 * np.pi * np.cumsum(440 * 2 ** ((pitches - 69) / 12)) / RATE


def _smoothed(values, seconds):
    width = round(seconds * RATE)
    sums = np.cumsum(np.pad(values, (width // 2 + 1, width), "edge"))
    return (sums[width:] - sums[:-width])[: len(values)] / width


def _voice(luck, pitches, levels, syllable_starts):
    syllables = np.searchsorted(syllable_starts, np.arange(len(pitches)) / RATE)
    vowels = luck.choice(_VOWELS, len(syllable_starts) + 1)[syllables]
    formants = [_smoothed(each, 0.06) for each in vowels.T]
    phases, hertz, sound = _phases(pitches), 440 * 2 ** ((pitches - 69) / 12), 0
    for k in range(1, int(3500 / hertz.mean())):
        gain = 0.25 + sum(1 / (1 + ((k * hertz - formant) / 90) ** 2) for formant in formants)
        sound += gain / k * np.sin(k * phases)
    return 0.1 * sound * _smoothed(levels, 0.03)
