"""The struck and plucked instruments: which partials each has, how strong they are and how fast they die."""

import numpy as np

from .modes import (
    HERTZ,
    Burst,
    ModalInstrument,
    Overtones,
    Tremolo,
    Values,
    Vibration,
    body,
    by_force,
    by_key,
    low_pass,
    stiff_string,
    touched_at,
)


def _numbers(count: int) -> Values:
    return np.arange(1.0, count + 1)


def _piano(force: float) -> Overtones:
    # High in a bass string the ear cannot count partials, so one stands for several.
    numbers = np.cumsum(np.repeat([1.0, 2.0, 4.0], [36, 12, 12]))
    ratios = stiff_string(numbers, by_key({21: 2.2e-4, 43: 1.1e-4, 60: 3.1e-4, 84: 2.3e-3, 108: 1.4e-2}))
    hertz = HERTZ * ratios
    # Felt hardens as it is squeezed, so a harder blow is also a shorter one.
    felt = by_force(force, by_key({21: 480, 60: 700, 96: 1200}), by_key({21: 2700, 60: 3800, 96: 4200}))
    levels = (
        touched_at(numbers, by_key({48: 0.122, 108: 0.11}))
        * numbers ** -by_key({36: 0.8, 62: 1.15, 74: 1.9, 86: 3.0})
        * np.sqrt(np.gradient(numbers))
        * low_pass(hertz, felt, 2.1)
        * body(hertz, 125, 4.5, {})
    )
    losses = by_key({21: 0.8, 36: 1.3, 60: 2.1, 84: 3.8, 108: 9}) + 0.45 * (hertz / 1000) ** 1.3
    return Overtones(ratios, levels, losses * body(hertz * 1.37, 1, 2.5, {}))


def _electric_piano(force: float) -> Overtones:
    """The tine swings as a sine. The pickup bends that into harmonics, the more the wider the swing."""
    numbers = _numbers(28)
    bark = by_force(force, by_key({36: 0.66, 60: 0.3, 88: 0.07}), by_key({36: 0.92, 60: 0.66, 88: 0.15}))
    harmonics = (
        bark ** (numbers - 1) * (1 + 0.25 * (-1) ** numbers * force) * np.minimum(1, 2.5 / numbers) ** 0.5
    )
    loss = by_key({28: 0.3, 60: 0.6, 84: 1.4, 100: 3})
    # The tine's own overtones ring like a small bell, and the pickup puts the note on either side of them.
    bell = np.array([7.02, 6.02, 8.02, 19.7])
    bell_levels = np.array([0.1, 0.03, 0.04, 0.04]) * force**0.6 * low_pass(HERTZ * bell, 5000, 2)
    return Overtones(
        np.concatenate([numbers, bell]),
        np.hstack([harmonics * low_pass(HERTZ * numbers, 4500, 2), bell_levels]),
        np.hstack([loss * numbers**0.8, 3 + HERTZ * bell / 450]),
    )


def _vibraphone(force: float) -> Overtones:
    """A bar is carved so that its overtones lie two octaves, and three and a third, above the note."""
    ratios = np.hstack([by_key({60: 1}), by_key({60: 4}), by_key({60: 10.05, 89: 8.9}) * [1, 1.36, 1.8, 2.7]])
    hertz = HERTZ * ratios
    levels = low_pass(hertz, by_force(force, 900, 3800), 2) * [1, 0.6, 0.55, 0.09, 0.2, 0.09]
    loss = by_key({53: 0.45, 72: 0.8, 89: 1.7})
    return Overtones(ratios, levels, loss + (ratios > 1) * (1.5 + 1.3 * hertz / 1000))


def _marimba(force: float) -> Overtones:
    """Rosewood loses its overtones at once. The tube below sounds the note, and faintly its twelfth."""
    second, third = by_key({72: 4, 96: 3.3}), by_key({60: 10.05, 96: 7.2})
    ratios = np.hstack([by_key({60: 1}) * [1, 3.01], second, third * [1, 1.27, 1.9]])
    hertz = HERTZ * ratios
    yarn = by_force(force, by_key({45: 480, 96: 1300}), by_key({45: 1500, 96: 3400}))
    levels = low_pass(hertz, yarn, 2) * [1, 0.03, 0.7, 0.6, 0.06, 0.2]
    return Overtones(ratios, levels, by_key({45: 2.8, 65: 5.8, 84: 10, 96: 14}) * ratios**0.62)


