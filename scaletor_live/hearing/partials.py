"""The steady partials in a moment of sound, without hiss, drums and mains hum."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

RATE = 12_000
WINDOW = 2700  # samples in one spectrum
LAG = 600  # between the two spectra in which a partial must stand
_SIZE = 8192
_HERTZ_A_BIN = RATE / _SIZE
_BINS = 3200
_SHAPE = np.hanning(WINDOW) / (WINDOW / 4)  # so that a sine's peak is its amplitude
_BAND = 64  # bins that share a floor
_ABOVE_FLOOR, _CLEARLY_ABOVE = 3.6, 6.0  # with no partial clearly above it, there is only hiss
_SKIRT, _WIDTH = 18, 5  # in bins
_MOST_BESIDE, _HIGHEST_THUD = 0.35, 300.0
_QUIETEST = 5e-5
_RANGE = 0.004  # of the strongest
_LOWEST_HERTZ = 45.0
_MOST_FALL = 0.45  # over the lag. A drum falls faster
_MAINS = 50.0, 60.0


class Partials(NamedTuple):
    hertz: Floats
    sizes: Floats

    def where(self, kept: NDArray[np.bool_]) -> "Partials":
        return Partials(self.hertz[kept], self.sizes[kept])

    def read(self, spectrum: Floats) -> Floats:
        """How strong another spectrum is at these frequencies."""
        return spectrum[np.rint(self.hertz / _HERTZ_A_BIN).astype(np.intp)]


def spectrum_of(samples: Floats) -> Floats:
    return np.abs(np.fft.rfft(samples * _SHAPE, _SIZE)[:_BINS])


def partials_in(samples: Floats) -> Partials:
    """From `WINDOW + LAG` samples."""
    earlier, later = spectrum_of(samples[:WINDOW]), spectrum_of(samples[LAG:])
    both = np.sqrt(earlier * later) + 1e-12
    middles = np.arange(_BAND / 2, _BINS, _BAND)
    floor = np.interp(np.arange(_BINS), middles, np.median(both.reshape(-1, _BAND), axis=1))
    least = np.maximum(_ABOVE_FLOOR * floor, max(_QUIETEST, _RANGE * both.max()))
    is_peak = (both[1:-1] > both[:-2]) & (both[1:-1] >= both[2:]) & (both > least)[1:-1]
    bins = 1 + np.flatnonzero(is_peak & (later > _MOST_FALL * earlier)[1:-1])
    bins = bins[_is_a_partial(bins, both)]
    below, at, above = (np.log(both[bins + side]) for side in (-1, 0, 1))
    found = Partials(
        (bins + 0.5 * (below - above) / (below - 2 * at + above)) * _HERTZ_A_BIN, both[bins] - floor[bins]
    )
    is_clear = both[bins] > _CLEARLY_ABOVE * floor[bins]
    kept = ~_is_hum(found.hertz) & (found.hertz > _LOWEST_HERTZ)
    return found.where(kept & (kept & is_clear).any())


def _is_a_partial(bins: NDArray[np.intp], spectrum: Floats) -> NDArray[np.bool_]:
    """Neither the skirt of a stronger one nor, among the low ones, as wide as the thud of a drum."""
    around = spectrum[np.clip(bins[:, None] + np.arange(-_SKIRT, _SKIRT + 1), 0, _BINS - 1)]
    beside = np.minimum(around[:, _SKIRT - _WIDTH], around[:, _SKIRT + _WIDTH])
    is_narrow = (beside < _MOST_BESIDE * spectrum[bins]) | (bins * _HERTZ_A_BIN > _HIGHEST_THUD)
    found: NDArray[np.bool_] = is_narrow & (spectrum[bins] > 0.08 * around.max(axis=1))
    return found


def _is_hum(hertz: Floats) -> NDArray[np.bool_]:
    """Mains keeps its frequency far more exactly than a player does, and lies between the notes."""
    is_hum = np.zeros(len(hertz), np.bool_)
    for mains in _MAINS:
        harmonics = np.maximum(1, np.rint(hertz / mains))
        fundamentals = hertz / harmonics
        if len(anchors := fundamentals[(harmonics <= 3) & (np.abs(fundamentals - mains) < 0.25)]):
            is_hum |= np.abs(hertz - harmonics * np.median(anchors)) < 1.0 + 0.04 * harmonics
    return is_hum
