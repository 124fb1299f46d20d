"""A flute: reedy in its lowest octave and nearly pure in its highest, with breath around every harmonic."""

import numpy as np

from .sustained import Patch, SustainedSource
from .waves import Values

# The decibels of the first harmonics of a loud C in each octave. Those above them go on falling.
_HERTZ = 262, 523, 1047, 2093
_HARMONICS = (
    (0, 1, -4, -11, -12, -21, -22, -30),
    (0, -6, -8, -19, -23, -32, -37, -43),
    (0, -14, -16, -29, -35, -44, -50, -56),
    (0, -21, -26, -40, -48, -56, -62, -68),
)
_FALL = 2.0  # decibels to a harmonic


def _blown(hertz: Values, numbers: Values, player: int) -> Values:
    listed = np.hstack([np.interp(np.log(hertz), np.log(_HERTZ), each) for each in np.transpose(_HARMONICS)])
    above = listed[:, -1:] - _FALL * numbers[: -listed.shape[1]]
    return np.asarray(10 ** (np.hstack([listed, above]) / 20))


class FluteSource(SustainedSource):
    timbres = ("flute",)
    spectrum = _blown
    patch = Patch(
        gain=0.46,
        attack=0.035,
        swell=0.25,
        swell_time=0.09,
        release=0.04,
        cutoff=2600,
        tracking=0.5,
        force_octaves=3.8,
        resonance=0.6,
        bloom=1.5,
        drift=6,
        vibrato=9,
        vibrato_hertz=5.1,
        vibrato_delay=0.32,
        tremolo=0.1,
        grain=0.022,
        hiss=0.005,
        chiff=7.0,
        chiff_time=0.03,
    )
