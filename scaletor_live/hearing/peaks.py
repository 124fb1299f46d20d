"""The peaks of the spectrum at one instant.

Low partials lie close together and need a long window. High ones need a short window, or their vibrato and
its echoes would come apart into several pitches.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

RATE = 12_000
WINDOW = 1024  # samples in the longest window
_PADDING = 4
_FLOOR_BINS = 80  # that share a floor, which is their lower quartile
_ABOVE_FLOOR = 2.5
_QUIETEST = 5e-5
_RANGE = 0.004  # of the strongest
_SKIRT_BINS, _SKIRT = np.arange(-16, 17, 2), 0.06
_OVERLAP = 1.02  # so that a peak on the border of two registers is not lost between them


class _Register(NamedTuple):
    window: int
    lowest_hertz: float
    highest_hertz: float


_REGISTERS = _Register(WINDOW, 45, 340), _Register(512, 340, 680), _Register(320, 680, 4400)


class Peaks(NamedTuple):
    pitches: Floats  # MIDI numbers with fractions
    sizes: Floats
    floors: Floats  # the noise around each


def peaks_in(samples: Floats) -> Peaks:
    """Of `WINDOW` samples."""
    hertz, sizes, floors = np.hstack([_peaks_of(register, samples) for register in _REGISTERS])
    is_new = np.diff(hertz, prepend=0) > (_OVERLAP - 1) * np.minimum(hertz, _REGISTERS[-1].lowest_hertz)
    return Peaks(69 + 12 * np.log2(hertz[is_new] / 440), sizes[is_new], floors[is_new])


def spectrum_of(samples: Floats) -> Floats:
    """The sizes that `peaks_in` would see, at each of `SPECTRUM_HERTZ`."""
    return np.concatenate([_spectrum(register, samples)[_bins(register)] for register in _REGISTERS])


def _peaks_of(register: _Register, samples: Floats) -> Floats:
    spectrum, hertz_a_bin = _spectrum(register, samples), _hertz_a_bin(register)
    first, last = (
        round(hertz / hertz_a_bin) for hertz in (register.lowest_hertz, register.highest_hertz * _OVERLAP)
    )
    inner, least = spectrum[first:last], max(_QUIETEST, _RANGE * spectrum.max())
    is_top = (inner > spectrum[first - 1 : last - 1]) & (inner >= spectrum[first + 1 : last + 1])
    bins = first + np.flatnonzero(is_top & (inner > least))
    bands = spectrum[: (last // _FLOOR_BINS + 2) * _FLOOR_BINS].reshape(-1, _FLOOR_BINS)
    quartiles = np.partition(bands, _FLOOR_BINS // 4)[:, _FLOOR_BINS // 4]
    floors = np.interp(bins / _FLOOR_BINS - 0.5, np.arange(len(bands)), quartiles)
    skirts = _SKIRT * spectrum.take(bins[:, None] + _SKIRT_BINS, mode="clip").max(axis=1)
    below, at, above = np.log([spectrum[bins - 1], spectrum[bins], spectrum[bins + 1]])
    hertz = (bins + 0.5 * (below - above) / (below - 2 * at + above - 1e-12)) * hertz_a_bin
    return np.array([hertz, spectrum[bins], floors])[
        :, spectrum[bins] > np.maximum(_ABOVE_FLOOR * floors, skirts)
    ]


def _spectrum(register: _Register, samples: Floats) -> Floats:
    middle = samples[(WINDOW - register.window) // 2 :][: register.window]
    return np.abs(np.fft.rfft(middle * _shape(register.window), _PADDING * register.window)) + 1e-12


@cache
def _shape(window: int) -> Floats:
    """Scaled so that a sine's peak is its amplitude."""
    return np.hanning(window) / (window / 4)


def _hertz_a_bin(register: _Register) -> float:
    return RATE / (_PADDING * register.window)


@cache
def _bins(register: _Register) -> NDArray[np.intp]:
    edges = np.ceil(np.array([register.lowest_hertz, register.highest_hertz]) / _hertz_a_bin(register))
    return np.arange(int(edges[0]), int(edges[1]))


SPECTRUM_HERTZ: Floats = np.concatenate([_bins(each) * _hertz_a_bin(each) for each in _REGISTERS])
