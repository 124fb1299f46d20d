"""Single cycles and loops of noise, made from spectra so that they hold nothing that could fold over."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from .source import Block

Values = NDArray[np.float64]
Spectrum = Callable[[Values, Values, int], Values]
"""Amplitudes, from a column of fundamentals in hertz, a row of harmonics' numbers, and a player's number."""

_CYCLE_LENGTH, _NOISE_LENGTH = 2048, 1 << 17
_LOWEST_HERTZ, _ZONES_TO_AN_OCTAVE, _ZONES = 16.3516, 6, 60
_HARMONICS = 400
_TOP = 0.38  # of the sample rate, which leaves room for a zone's width, a bend and vibrato
_FOLLOWERS_LOW_HARMONICS = 0.25, 0.6, 0.85


def zone_of(hertz: float) -> int:
    return min(_ZONES - 1, max(0, round(_ZONES_TO_AN_OCTAVE * math.log2(hertz / _LOWEST_HERTZ))))


@cache
def cycles(spectrum: Spectrum, players: int, rate: int) -> Block:
    """A cycle for each zone of pitch and each player, with its first sample repeated at the end.

    The first player's has a power of 1. The others leave it most of the lowest harmonics, whose slow beating
    would make a note's level lurch, and have scattered phases, so that together they do not flange.
    """
    hertz = _LOWEST_HERTZ * 2 ** (np.arange(_ZONES)[:, None] / _ZONES_TO_AN_OCTAVE)
    numbers, length = np.arange(1.0, _HARMONICS + 1), _CYCLE_LENGTH
    top = min(17_000, _TOP * rate)
    audible = np.maximum(np.clip(4 * (1 - hertz * numbers / top), 0, 1), 1e-3 * (numbers == 1))
    made = np.zeros((_ZONES, players, length + 1), np.float32)
    for player in range(players):
        levels = spectrum(hertz, numbers, player) * audible
        levels /= np.sqrt((levels**2).sum(axis=1, keepdims=True) / 2) + 1e-12
        phases = np.full(_HARMONICS, -0.25)
        if player:
            levels[:, : len(_FOLLOWERS_LOW_HARMONICS)] *= _FOLLOWERS_LOW_HARMONICS
            phases = np.random.default_rng(player).random(_HARMONICS)
        bins = np.pad(levels * np.exp(1j * math.tau * phases), ((0, 0), (1, 0)))
        made[:, player, :-1] = np.fft.irfft(bins, length) * length / 2
    made[:, :, -1] = made[:, :, 0]
    return made


@cache
def noises(rate: int, overlap: int) -> Block:
    """Two loops with a power of 1: a slow one, to make a tone grainy, and the hiss of a bow or of breath.

    The first `overlap` samples come again at the end.
    """
    hertz: Values = np.linspace(0, rate / 2, _NOISE_LENGTH // 2 + 1)
    grain = (hertz > 8) * low_pass(hertz, 45, 1) * low_pass(hertz, 250, 2)
    hiss = (1 - low_pass(hertz, 900, 2)) * low_pass(hertz, 2200, 1) * low_pass(hertz, 6500, 2)
    phases = np.random.default_rng(0).random(len(hertz))
    loops = np.fft.irfft(np.array([grain, hiss]) * np.exp(1j * math.tau * phases))
    loops /= loops.std(axis=1, keepdims=True)
    return np.hstack([loops, loops[:, :overlap]]).astype(np.float32)


def low_pass(hertz: Values, corner: float | Values, poles: int) -> Values:
    return np.asarray(1 / np.sqrt(1 + (hertz / corner) ** (2 * poles)))
