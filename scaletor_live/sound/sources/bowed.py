"""A section of bowed strings: seven players, whose sawtooths ring in seven slightly different bodies."""

import numpy as np

from .sustained import Patch, SustainedSource
from .waves import Values, low_pass

# A violin's response, as hertz and decibels: the air, the wood, a dip, and the hill of the bridge.
_BODY = np.array(
    [
        *((100, -16), (200, -5), (280, 2), (360, -3), (470, 4), (560, 3), (720, -2), (1000, 2)),
        *((1400, -4), (1900, 1), (2500, 4), (3300, 1), (4500, -4), (7000, -10), (12000, -20)),
    ]
)
_MODES = np.geomspace(500, 16_000, 70)  # where the body's many small peaks and dips lie


def _bowed(hertz: Values, numbers: Values, player: int) -> Values:
    luck = np.random.default_rng(player)
    size = np.clip(300 / hertz, 1, 4) ** 0.7 * luck.uniform(0.93, 1.07)  # violas, cellos and basses
    place = np.log(hertz * numbers * size)
    decibels = np.interp(place, np.log(_BODY[:, 0]), _BODY[:, 1])
    decibels += np.interp(place, np.log(_MODES), luck.normal(0, 4 if player else 2.5, len(_MODES)), left=0)
    decibels[:, 0] = np.maximum(decibels[:, 0], -2)  # no note may lose its fundamental in a dip
    return np.asarray(10 ** (decibels / 20) / numbers * low_pass(hertz * numbers, 11_000, 2))


class StringsSource(SustainedSource):
    timbres = ("strings",)
    spectrum = _bowed
    players = 7
    patch = Patch(
        gain=0.35,
        attack=0.05,
        swell=0.45,
        swell_time=0.16,
        release=0.13,
        cutoff=3700,
        tracking=0.5,
        force_octaves=2.6,
        resonance=0.55,
        bloom=1.0,
        followers_level=1.5,
        detune=10,
        width=0.9,
        drift=4,
        vibrato=14,
        vibrato_hertz=5.6,
        vibrato_delay=0.18,
        tremolo=0.02,
        grain=0.05,
        hiss=0.007,
        chiff=3.0,
        chiff_time=0.06,
    )
