"""What each drum of the two kits is made of.

A part's `decibels` are its energy beside the other parts', and in its `seconds` it falls to 1/e.
"""

from typing import NamedTuple

from ...music.notes.drums import Drum
from .textures import Band, Material

NOISE, SQUARES, HATS, RIDE, BELL, CRASH = Material


class HeadMode(NamedTuple):
    hertz: float
    decibels: float
    seconds: float


class Rustle(NamedTuple):
    """A band of noise or of metal: the stick, the wires, the air in the shell, or a cymbal."""

    material: Material
    low: float
    high: float
    decibels: float
    seconds: float
    rise: float = 0.0002
    delay: float = 0.0

    @property
    def band(self) -> Band:
        return Band(self.material, self.low, self.high)


class DrumModel(NamedTuple):
    decibels: float  # the energy of a stroke at full force, against full scale for a second
    place: float  # from -1, left, to 1, as the audience sees the kit
    modes: tuple[HeadMode, ...] = ()
    rustles: tuple[Rustle, ...] = ()
    sharp: float = 0.0  # by this share a full stroke starts above its pitch
    settling: float = 0.02  # seconds
    drive: float = 0.0  # of the modes into saturation
    width: float = 0.3
    most: int = 2  # strokes that sound at once


# The ratios of a head that air loads, each with its energy and its share of the lowest mode's time.
_HEAD = (
    *((1.0, 0, 1.0), (1.08, -17, 0.8), (1.52, -8, 0.6), (1.99, -11, 0.45)),
    *((2.44, -13, 0.35), (2.91, -15, 0.3), (3.62, -17, 0.2), (4.37, -19, 0.15)),
)


def _tom(hertz: float, seconds: float, place: float, loudness: float) -> DrumModel:
    modes = tuple(HeadMode(hertz * ratio, decibels, seconds * share) for ratio, decibels, share in _HEAD)
    rustles = (
        Rustle(NOISE, 150, 900, -11, 0.35 * seconds),
        Rustle(NOISE, 700, 3000, -17, 0.025),
        Rustle(NOISE, 2000, 7000, -18, 0.008),
    )
    return DrumModel(loudness, place, modes, rustles, sharp=0.28, settling=0.07, drive=1.0)


def _machine_tom(hertz: float, seconds: float, place: float) -> DrumModel:
    modes = HeadMode(hertz, 0, seconds), HeadMode(1.6 * hertz, -16, 0.3 * seconds)
    rustles = Rustle(NOISE, 150, 900, -31, 0.6 * seconds), Rustle(NOISE, 2000, 7000, -25, 0.003)
    return DrumModel(-15, place, modes, rustles, sharp=0.5, settling=0.04, drive=0.7, most=1)


def _clap(low: float, high: float, gap: float, tail: float) -> tuple[Rustle, ...]:
    """Hands that do not quite meet at once, and then the room."""
    return (
        *(Rustle(NOISE, low, high, -6, 0.0035, delay=gap * early) for early in (0, 1, 1.9)),
        Rustle(NOISE, low, high, 0, 0.018, delay=3 * gap),
        Rustle(NOISE, 2500, 11000, -10, 0.02, delay=3 * gap),
        Rustle(NOISE, low, high, -5, tail, 0.008, 3 * gap),
    )


