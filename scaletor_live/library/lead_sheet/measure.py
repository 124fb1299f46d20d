"""What one measure of a lead sheet says."""

import re
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction

from ...theory.chart import Metre

NO_CHORD = "N.C."
NO_CHORD_WORDS = re.compile(r"(?i)\(?(?:n\.? ?c\.?|no chord)\)?")
OPEN_WORDS = "Open harmony"
OPEN = "1 bar"
"""What a chart has for those words: the band finds its own chords."""


class FormSign(StrEnum):
    """Each as a chart writes it."""

    SEGNO = "Segno"
    CODA = "Coda"
    TO_CODA = "To Coda"
    FINE = "Fine"
    DA_CAPO = "D.C."
    DAL_SEGNO = "D.S."
    AL_FINE = "al Fine"
    AL_CODA = "al Coda"
    CODA_SYMBOL = "𝄌"  # which stands both where the music leaves and where it goes


JUMPS = frozenset((FormSign.DA_CAPO, FormSign.DAL_SEGNO))


@dataclass
class Measure:
    """Times are in quarter notes from its start, and pitches are concert pitches."""

    number: str  # as the sheet has it
    metre: Metre
    length: Fraction = Fraction(0)  # of its notes and rests
    chords: list[tuple[Fraction, str]] = field(default_factory=list)
    key: str = ""
    tempi: list[Fraction] = field(default_factory=list)  # in quarter notes a minute
    choruses: int = 0
    mark: str = ""
    signs: set[FormSign] = field(default_factory=set)
    starts_repeat: bool = False
    ends_repeat: bool = False
    times: int = 0  # that its repeat is played, if that is stated
    ending: tuple[int, ...] = ()  # the numbers of an ending that starts here


def quarters(metre: Metre) -> Fraction:
    return Fraction(4 * metre.beats, metre.unit)