def _guitar(force: float) -> Overtones:
    """Nylon strings. Up the neck the string is shorter, so the same hand plucks nearer to its middle."""
    numbers = _numbers(44)
    ratios = stiff_string(numbers, by_key({40: 2.5e-5, 55: 7e-5, 83: 1.2e-4}))
    hertz = HERTZ * ratios
    levels = (
        touched_at(numbers, by_key({40: 0.14, 64: 0.17, 83: 0.27}))
        * numbers**-1.0
        * low_pass(hertz, by_force(force, 1100, 4200), 1.7)
        * body(hertz, 100, 3.5, {102: 1, 205: 5, 410: 4, 800: -3, 2600: 4})
    )
    losses = by_key({40: 0.7, 60: 1.0, 83: 2.2}) + 2.1 * (hertz / 1000) ** 1.2
    return Overtones(ratios, levels, losses * body(hertz * 1.21, 1, 2, {}))


def _harp(force: float) -> Overtones:
    """The soft of a finger, near the middle of the string."""
    numbers = _numbers(32)
    ratios = stiff_string(numbers, by_key({24: 6e-5, 60: 4e-5, 103: 3e-4}))
    hertz = HERTZ * ratios
    levels = (
        touched_at(numbers, by_key({36: 0.29, 60: 0.39}))
        * numbers ** -by_key({36: 1.15, 60: 1.65})
        * low_pass(hertz, by_force(force, 650, 2500), 1.6)
        * body(hertz, 135, 3, {230: 3, 480: 2})
    )
    losses = by_key({24: 0.6, 48: 1.0, 72: 1.6, 103: 4}) * (1 + 0.3 * numbers) + 1.3 * hertz / 1000
    return Overtones(ratios, levels, losses)


def _upright_bass(force: float) -> Overtones:
    numbers = _numbers(36)
    ratios = stiff_string(numbers, by_key({28: 1.4e-4, 62: 6e-5}))
    hertz = HERTZ * ratios
    levels = (
        touched_at(numbers, by_key({28: 0.19, 62: 0.27}))
        * numbers**-1.4
        * low_pass(hertz, by_force(force, 300, 850), 1.5)
        * body(hertz, 40, 2.5, {65: 2, 110: 3, 700: 3})
    )
    return Overtones(ratios, levels, by_key({28: 0.7, 62: 1.1}) + 3.8 * (hertz / 1000) ** 0.7)


def _electric_bass(force: float) -> Overtones:
    """Played with the fingers. The pickup hears one place on the string, and has a peak of its own."""
    numbers = _numbers(48)
    ratios = stiff_string(numbers, by_key({28: 1.6e-4, 43: 5e-5, 67: 1.2e-4}))
    hertz = HERTZ * ratios
    levels = (
        touched_at(numbers, by_key({28: 0.135, 43: 0.15, 67: 0.3}))
        * touched_at(numbers, by_key({28: 0.17, 43: 0.19, 67: 0.36}))
        * numbers**-1.35
        * low_pass(hertz, by_force(force, 420, 1700), 1.8)
        * body(hertz, 20, 0, {2200: 4})
    )
    return Overtones(ratios, levels, by_key({28: 0.7, 67: 0.8}) + 2.0 * (hertz / 1000) ** 0.8)


