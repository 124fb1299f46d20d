"""Steady loops of noise and of ringing metal, from which a drum's envelopes cut its sound.

A cymbal has hundreds of modes. Read from a loop, they cost no more than one.
"""

from enum import Enum, auto
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

FRAMES = 1 << 16  # of a loop
_SQUARES_HERTZ = 205.3, 304.4, 369.6, 522.7, 540.0, 800.0  # the oscillators of the TR-808's cymbals
_LOWEST_MODE, _HIGHEST_MODE = 280.0, 19_000.0


class Material(Enum):
    NOISE = auto()
    SQUARES = auto()
    HATS = auto()
    RIDE = auto()
    BELL = auto()  # of the ride
    CRASH = auto()


# How many modes a cymbal has, and the share of its power that lies between them.
_CYMBALS = {
    Material.HATS: (300, 0.2),
    Material.RIDE: (380, 0.04),
    Material.BELL: (70, 0.02),
    Material.CRASH: (520, 0.18),
}


class Band(NamedTuple):
    material: Material
    low: float  # in hertz
    high: float


def texture(band: Band, rate: int) -> NDArray[np.float32]:
    """Its power is 1. Its edges fall by 18 dB an octave."""
    hertz = np.fft.rfftfreq(FRAMES, 1 / rate)
    above, below = (hertz / band.low) ** 3, (hertz / band.high) ** 3
    edges = above / np.sqrt((1 + above * above) * (1 + below * below))
    loop = np.fft.irfft(_spectrum(band.material, rate) * edges)
    return np.asarray(loop / loop.std(), np.float32)


@cache
def _spectrum(material: Material, rate: int) -> NDArray[np.complex64]:
    luck, size = np.random.default_rng(material.value), FRAMES // 2 + 1
    power = np.ones(size)
    if material is not Material.NOISE:
        hertz, powers, between = _squares() if material is Material.SQUARES else _modes(material, luck)
        lines = np.bincount(np.rint(hertz * FRAMES / rate).astype(int), powers, size)[:size]
        power = (1 - between) * lines / powers.sum() + between * rate / 2 / _HIGHEST_MODE / size
    return np.asarray(np.sqrt(power) * np.exp(2j * np.pi * luck.random(size)), np.complex64)


_Lines = tuple[NDArray[np.float64], NDArray[np.float64], float]


def _modes(material: Material, luck: np.random.Generator) -> _Lines:
    """A plate's modes are spread evenly. No cymbal is quite round, so each is a pair that beats."""
    count, between = _CYMBALS[material]
    hertz = _LOWEST_MODE + (_HIGHEST_MODE - _LOWEST_MODE) * (np.arange(count) + luck.random(count)) / count
    powers = np.minimum(luck.exponential(size=count), 3.5) ** 2.5  # a few stand out, but none alone
    return np.append(hertz, hertz + luck.uniform(1, 7, count)), np.append(powers, 0.3 * powers), between


def _squares() -> _Lines:
    """Their odd harmonics, made level as the machine's high-pass filters make them."""
    harmonics = [np.arange(each, _HIGHEST_MODE, 2 * each) for each in _SQUARES_HERTZ]
    powers = [np.full(len(each), each[0] ** 2) for each in harmonics]
    return np.concatenate(harmonics), np.concatenate(powers), 0.15
