"""The drums of a kit."""

from enum import IntEnum


class Drum(IntEnum):
    """By its note in General MIDI."""

    KICK = 36
    RIM = 37
    SNARE = 38
    CLAP = 39
    CLOSED_HAT = 42
    LOW_TOM = 43
    PEDAL_HAT = 44
    OPEN_HAT = 46
    MID_TOM = 47
    CRASH = 49
    HIGH_TOM = 50
    RIDE = 51


HATS = Drum.CLOSED_HAT, Drum.PEDAL_HAT, Drum.OPEN_HAT
"""They are one pair of cymbals, so a stroke on any of them chokes the last."""
KITS = "acoustic-kit", "electronic-kit"
DRUM_NAMES = {drum.name.lower().replace("_", "-"): drum for drum in Drum}
