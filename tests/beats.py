"""Drumming whose beats are known, and the score of beats that were found in it."""

import numpy as np

RATE = 24_000
WITHIN_SECONDS, SETTLING_SECONDS = 0.07, 5.0
ROCK = {"kick": (0, 2, 2.5), "snare": (1, 3), "hat": tuple(np.arange(8) / 2)}
SHUFFLE = {"kick": (0, 2), "snare": (1, 3), "hat": (0, 2 / 3, 1, 5 / 3, 2, 8 / 3, 3, 11 / 3)}


def bent_beats(tempo, seconds, drift=0.0, first=0.5):
    """The tempo moves by the share `drift` until half time, and then back."""
    beats = [first]
    while beats[-1] < seconds:
        beats.append(beats[-1] + 60 / tempo / (1 + drift * (1 - abs(2 * beats[-1] / seconds - 1))))
    return np.array(beats)


def drummed(beats, pattern=ROCK, rate=RATE, seed=0):
    """Synthesised drums, which end just before the last of the beats."""
    luck, time = np.random.default_rng(seed), np.arange(rate // 4) / rate
    samples = np.zeros(round(beats[-1] * rate) + len(time), np.float32)
    for drum, places in pattern.items():
        for place in (bar + place for bar in range(0, len(beats), 4) for place in places):
            if place < len(beats) - 1:
                start = round(np.interp(place, range(len(beats)), beats) * rate)
                samples[start : start + len(time)] += luck.uniform(0.7, 1) * _stroke(drum, time, luck)
    return samples[: -len(time)]


def _stroke(drum, time, luck):
    noise = luck.standard_normal(len(time))
    if drum == "kick":
        return 0.5 * np.sin(2 * np.pi * (55 * time + 1.5 * (1 - np.exp(-40 * time)))) * np.exp(-22 * time)
    if drum == "snare":
        return (0.15 * noise + 0.2 * np.sin(2 * np.pi * 190 * time)) * np.exp(-28 * time)
    return 0.03 * np.diff(noise, prepend=0) * np.exp(-70 * time)


def through_a_room(samples, rate=RATE, delay=0.02, seed=0):
    """The direct sound, and as much again of reverberation, which dies away in half a second."""
    time = np.arange(rate // 2) / rate
    tail = np.random.default_rng(seed).standard_normal(len(time)) * np.exp(-14 * time)
    response = np.r_[np.zeros(round(delay * rate)), 1, tail / np.linalg.norm(tail)] / np.sqrt(2)
    size = 1 << (len(samples) + len(response)).bit_length()
    return np.fft.irfft(np.fft.rfft(samples, size) * np.fft.rfft(response, size))[: len(samples)]


def misses(times, beats):
    """How long after the nearest of the beats each of the times comes."""
    apart = np.subtract.outer(times, beats)
    return apart[np.arange(len(apart)), np.abs(apart).argmin(axis=1)]


def beat_score(found, beats):
    """The F-score, between the first five seconds and the last of the beats. No beat is counted twice."""
    beats = beats[beats > SETTLING_SECONDS]
    found = np.array(
        [time for time in found if beats[0] - WITHIN_SECONDS <= time <= beats[-1] + WITHIN_SECONDS]
    )
    hits = np.sum(np.abs(misses(beats, found)) <= WITHIN_SECONDS) if len(found) else 0
    return 2 * hits / (len(beats) + len(found))