INSTRUMENTS = {
    "piano": ModalInstrument(
        _piano,
        (Vibration(0.76), Vibration(0.2, 0.2, cents=1.3), Vibration(0.11, 0.3, cents=-1.9, partials=8)),
        contact=Burst(0.07, 1300, 0.7, 0.014, tracking=0.3),
        thump=Burst(0.11, 230, 1.1, 0.07, tracking=0.5),
        attack_seconds=0.002,
        release_seconds=by_key({21: 0.11, 60: 0.06, 86: 0.055, 92: 0.25}),  # the top keys have no dampers
        gain=by_key({36: 0.72, 60: 1, 84: 1.2}),
        scatter=3.1,
        width=0.4,
        pan_per_octave=0.13,
    ),
    "electric-piano": ModalInstrument(
        _electric_piano,
        (Vibration(0.75), Vibration(0.25, 0.5, cents=0.8, partials=4)),
        contact=Burst(0.03, 1500, 1.2, 0.006, tracking=0.3),
        thump=Burst(0.09, 170, 1.2, 0.018, tracking=0.3),
        attack_seconds=0.0015,
        release_seconds=by_key({28: 0.06, 72: 0.035}),
        gain=by_key({60: 0.95}),
        scatter=1.2,
        tremolo=Tremolo(3.6, 0.13, -0.13),
    ),
    "vibraphone": ModalInstrument(
        _vibraphone,
        (Vibration(0.6, 1.5), Vibration(0.4, 0.7)),
        contact=Burst(0.05, 2000, 1.0, 0.005, tracking=0.3),
        thump=Burst(0.07, 300, 1.2, 0.016, tracking=0.3),
        attack_seconds=0.001,
        release_seconds=by_key({53: 0.24, 89: 0.18}),
        gain=by_key({53: 0.85, 84: 1.2}),
        scatter=0.0,
        width=0.2,
        pan_per_octave=0.2,
        tremolo=Tremolo(4.7, 0.24, 0.17),
    ),
    "marimba": ModalInstrument(
        _marimba,
        (Vibration(0.55, 1.5), Vibration(0.45, 0.8)),
        contact=Burst(0.12, 1100, 1.1, 0.006, tracking=0.45),
        thump=Burst(0.13, 270, 1.3, 0.016, tracking=0.45),
        attack_seconds=0.0012,
        release_seconds=by_key({60: 0.4}),
        gain=by_key({48: 0.82, 65: 1, 84: 1.35}),
        scatter=0.0,
        width=0.2,
        pan_per_octave=0.18,
    ),
    "guitar": ModalInstrument(
        _guitar,
        (Vibration(0.75, 1.2), Vibration(0.25, 0.5, cents=1.2, partials=24)),
        contact=Burst(0.07, 2400, 0.8, 0.007),
        thump=Burst(0.18, 190, 5.0, 0.04, tracking=0.05),
        attack_seconds=0.002,
        release_seconds=by_key({40: 0.09, 83: 0.06}),
        gain=by_key({60: 1}),
        scatter=2.0,
        width=0.25,
        pan_per_octave=0.04,
    ),
    "harp": ModalInstrument(
        _harp,
        (Vibration(0.75, 1.3), Vibration(0.25, 0.45, cents=1.4, partials=16)),
        contact=Burst(0.04, 1300, 0.8, 0.008, tracking=0.3),
        thump=Burst(0.15, 260, 1.8, 0.05, tracking=0.4),
        attack_seconds=0.0025,
        release_seconds=by_key({24: 0.45, 72: 0.7}),  # a harpist lets strings ring
        gain=by_key({36: 0.85, 60: 1, 84: 1.3}),
        scatter=2.6,
        width=0.3,
        pan_per_octave=0.13,
    ),
    "upright-bass": ModalInstrument(
        _upright_bass,
        (Vibration(0.65, 1.5), Vibration(0.35, 0.55, cents=1.5, partials=20)),
        contact=Burst(0.05, 1400, 0.9, 0.028),
        thump=Burst(0.26, 115, 1.8, 0.05),
        attack_seconds=0.005,
        release_seconds=by_key({28: 0.06, 62: 0.045}),
        gain=by_key({40: 1.12}),
        scatter=1.5,
        width=0.1,
    ),
    "electric-bass": ModalInstrument(
        _electric_bass,
        (Vibration(0.6, 1.5), Vibration(0.4, 0.5, cents=0.6, partials=24)),
        contact=Burst(0.05, 1700, 1.1, 0.006),
        thump=Burst(0.12, 130, 1.0, 0.012),
        attack_seconds=0.003,
        release_seconds=by_key({28: 0.035, 67: 0.025}),
        gain=by_key({40: 1.1}),
        scatter=1.5,
    ),
}
