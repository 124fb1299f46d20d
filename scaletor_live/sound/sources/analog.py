"""The sounds of an analog synthesizer: sawtooths and pulses under a resonant filter."""

import numpy as np

from .sustained import Patch, SustainedSource
from .waves import Values, low_pass


def _round_saw(hertz: Values, numbers: Values, player: int) -> Values:
    """A sawtooth with some square, and a sine to give it weight."""
    mixed = (1 + 0.3 * (numbers % 2) + 0.4 * (numbers == 1)) / numbers
    return np.asarray(mixed * low_pass(hertz * numbers, 1800 + 4 * hertz, 2))


def _soft_saw(hertz: Values, numbers: Values, player: int) -> Values:
    return low_pass(hertz * numbers, 3000 + 2 * hertz, 2) / numbers


def _saw_and_pulse(hertz: Values, numbers: Values, player: int) -> Values:
    mixed = (1 + 0.7 * np.abs(np.sin(0.44 * np.pi * numbers))) / numbers
    return np.asarray(mixed * low_pass(hertz * numbers, 5000 + hertz, 2))


class SynthBassSource(SustainedSource):
    timbres = ("synth-bass",)
    spectrum = _round_saw
    patch = Patch(
        gain=0.62,
        attack=0.003,
        sustain=0.6,
        decay=0.3,
        release=0.025,
        cutoff=620,
        tracking=0.45,
        force_octaves=1.6,
        resonance=1.25,
        sweep=2.7,
        sweep_time=0.1,
    )


class SynthPadSource(SustainedSource):
    timbres = ("synth-pad",)
    spectrum = _soft_saw
    players = 7
    patch = Patch(
        gain=0.42,
        attack=0.12,
        swell=0.62,
        swell_time=0.27,
        release=0.38,
        cutoff=900,
        tracking=0.55,
        force_octaves=2.0,
        resonance=0.85,
        bloom=1.3,
        followers_level=1.6,
        detune=13,
        width=1.0,
        drift=3,
        vibrato=1.5,
        vibrato_hertz=0.17,
        tremolo=0.08,
    )


class SynthLeadSource(SustainedSource):
    timbres = ("synth-lead",)
    spectrum = _saw_and_pulse
    players = 3
    patch = Patch(
        gain=0.46,
        attack=0.008,
        sustain=0.8,
        decay=0.3,
        release=0.05,
        cutoff=1700,
        tracking=0.55,
        force_octaves=2.0,
        resonance=1.1,
        bloom=0.6,
        sweep=0.9,
        sweep_time=0.18,
        followers_level=0.55,
        detune=7,
        width=0.6,
        drift=1.5,
        vibrato=14,
        vibrato_hertz=5.5,
        vibrato_delay=0.38,
        tremolo=0.02,
    )
