"""What the band must know of each timbre. How it is made is up to a source, in `sound/sources/`."""

from functools import partial
from typing import NamedTuple

from .sounding import HIGHEST, LOWEST


class Timbre(NamedTuple):
    program: int  # the nearest in General MIDI, from 1
    low: int = LOWEST
    high: int = HIGHEST
    sustains: bool = False  # for as long as a note is held
    is_in_banks: bool = True  # so a General MIDI bank's samples take its place

    def within(self, pitch: float) -> float:
        """The same note, moved by octaves into the instrument's range."""
        while pitch < self.low:
            pitch += 12
        while pitch > self.high:
            pitch -= 12
        return round(pitch, 6)


_own = partial(Timbre, is_in_banks=False)

TIMBRES = {
    "bell": _own(9),
    "pluck": _own(47),
    "mallet": _own(13),
    "tine": _own(5),
    "glass": _own(99, sustains=True),
    "reed": _own(72, sustains=True),
    "warm": _own(90, sustains=True),
    "wood": _own(116),
    "bass": _own(39, sustains=True),
    "piano": Timbre(1, 21, 108),
    "electric-piano": Timbre(5, 28, 100),
    "vibraphone": Timbre(12, 53, 89),
    "marimba": Timbre(13, 45, 96),
    "guitar": Timbre(25, 40, 83),
    "harp": Timbre(47, 24, 103),
    "upright-bass": Timbre(33, 28, 62),
    "electric-bass": Timbre(34, 28, 67),
    "strings": Timbre(49, 28, 96, sustains=True),
    "flute": Timbre(74, 60, 93, sustains=True),
    "synth-bass": Timbre(39, 24, 72, sustains=True),
    "synth-pad": Timbre(90, 36, 96, sustains=True),
    "synth-lead": Timbre(82, 48, 96, sustains=True),
}
