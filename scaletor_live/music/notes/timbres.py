"""The designed sounds, as numbers for one synthesis recipe.

A timbre is a sine whose phase is bent by another at `ratio` times its frequency, and a short partial
for the strike. The carrier is never detuned, so every timbre is exactly in tune.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Timbre:
    ratio: float
    brightness: float  # depth of modulation in radians, at the strike
    mellow: float  # the share of that depth that remains
    mellow_seconds: float
    attack_seconds: float
    decay_seconds: float  # to a third of the level, at middle C
    sustain: float
    release_seconds: float
    strike_ratio: float = 2.0
    strike_level: float = 0.0
    strike_seconds: float = 0.05
    gain: float = 1.0


TIMBRES = {
    "bell": Timbre(4, 1.3, 0.1, 0.45, 0.002, 0.8, 0, 0.9, 2.0, 0.3, 0.4, gain=0.8),
    "pluck": Timbre(1, 2.3, 0.22, 0.13, 0.002, 0.42, 0, 0.16, 5.0, 0.14, 0.03, gain=1.25),
    "mallet": Timbre(3, 0.7, 0.04, 0.04, 0.002, 0.27, 0, 0.3, 4.0, 0.4, 0.05, gain=1.3),
    "tine": Timbre(1, 1.3, 0.35, 0.5, 0.003, 1.1, 0, 0.22, 7.0, 0.1, 0.08, gain=0.9),
    "glass": Timbre(5, 0.35, 0.4, 0.9, 0.03, 1.2, 0.15, 1.2, 3.0, 0.12, 0.7, gain=0.65),
    "reed": Timbre(2, 1.25, 0.75, 0.2, 0.025, 0.3, 0.65, 0.12, 2.0, 0.15, 0.1, gain=0.8),
    "warm": Timbre(1, 0.95, 0.7, 1.8, 0.45, 2.5, 0.8, 1.3, 2.0, 0.12, 2.0, gain=0.75),
    "wood": Timbre(2, 1.8, 0.03, 0.015, 0.001, 0.075, 0, 0.12, 2.76, 0.5, 0.018, gain=2.0),
    # Most of it lies in its harmonics, from which the ear finds the root on a small loudspeaker.
    "bass": Timbre(1, 1.55, 0.8, 0.25, 0.006, 0.6, 0.42, 0.09, 2.0, 0.45, 0.9, gain=1.0),
}