_ACOUSTIC = {
    Drum.KICK: DrumModel(
        -13.5,
        0.0,
        (
            *(HeadMode(53, 0, 0.062), HeadMode(84, -6, 0.04), HeadMode(117, -9, 0.03)),
            *(HeadMode(158, -13, 0.022), HeadMode(213, -18, 0.016)),
        ),
        (
            Rustle(NOISE, 150, 900, -19, 0.03),
            Rustle(NOISE, 700, 3000, -22, 0.012),
            Rustle(NOISE, 2000, 7000, -20, 0.007),
            Rustle(NOISE, 700, 3000, -29, 0.06, 0.005),
        ),
        sharp=0.7,
        settling=0.014,
        drive=1.4,
        width=0.1,
        most=1,
    ),
    Drum.RIM: DrumModel(
        -23,
        0.08,
        (
            *(HeadMode(205, -16, 0.03), HeadMode(478, -8, 0.016), HeadMode(812, -6, 0.012)),
            *(HeadMode(1190, 0, 0.013), HeadMode(1765, -4, 0.009), HeadMode(2640, -5, 0.007)),
        ),
        (
            Rustle(NOISE, 2000, 7000, 0, 0.014),
            Rustle(NOISE, 700, 3000, -7, 0.035),
            Rustle(NOISE, 2500, 11000, -12, 0.045, 0.003),
            Rustle(NOISE, 700, 3000, -15, 0.13, 0.005),
        ),
    ),
    Drum.SNARE: DrumModel(
        -16.5,
        0.08,
        (
            *(HeadMode(188, 0, 0.036), HeadMode(283, -7, 0.04), HeadMode(334, -9, 0.03)),
            *(HeadMode(421, -12, 0.06), HeadMode(547, -13, 0.035), HeadMode(689, -16, 0.05)),
        ),
        (
            Rustle(NOISE, 150, 900, -8, 0.04),
            Rustle(NOISE, 700, 3000, -6, 0.055, 0.001),
            Rustle(NOISE, 2500, 8000, -6, 0.065, 0.002),
            Rustle(NOISE, 2000, 7000, -15, 0.005),
        ),
        sharp=0.2,
        settling=0.016,
        drive=1.6,
    ),
    Drum.CLAP: DrumModel(-17.5, -0.12, rustles=_clap(750, 2300, 0.008, 0.05), width=0.5),
    Drum.CLOSED_HAT: DrumModel(
        -27,
        0.35,
        rustles=(
            Rustle(NOISE, 150, 900, -16, 0.03),
            Rustle(HATS, 280, 1500, -15, 0.06),
            Rustle(HATS, 3000, 8000, -1, 0.046),
            Rustle(HATS, 7500, 15000, 0, 0.038),
            Rustle(NOISE, 2500, 11000, -11, 0.003),
        ),
    ),
    Drum.PEDAL_HAT: DrumModel(
        -27,
        0.35,
        rustles=(
            Rustle(NOISE, 150, 900, -9, 0.012),
            Rustle(HATS, 280, 1500, -8, 0.05),
            Rustle(HATS, 3000, 8000, -2, 0.032, 0.004),
            Rustle(HATS, 7500, 15000, 0, 0.032, 0.006),
        ),
    ),
    Drum.OPEN_HAT: DrumModel(
        -23.5,
        0.35,
        rustles=(
            Rustle(HATS, 280, 1500, -7, 0.55),
            Rustle(HATS, 3000, 8000, 0, 0.4, 0.002),
            Rustle(HATS, 7500, 15000, -1, 0.28, 0.006),
            Rustle(NOISE, 2500, 11000, -14, 0.005),
        ),
    ),
    Drum.LOW_TOM: _tom(78, 0.2, -0.45, -13.5),
    Drum.MID_TOM: _tom(104, 0.18, -0.12, -15),
    Drum.HIGH_TOM: _tom(139, 0.15, 0.25, -15.5),
    # A hard stroke's energy climbs from the low modes to the high ones, which is the swell.
    Drum.CRASH: DrumModel(
        -16,
        0.3,
        rustles=(
            Rustle(CRASH, 350, 1500, -8, 1.1, 0.001),
            Rustle(CRASH, 2200, 5500, 0, 0.68, 0.015),
            Rustle(CRASH, 5000, 10000, -3, 0.42, 0.04),
            Rustle(CRASH, 9000, 15000, -12, 0.25, 0.06),
            Rustle(NOISE, 2000, 7000, -9, 0.03),
        ),
        width=0.7,
    ),
    Drum.RIDE: DrumModel(
        -25,
        -0.38,
        rustles=(
            Rustle(BELL, 3000, 7500, 0, 0.26),
            Rustle(RIDE, 7000, 14000, -2, 0.13),
            Rustle(RIDE, 2500, 6000, -5, 0.38, 0.025),
            Rustle(RIDE, 300, 1200, -13, 0.75, 0.004),
            Rustle(NOISE, 2500, 11000, -11, 0.004),
        ),
        width=0.5,
        most=4,
    ),
}

_ELECTRONIC = {
    Drum.KICK: DrumModel(
        -10,
        0.0,
        (HeadMode(49, 0, 0.09),),
        (Rustle(NOISE, 700, 3000, -27, 0.005), Rustle(NOISE, 2000, 7000, -27, 0.002)),
        sharp=3.4,
        settling=0.015,
        drive=2.2,
        width=0.0,
        most=1,
    ),
    Drum.RIM: DrumModel(
        -24,
        -0.15,
        (HeadMode(220, -8, 0.014), HeadMode(460, -1, 0.011), HeadMode(1680, 0, 0.008)),
        (Rustle(NOISE, 2000, 7000, -8, 0.003),),
        drive=2.5,
    ),
    Drum.SNARE: DrumModel(
        -17.5,
        0.0,
        (HeadMode(178, 0, 0.035), HeadMode(331, -5, 0.022)),
        (Rustle(NOISE, 1400, 5000, -1, 0.045), Rustle(NOISE, 2500, 11000, -3, 0.06)),
        sharp=0.5,
        settling=0.008,
        drive=0.8,
        most=1,
    ),
    Drum.CLAP: DrumModel(-18, 0.1, rustles=_clap(850, 2000, 0.01, 0.09), width=0.6),
    Drum.CLOSED_HAT: DrumModel(
        -25, 0.22, rustles=(Rustle(SQUARES, 6500, 9000, 0, 0.024), Rustle(SQUARES, 9000, 15000, -4, 0.016))
    ),
    Drum.PEDAL_HAT: DrumModel(
        -28,
        0.22,
        rustles=(Rustle(SQUARES, 6500, 9000, 0, 0.035, 0.002), Rustle(SQUARES, 9000, 15000, -7, 0.02)),
    ),
    Drum.OPEN_HAT: DrumModel(
        -21.5, 0.22, rustles=(Rustle(SQUARES, 6500, 9000, 0, 0.19), Rustle(SQUARES, 9000, 15000, -4, 0.05))
    ),
    Drum.LOW_TOM: _machine_tom(88, 0.12, -0.4),
    Drum.MID_TOM: _machine_tom(128, 0.1, -0.1),
    Drum.HIGH_TOM: _machine_tom(181, 0.08, 0.3),
    Drum.CRASH: DrumModel(
        -18.5,
        0.3,
        rustles=(
            Rustle(SQUARES, 2800, 4200, -4, 0.75),
            Rustle(SQUARES, 6500, 9000, -2, 0.6, 0.004),
            Rustle(NOISE, 2500, 11000, 0, 0.5, 0.015),
            Rustle(NOISE, 1400, 5000, -9, 0.05),
            Rustle(CRASH, 350, 1500, -12, 0.7),
        ),
        width=0.7,
    ),
    Drum.RIDE: DrumModel(
        -24.5,
        -0.3,
        rustles=(
            Rustle(SQUARES, 2800, 4200, -6, 0.3),
            Rustle(SQUARES, 6500, 9000, 0, 0.42),
            Rustle(SQUARES, 6500, 9000, -3, 0.04),
        ),
        width=0.5,
        most=3,
    ),
}

MODELS = {"acoustic-kit": _ACOUSTIC, "electronic-kit": _ELECTRONIC}
